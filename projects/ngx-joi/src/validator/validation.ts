import type { AbstractControl, ValidationErrors, ValidatorFn } from '@angular/forms';
import { LimitError, LIMITS } from '../common/limits';
import { UNNAMED } from '../common/names';
import { fieldsOf, type ControlField } from '../controls/control-field';
import { stateOf } from '../controls/control-state';
import { FieldTree, type IssueSource } from '../controls/field-tree';
import { NO_ISSUES } from '../controls/issue-writer';
import { Notifier } from '../controls/notifier';
import { lineageOf, type Upcoming } from '../controls/traversal';
import { createIssue } from '../messages/create-issue';
import type { Schema } from '../schema/joi-internals';
import { issuesOf } from '../schema/issues/issues-of';
import type { Outcome, Runner } from '../schema/run/runner';
import { rebuiltRules } from '../workarounds/rebuilt-rules';
import { Attachment } from './attachment';
import { setVisits } from './current-visits';
import { ExternalChecks } from './external-checks';
import { RunScheduler, type Cause } from './run-scheduler';

/**
 * The schema and options of one `joiValidator(…)` call. If the app puts the resulting validator on
 * several controls, those controls share this object.
 */
export interface ValidatorConfig {
  readonly validator: ValidatorFn;
  readonly debounce: number;
  readonly run: Runner;
  readonly schema: () => Schema;
  readonly context: () => object | undefined;
  /**
   * Returns a token for detecting signal changes. The token stays the same object until a signal
   * that the app's `schema` or `context` function reads has changed.
   */
  readonly signals: () => object;
}

/**
 * Finds every `joiValidator` that covers a control, whether it is on the control or on an ancestor.
 * Returns one pair for each: the validator's state (`Validation`), and that validator's copy of
 * this control (`ControlField`).
 */
export function validationsOver(control: AbstractControl): [Validation, ControlField][] {
  return fieldsOf(control).flatMap((field) =>
    field.tree.source instanceof Validation ? [[field.tree.source, field]] : [],
  );
}

/**
 * One `joiValidator` on one control, called the host. It runs the schema on the host's value, and
 * writes the errors to the host and its descendants. The schema runs in four cases:
 *
 * 1. Angular validates the host (`validate`). This is the usual case.
 * 2. A descendant is about to emit to the app's subscribers, before Angular has reached the host
 *    (`runEarly`). Those subscribers must already see the errors for the new value.
 * 3. Something has changed for which Angular will not validate the host, such as a signal in the
 *    context, or a control set with `onlySelf` (`refresh`).
 * 4. The app reads a result, for example with `joiValue`, before a change has been validated
 *    (`update`).
 */
export class Validation implements IssueSource {
  readonly isValidator = true;
  readonly tree: FieldTree;
  readonly checks: ExternalChecks;
  /** Notifies effects and templates each time the schema has run. */
  readonly runs = new Notifier();
  /** Joi's result from the last validation, or `undefined` if that validation threw. */
  outcome: Outcome | undefined;
  private readonly scheduler = new RunScheduler(() => this.catchUp());
  private readonly attachment: Attachment;
  private isRunning = false;
  /**
   * Whether Angular's last validation of the form came without any change, as when the app just
   * calls `updateValueAndValidity()`.
   */
  private isRequested = false;
  /**
   * Say the app passes `() => Joi.object(…)`, which creates new `external()` rules in each
   * validation. To avoid repeating requests, we give the new rules the results of the old rules.
   * This is true while such results are in use.
   */
  private hasInheritedAnswers = false;
  /** The schema used in the last validation, and the result of `config.signals()` at that time. */
  private last: { schema: Schema; signals: object } | undefined;

  constructor(
    private readonly host: AbstractControl,
    private readonly config: ValidatorConfig,
  ) {
    this.checks = new ExternalChecks(config.debounce, () => this.apply(() => this.publish()));
    this.attachment = new Attachment(host, config.validator);
    this.endReplaced();
    // Our helper validator (`ourValidator`) detects the removal of `joiValidator`, by checking
    // whether Angular has just called `joiValidator`. So the helper must be last in the control's
    // validators. Remove it here, and `new FieldTree` adds it back at the end.
    stateOf(host).setValidator(false);
    this.tree = new FieldTree(host, this);
  }

