import type { AbstractControl, AsyncValidatorFn, ValidationErrors } from '@angular/forms';
import { NEVER, of } from 'rxjs';
import { NONE, sameItems } from '../common/collections';
import type { JoiIssue } from '../common/issue';
import { restartAsyncValidators, setErrorsAlone } from '../workarounds/update-alone';
import { Notifier } from './notifier';

/**
 * The error objects that this library has put into controls' `errors`. The set tells them apart
 * from the errors of other validators.
 */
const ours = new WeakSet<object>();

/** The entries of a control's `errors` that are not from this library. */
export function othersIn(errors: ValidationErrors): [key: string, error: unknown][] {
  return Object.entries(errors).filter(([, error]) => !ours.has(error as object));
}

/** The errors and warnings that one validator or server response has for one control. */
export interface FieldIssues {
  readonly errors: readonly JoiIssue[];
  readonly warnings: readonly JoiIssue[];
  readonly isPending: boolean;
  /**
   * Every error in the form, to expose as `errors.joi`. The list is empty except on the control
   * that has `joiValidator`.
   */
  readonly allErrors: readonly JoiIssue[];
}

/** Keeps our errors in one control's `errors`, without disturbing those of other validators. */
export class ControlErrors {
  /**
   * The control's errors from every `joiValidator` and server response, as of the last `collect()`.
   */
  issues: readonly JoiIssue[] = NONE;
  warnings: readonly JoiIssue[] = NONE;
  /** Notifies when the control's errors, warnings, label or required state change. */
  readonly own = new Notifier();
  /** Notifies when the issues of this control or of any descendant change. */
  readonly deep = new Notifier();
  /**
   * True while `write()` makes Angular revalidate the control. During that call our validators
   * return the errors that they already have, and do not run Joi.
   */
  isWriting = false;
  private isPending = false;
  /**
   * Whether Angular is subscribed to `wait`, the async validator that keeps the control pending.
   */
  private isWaiting = false;
  private wait: AsyncValidatorFn | undefined;
  /**
   * The `control.errors` object that we have last checked and found to be correct. While the
   * control still has that object, we need not check again.
   */
  private checked: ValidationErrors | null | undefined = null;

  constructor(
    private readonly state: { control: AbstractControl; fields: readonly FieldIssues[] },
  ) {}

  /** Gathers the control's errors and warnings from every validator and server response. */
  collect(): void {
    const { fields } = this.state;
    this.issues = joined(this.issues, fields, (field) => field.errors);
    this.warnings = joined(this.warnings, fields, (field) => field.warnings);
    this.isPending = fields.some((field) => field.isPending);
    this.checked = undefined;
    this.updateWait();
  }

  /**
   * Returns our errors in the format that an Angular validator returns. Call this only from inside
   * a validator function.
   */
  forAngular(fields: readonly FieldIssues[]): ValidationErrors | null {
    this.isWaiting = false;
    if (this.isPending) this.updateWait();
    return fields.some(hasErrors) ? errorsOf(fields) : null;
  }

  /**
   * Whether the control is up to date: `control.errors` has our errors, and the control is
   * `PENDING` only if one of our async rules is running.
   */
  areInPlace(): boolean {
    const { control } = this.state;
    if (this.needsRestart) return false;
    const { errors } = control;
    if (errors === this.checked) return true;
    if (this.checked !== undefined && !this.state.fields.some(hasErrors)) return true;
    const [actual, wanted] = [errors ?? {}, this.merged() ?? {}];
    const isSame = Object.keys({ ...actual, ...wanted }).every(
      (key) => actual[key] === wanted[key],
    );
    if (isSame) this.checked = errors;
    return isSame;
  }

  /** Updates the control's errors and status. It emits nothing, and leaves the ancestors alone. */
  write(): void {
    const { control } = this.state;
    const wasInvalid = control.invalid;
    const errors = (this.checked = this.merged());
    setErrorsAlone(control, errors);
    // Angular runs a control's async validators only while the control has no errors. So if we have
    // just added the first error or removed the last one, make Angular cancel or start them.
    if (!this.needsRestart && !(control.asyncValidator && wasInvalid !== control.invalid)) return;
    this.isWriting = true;
    this.isWaiting = false;
    try {
      restartAsyncValidators(control);
    } finally {
      this.isWriting = false;
    }
    if (errors) setErrorsAlone(control, errors);
  }

  private get needsRestart(): boolean {
    const { control } = this.state;
    if (this.isPending === this.isWaiting || control.disabled) return false;
    return this.isWaiting || !control.invalid;
  }

  /**
   * Keeps the control `PENDING` while an `external()` rule runs, by adding an async validator that
   * never completes. Removes that validator afterwards. Setting the status directly would not last,
   * because Angular recomputes it in each update.
   */
  private updateWait(): void {
    const { control } = this.state;
    if (this.isPending) {
      this.wait ??= (asked) => {
        // The app may reuse this validator, as in
        // `other.setAsyncValidators(control.asyncValidator)`. It must not keep that other control
        // pending.
        if (asked !== control) return of(null);
        this.isWaiting = true;
        return NEVER;
      };
      if (!control.hasAsyncValidator(this.wait)) control.addAsyncValidators(this.wait);
    } else if (this.wait) {
      control.removeAsyncValidators(this.wait);
      this.wait = undefined;
    }
  }

  private merged(): ValidationErrors | null {
    const { errors, enabled } = this.state.control;
    const own = enabled ? errorsOf(this.state.fields) : null;
    const others = errors ? othersIn(errors) : NONE;
    return others.length ? { ...own, ...Object.fromEntries(others) } : own;
  }
}

function hasErrors({ errors, allErrors }: FieldIssues): boolean {
  return errors.length > 0 || allErrors.length > 0;
}

/**
 * Builds an `errors` object. Each error type is a key, with the first error of that type. The
 * control that has `joiValidator` also gets the key `joi`, which lists all the errors inside it.
 */
function errorsOf(fields: readonly FieldIssues[]): ValidationErrors | null {
  let errors: ValidationErrors | null = null;
  const add = (key: string, error: object): void => {
    ours.add(error);
    if (!Object.hasOwn((errors ??= {}), key)) errors[key] = error;
  };
  for (const field of fields) for (const issue of field.errors) add(issue.type, issue);
  const all = joined(NONE, fields, (field) => field.allErrors);
  if (all.length) add('joi', all);
  return errors;
}

/**
 * Joins the errors (or the warnings, depending on `listOf`) of all `fields` into one array. If
 * nothing has changed since `before`, returns `before` itself, so that callers can detect a change
 * with `===`.
 */
function joined(
  before: readonly JoiIssue[],
  fields: readonly FieldIssues[],
  listOf: (field: FieldIssues) => readonly JoiIssue[],
): readonly JoiIssue[] {
  let all: readonly JoiIssue[] = NONE;
  for (const list of fields.map(listOf)) {
    if (list.length) all = all.length ? all.concat(list) : list;
  }
  return sameItems(before, all) ? before : all;
}
