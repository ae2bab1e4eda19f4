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

/** The arguments of one `joiValidator` call. All the controls that get that validator share them. */
export interface ValidatorConfig {
  readonly validator: ValidatorFn;
  readonly debounce: number;
  readonly run: Runner;
  readonly schema: () => Schema;
  readonly context: () => object | undefined;
  /** Returns a new object whenever a signal that `schema` or `context` reads has changed. */
  readonly signals: () => object;
}

/** The validations on a control and on its ancestors, each with its own field for that control. */
export function validationsOver(control: AbstractControl): [Validation, ControlField][] {
  return fieldsOf(control).flatMap((field) =>
    field.tree.source instanceof Validation ? [[field.tree.source, field]] : [],
  );
}

/**
 * One `joiValidator` on one host, which is the control that has the validator. It runs the schema
 * on the host's fields, and writes the issues to the controls. Four things start a run:
 *
 * 1. Angular validates the host (`validate`). This is the usual case.
 * 2. A descendant is about to emit to the app's subscribers, before Angular has reached the host
 *    (`runEarly`). Those subscribers must already see the errors for the new value.
 * 3. Something has changed that Angular will not bring to the host, such as a signal in the
 *    context, or a control set with `onlySelf` (`refresh`).
 * 4. The app reads a result, for example with `joiValue`, while a change is unprocessed (`update`).
 */
export class Validation implements IssueSource {
  readonly isValidator = true;
  readonly tree: FieldTree;
  readonly checks: ExternalChecks;
  /** Notifies after each run. */
  readonly runs = new Notifier();
  /** The result of the last run. It is `undefined` if that run threw. */
  outcome: Outcome | undefined;
  private readonly scheduler = new RunScheduler(() => this.catchUp());
  private readonly attachment: Attachment;
  private isRunning = false;
  /** Whether nothing had changed at the host's last update, as after a bare `updateValueAndValidity()`. */
  private isRequested = false;
  /** Whether the schema function has rebuilt its async rules, and they have kept the old rules' answers. */
  private hasInheritedAnswers = false;
  /** The schema of the last run, and the result of `config.signals()` at that time. */
  private last: { schema: Schema; signals: object } | undefined;

  constructor(
    private readonly host: AbstractControl,
    private readonly config: ValidatorConfig,
  ) {
    this.checks = new ExternalChecks(config.debounce, () => this.apply(() => this.publish()));
    this.attachment = new Attachment(host, config.validator);
    this.endReplaced();
    // The new tree adds `ourValidator` again, as the host's last validator. From that position it
    // can tell whether Angular has called the `joiValidator`, or the app has removed it.
    stateOf(host).setValidator(false);
    this.tree = new FieldTree(host, this);
  }

  /** Called when Angular validates the host. Returns the host's own errors. */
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
    // If the app validates although we saw no change, we may have missed one. So read every control.
    this.isRequested = cause === 'request';
    if (this.isRequested) tree.root.read(true);
    if (cause !== 'render') this.run('edit', lineageOf(host));
    // A `custom()` rule has set a control's value during the run, so the result may be out of date.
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
    // Angular does not call the validators of a disabled host.
    else if (field.disabled) this.run('edit', lineageOf(this.host));
    // Rendering also updates the host without a change, but never emits. So this update is the app's.
    else if (this.isRequested && this.hasInheritedAnswers) {
      this.run('request', lineageOf(this.host).slice(1));
      this.checks.start();
    }
  }

  onChange(): void {
    this.scheduler.expectHost();
  }

  /** Validates outside any update by Angular. Controls may emit their status, but not `valueChanges`. */
  refresh(cause: Cause, { isSilent = false } = {}): void {
    const { isKnownRemoved } = this.attachment;
    this.apply(() => (isKnownRemoved ? this.end() : this.run(cause)), isSilent);
  }

  /** Call this before reading a field's result. It validates any change that has not reached the host yet. */
  update(field: ControlField): void {
    this.tree.changes.pollWithin(field);
    if (this.isRunning) return;
    if (this.tree.changes.hasChanged) this.run('edit');
    else this.tree.writer.write();
  }

  /** Validates before a descendant emits, so that its subscribers see the errors for its new value. */
  private runEarly({ control, disabled, state }: ControlField): void {
    this.scheduler.expectHost();
    const hasSubscribers = !disabled && (state?.isObserved || state?.queue?.size);
    if (!hasSubscribers || !this.scheduler.allowsEarlyRun(this.tree.changes.hasChanged)) return;
    try {
      this.run('edit', lineageOf(control).slice(1));
    } catch {
      // The run has made the host invalid. When Angular reaches the host, the same error is thrown
      // again, this time to the app's call.
    }
  }

  private catchUp(): void {
    this.refresh('edit', { isSilent: !this.tree.queue.isOpen });
  }

  /** Calls `change` outside any update by Angular. Controls whose errors change then emit their status. */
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
    // We cannot see a change inside a class instance, so such a value is validated in every run.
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
   * A schema function may build new `external()` rules in each call. They keep the answers of the
   * old rules, so that a keystroke in another field sends no request. They are called again only
   * after a signal has changed, or when the app asks for a validation.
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

  /** Writes the issues of the last run, and of the async rules, to the controls. */
  private publish(upcoming?: Upcoming): void {
    if (!this.outcome) return;
    const { result, warnings } = this.outcome.visit;
    const later = this.checks.reports();
    try {
      this.tree.writer.setIssues({
        errors: issuesOf(result.errors, later.errors),
        warnings: issuesOf(warnings, later.warnings),
        pending: later.pending,
        // The host has `errors.joi` only while a synchronous rule fails.
        listsAllErrors: !!result.errors,
      });
      this.tree.writer.write(upcoming);
    } catch (error) {
      this.fail(error);
    }
  }

  /**
   * Makes the host invalid after a run has thrown. Angular marks a control as valid before it calls
   * the validators, so an exception alone would leave the form valid.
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
   * Ends the validations that `setValidators` has removed from the host. `ourValidator` normally
   * notices a removal, but `setValidators` removes `ourValidator` as well.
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