  /**
   * Called when Angular validates the control that has `joiValidator`. Returns that control's
   * errors.
   */
  validate(): ValidationErrors | null {
    const { host, tree, scheduler } = this;
    const state = stateOf(host);
    this.attachment.noteCall();
    this.endReplaced();
    state.connect();

    tree.queue.dropSilent();
    tree.root.read();
    scheduler.noteHostUpdate(tree);
    const cause = scheduler.causeOfUpdate(tree);
    tree.changes.isUpdatedBelow = false;
    // `'request'` means that the app called `updateValueAndValidity()` although we saw no change.
    // The app may have changed something that we cannot observe, so re-read every control.
    this.isRequested = cause === 'request';
    if (this.isRequested) tree.root.read(true);
    if (cause !== 'render') this.run('edit', lineageOf(host));
    // Validate again if a `custom()` rule has set a control's value during the validation above.
    if (tree.changes.hasChanged) this.run('edit', lineageOf(host));
    this.checks.start();

    const wasCalled = ({ isValidatorsHost, tree }: ControlField): boolean =>
      isValidatorsHost && (tree.source as Validation).attachment.wasCalledInThisUpdate;
    return state.errors.forAngular(fieldsOf(host).filter(wasCalled));
  }

  onValidate(field: ControlField): void {
    if (!field.parent && this.attachment.isRemoved) this.end(lineageOf(this.host));
    if (field.parent && this.tree.changes.hasChanged) this.scheduler.expectHost();
  }

  onEmit(field: ControlField): void {
    if (field.parent) this.runEarly(field);
    // Angular does not call the validators of a disabled form, so run the schema here.
    else if (field.disabled) this.run('edit', lineageOf(this.host));
    // The app has called `updateValueAndValidity()` on an unchanged form, to ask for a fresh check.
    // So call the `external()` rules again, instead of reusing the results from an earlier version
    // of the schema. We do that only when the form emits, because Angular makes the same call
    // without emitting while it renders.
    else if (this.isRequested && this.hasInheritedAnswers) {
      this.run('request', lineageOf(this.host).slice(1));
      this.checks.start();
    }
  }

  onChange(): void {
    this.scheduler.expectHost();
  }

  /**
   * Runs the schema when Angular is not validating the form, for example after a signal has
   * changed. Controls may emit `statusChanges`, but not `valueChanges`.
   */
  refresh(cause: Cause, { isSilent = false } = {}): void {
    const { isKnownRemoved } = this.attachment;
    this.apply(() => (isKnownRemoved ? this.end() : this.run(cause)), isSilent);
  }

  /**
   * Validates any change that has not been validated yet, such as one made with `onlySelf`. Call
   * this before reading a control's result.
   */
  update(field: ControlField): void {
    this.tree.changes.pollWithin(field);
    if (this.isRunning) return;
    if (this.tree.changes.hasChanged) this.run('edit');
    else this.tree.writer.write();
  }

  /**
   * Validates the form just before a nested control emits `valueChanges`, so that the control's
   * subscribers see the errors for the new value.
   */
  private runEarly({ control, disabled, state }: ControlField): void {
    this.scheduler.expectHost();
    const hasSubscribers = !disabled && (state?.isObserved || state?.queue?.size);
    if (!hasSubscribers || !this.scheduler.allowsEarlyRun(this.tree.changes.hasChanged)) return;
    try {
      this.run('edit', lineageOf(control).slice(1));
    } catch {
      // Ignore the exception here. The form has been marked invalid, and when Angular validates the
      // form, the same exception is thrown again and reaches the app's call.
    }
  }

  private catchUp(): void {
    this.refresh('edit', { isSilent: !this.tree.queue.isOpen });
  }

  /**
   * Runs `change`, which updates errors while Angular is not validating the form. Each control
   * whose errors have changed then emits `statusChanges`, unless `isSilent` is set.
   */
  private apply(change: () => void, isSilent = false): void {
    const { queue, root } = this.tree;
    if (!root.state) return;
    queue.dropSilent();
    try {
      change();
      this.checks.start();
    } finally {
      if (!isSilent) queue.flush();
    }
  }

