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
   * Returns an object that stands for the current values of the signals that the app's `schema` and
   * `context` functions read. When one of those signals changes, the object is a new one.
   */
  readonly signals: () => object;
}

/**
 * Finds every `joiValidator` on a control or on its ancestors. Each is returned together with the
 * `ControlField` that represents the control for that validator.
 */
export function validationsOver(control: AbstractControl): [Validation, ControlField][] {
  return fieldsOf(control).flatMap((field) =>
    field.tree.source instanceof Validation ? [[field.tree.source, field]] : [],
  );
}

/**
 * Runs one `joiValidator`. It validates the value of the control that has the validator (the host),
 * and writes the errors to that control and its descendants.
 *
 * Joi runs in four cases:
 *
 * 1. Angular calls the validator. This is the usual case. See `validate`.
 * 2. The app has subscribed to a nested control, and should see up-to-date errors there. See
 *    `runEarly`.
 * 3. Something has changed and Angular does not know it, such as a signal in Joi's context. See
 *    `refresh`.
 * 4. The app calls `joiValue` or `joiInput` after a change that is not validated yet. See `update`.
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
   * True if the app called `updateValueAndValidity()` on the form although no value had changed.
   */
  private isRequested = false;
  /**
   * True while we reuse async results from an earlier schema object. That happens if the app passes
   * `() => Joi.object(…)`, which builds a new schema at every keystroke.
   */
  private isReusingOldResults = false;
  /**
   * The schema of the last validation, and a marker for the state of the app's signals at that
   * time.
   */
  private last: { schema: Schema; signals: object } | undefined;

  constructor(
    private readonly host: AbstractControl,
    private readonly config: ValidatorConfig,
  ) {
    this.checks = new ExternalChecks(config.debounce, () => this.apply(() => this.publish()));
    this.attachment = new Attachment(host, config.validator);
    this.endReplaced();
    // Our helper validator `keepOurErrors` must come after `joiValidator` in the control's list of
    // validators. Remove it here, so that `new FieldTree` adds it again at the end.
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

    tree.queue.clearIfEventsAreOff();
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

    const wasCalled = ({ hasJoiValidator, tree }: ControlField): boolean =>
      hasJoiValidator && (tree.source as Validation).attachment.wasCalledInThisUpdate;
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
    // The app has called `updateValueAndValidity()` on an unchanged form. Treat that as a request
    // to run the async `external()` rules again.
    else if (this.isRequested && this.isReusingOldResults) {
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
   * Runs Joi early. Angular makes an edited control emit `valueChanges` first, and validates the
   * form afterwards. Without this early run, the control's subscribers would see the old errors.
   */
  private runEarly({ control, disabled, state }: ControlField): void {
    this.scheduler.expectHost();
    const hasSubscribers = !disabled && (state?.isObserved || state?.queue?.size);
    if (!hasSubscribers || !this.scheduler.allowsEarlyRun(this.tree.changes.hasChanged)) return;
    try {
      this.run('edit', lineageOf(control).slice(1));
    } catch {
      // Ignore the exception for now. Angular validates the form next, which throws the same
      // exception out of the app's `setValue` call.
    }
  }

  private catchUp(): void {
    this.refresh('edit', { isSilent: !this.tree.queue.areEventsOn });
  }

  /**
   * Runs `change`, a function that updates errors. Then makes each affected control emit
   * `statusChanges`, unless `isSilent` is set. Use this outside Angular's own updates, where
   * nothing else would emit.
   */
  private apply(change: () => void, isSilent = false): void {
    const { queue, root } = this.tree;
    if (!root.state) return;
    queue.clearIfEventsAreOff();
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
   * If the app passes `() => Joi.object(…)`, each keystroke builds a new schema with new
   * `external()` callbacks. We carry the old callbacks' results over, so that typing in one field
   * does not repeat the requests of all the other fields.
   */
  private currentSchema(cause: Cause): Schema {
    const { config, last, checks } = this;
    const schema = config.schema();
    if (schema === last?.schema) return schema;
    const signals = config.signals();
    this.isReusingOldResults = signals === last?.signals && cause !== 'request' && checks.size > 0;
    if (last && this.isReusingOldResults) {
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
        // Give the form the error key `joi` only if a synchronous rule has failed. An async rule's
        // error shows on its own control either way.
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
   * Removes the errors of an old `joiValidator` that the app has replaced by calling
   * `setValidators`.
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
