import type { AbstractControl, AsyncValidatorFn, ValidationErrors } from '@angular/forms';
import { NEVER, of } from 'rxjs';
import { NONE, sameItems } from '../common/collections';
import type { JoiIssue } from '../common/issue';
import { restartAsyncValidators, setErrorsAlone } from '../workarounds/update-alone';
import { Notifier } from './notifier';

const ours = new WeakSet<object>();

/** The entries of a control's `errors` that are not from this library. */
export function othersIn(errors: ValidationErrors): [key: string, error: unknown][] {
  return Object.entries(errors).filter(([, error]) => !ours.has(error as object));
}

/** What one owner has to say about a control. */
export interface FieldIssues {
  readonly errors: readonly JoiIssue[];
  readonly warnings: readonly JoiIssue[];
  readonly isPending: boolean;
  /** On a validator's host, for `errors.joi`. */
  readonly allErrors: readonly JoiIssue[];
}

/** Keeps the issues of a control's fields in its `errors`, beside everyone else's. */
export class ControlErrors {
  /** As last written, from all the control's fields. */
  issues: readonly JoiIssue[] = NONE;
  warnings: readonly JoiIssue[] = NONE;
  /** Tells of changes to the two lists, and to the control's name or its need for a value. */
  readonly own = new Notifier();
  /** Tells of changes to the lists of this control and of all below it. */
  readonly deep = new Notifier();
  /** True while Angular validates the control only because we asked it to. */
  isWriting = false;
  private isPending = false;
  /** Whether Angular is running `wait`, an async validator that never answers. */
  private isWaiting = false;
  private wait: AsyncValidatorFn | undefined;
  /** The `errors` last found to be right, or undefined if the issues have changed since. */
  private checked: ValidationErrors | null | undefined = null;

  constructor(
    private readonly state: { control: AbstractControl; fields: readonly FieldIssues[] },
  ) {}

  /** Takes in what the fields now hold. */
  collect(): void {
    const { fields } = this.state;
    this.issues = joined(this.issues, fields, (field) => field.errors);
    this.warnings = joined(this.warnings, fields, (field) => field.warnings);
    this.isPending = fields.some((field) => field.isPending);
    this.checked = undefined;
    this.updateWait();
  }

  /** What a validator returns for some of the fields. Angular has just cancelled any wait. */
  forAngular(fields: readonly FieldIssues[]): ValidationErrors | null {
    this.isWaiting = false;
    if (this.isPending) this.updateWait();
    return fields.some(hasErrors) ? errorsOf(fields) : null;
  }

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

  /** Updates the control's errors and status, but none of its ancestors'. Emits nothing. */
  write(): void {
    const { control } = this.state;
    const wasInvalid = control.invalid;
    const errors = (this.checked = this.merged());
    setErrorsAlone(control, errors);
    // Async validators run only while a control is otherwise valid, and replace all its errors.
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

  /** A control stays pending through Angular's updates only while an async validator runs. */
  private updateWait(): void {
    const { control } = this.state;
    if (this.isPending) {
      this.wait ??= (asked) => {
        // Another control may have been given a copy of this validator.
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

/** One key for each error type, holding the first issue of that type, and `joi` on a host. */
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

/** The fields' lists as one. It is `before` if that is the same, or else a field's own if it can be. */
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