  private run(cause: Cause, upcoming?: Upcoming): void {
    if (this.isRunning) return;
    this.isRunning = true;
    try {
      this.collectChanges();
      this.assertWithinLimits();
      this.runSchema(cause);
    } catch (error) {
      return this.fail(error, upcoming);
    } finally {
      this.isRunning = false;
    }
    this.publish(upcoming);
  }

  private collectChanges(): void {
    const { changes } = this.tree;
    changes.poll();
    // We cannot detect a change inside a class instance, so always treat such a value as changed.
    for (const field of changes.polled) if (field.isOpaque) field.markChanged();
    changes.hasChanged = false;
  }

  private assertWithinLimits(): void {
    const { tooDeep, size } = this.tree.changes;
    if (tooDeep.size) throw new LimitError('joi.depth');
    if (size > LIMITS['joi.size']) throw new LimitError('joi.size');
  }

  private runSchema(cause: Cause): void {
    const schema = this.currentSchema(cause);
    this.setOutcome(this.config.run(this.tree.root, schema, this.config.context()));
    this.checks.update(this.outcome);
  }

  /**
   * Returns the schema to validate with.
   *
   * If the app passed a schema function, each call may create new `external()` rules. We give the
   * new rules the results of the old rules, so that typing in another field sends no request. The
   * new rules are really called only if a signal has changed, or if the app calls
   * `updateValueAndValidity()` on an unchanged form.
   */
  private currentSchema(cause: Cause): Schema {
    const { config, last, checks } = this;
    const schema = config.schema();
    if (schema === last?.schema) return schema;
    const signals = config.signals();
    this.hasInheritedAnswers = signals === last?.signals && cause !== 'request' && checks.size > 0;
    if (last && this.hasInheritedAnswers) {
      checks.renameRules(rebuiltRules(last.schema, schema, config.schema));
    }
    this.last = { schema, signals };
    return schema;
  }

  private setOutcome(outcome: Outcome | undefined): void {
    this.outcome = outcome;
    setVisits(this.tree.root, outcome?.visit);
    this.runs.notify();
  }

  /** Writes the errors and warnings from Joi and from the `external()` rules to the controls. */
  private publish(upcoming?: Upcoming): void {
    if (!this.outcome) return;
    const { result, warnings } = this.outcome.visit;
    const later = this.checks.reports();
    try {
      this.tree.writer.setIssues({
        errors: issuesOf(result.errors, later.errors),
        warnings: issuesOf(warnings, later.warnings),
        pending: later.pending,
        // Give the form an `errors.joi` list only if a synchronous rule has failed. Errors from
        // `external()` rules alone do not create the list.
        listsAllErrors: !!result.errors,
      });
      this.tree.writer.write(upcoming);
    } catch (error) {
      this.fail(error);
    }
  }

  /**
   * Makes the form invalid after the validation has thrown. Angular marks a control as valid before
   * it calls the validators, so an exception alone would leave the form valid.
   */
  private fail(error: unknown, upcoming?: Upcoming): void {
    const isLimit = error instanceof LimitError;
    const issue = createIssue({
      type: isLimit ? error.type : 'joi.exception',
      field: this.tree.root,
      path: [],
      context: isLimit ? { limit: LIMITS[error.type] } : { error },
      names: { label: UNNAMED.group },
    });
    this.setOutcome(undefined);
    this.tree.writer.setIssues({ ...NO_ISSUES, errors: [issue], listsAllErrors: true });
    this.tree.writer.write(isLimit ? upcoming : undefined);
    if (!isLimit) throw error;
  }

  /**
   * Cleans up after any `joiValidator` that the app has replaced with `setValidators`. Our helper
   * validator (`ourValidator`) normally detects a removal, but `setValidators` removes the helper
   * too.
   */
  private endReplaced(): void {
    if (stateOf(this.host).hasValidator) return;
    for (const [other, field] of validationsOver(this.host)) other.onValidate(field);
  }

  private end(upcoming?: Upcoming): void {
    this.checks.update(undefined);
    this.setOutcome(undefined);
    this.tree.root.remove();
    this.tree.writer.write(upcoming);
  }
}
