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

/** What one `joiValidator` call has in common for all its hosts. */
export interface ValidatorConfig {
  readonly validator: ValidatorFn;
  readonly debounce: number;
  readonly run: Runner;
  readonly schema: () => Schema;
  readonly context: () => object | undefined;
  /** A new object whenever a signal has changed that `schema` or `context` reads. */
  readonly signals: () => object;
}

/** The validators on a control and above it, each with its field for the control. */
export function validationsOver(control: AbstractControl): [Validation, ControlField][] {
  return fieldsOf(control).flatMap((field) =>
    field.tree.source instanceof Validation ? [[field.tree.source, field]] : [],
  );
}

/** One validator on one host: runs the schema, and keeps the controls in step with the result. */
export class Validation implements IssueSource {
  readonly isValidator = true;
  readonly tree: FieldTree;
  readonly checks: ExternalChecks;
  /** Tells of each run. */
  readonly runs = new Notifier();
  outcome: Outcome | undefined;
  private readonly scheduler = new RunScheduler(() => this.catchUp());
  private readonly attachment: Attachment;
  private isRunning = false;
  /** Whether the host's last update had no change behind it, as after `updateValueAndValidity()`. */
  private isRequested = false;
  /** Whether async rules that the schema function made anew have kept the answers of the old ones. */
  private hasInheritedAnswers = false;
  /** The schema of the last run, and the state of the signals that it was made in. */
  private last: { schema: Schema; signals: object } | undefined;

  constructor(
    private readonly host: AbstractControl,
    private readonly config: ValidatorConfig,
  ) {
    this.checks = new ExternalChecks(config.debounce, () => this.apply(() => this.publish()));
    this.attachment = new Attachment(host, config.validator);
    this.endReplaced();
    // The tree adds `ourValidator` again, at the end, from where it sees which others were called.
    stateOf(host).setValidator(false);
    this.tree = new FieldTree(host, this);
  }

  /** Angular is validating the host. */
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
    // With nothing changed, the app has its own reasons, such as a change that left no sign.
    this.isRequested = cause === 'request';
    if (this.isRequested) tree.root.read(true);
    if (cause !== 'render') this.run('edit', lineageOf(host));
    // One of the app's rules has set a control, perhaps after Joi had been there.
    if (tree.changes.hasChanged) this.run('edit', lineageOf(host));
    this.checks.start();
    const wasCalled = ({ isValidatorsHost, tree }: ControlField): boolean =>
      isValidatorsHost && (tree.source as Validation).attachment.wasCalledInThisUpdate;
    return state.errors.forAngular(fieldsOf(host).filter(wasCalled));
  }

  onValidate(field: ControlField): void {
    if (!field.parent && this.attachment.isRemoved) this.end(lineageOf(this.host));
  }

  onEmit(field: ControlField): void {
    if (field.parent) this.runEarly(field);
    // Angular does not call the validators of a disabled host.
    else if (field.disabled) this.run('edit', lineageOf(this.host));
    // Only now is it clear that the app asked, and not a render, whose updates emit nothing.
    else if (this.isRequested && this.hasInheritedAnswers) {
      this.run('request', lineageOf(this.host).slice(1));
      this.checks.start();
    }
  }

  onChange(): void {
    this.scheduler.expectHost();
  }

  /** Validates again when Angular has no reason to, and so without `valueChanges`. */
  refresh(cause: Cause, { isSilent = false } = {}): void {
    const { isKnownRemoved } = this.attachment;
    this.apply(() => (isKnownRemoved ? this.end() : this.run(cause)), isSilent);
  }

  /** For those who read the last run: takes in any change that has not reached the host. */
  update(): void {
    this.tree.changes.poll();
    if (this.isRunning) return;
    if (this.tree.changes.hasChanged) this.run('edit');
    else this.tree.writer.write();
  }

  /** A control below the host is about to emit. Its subscribers must see the errors of its new value. */
  private runEarly({ control, disabled, state }: ControlField): void {
    this.scheduler.expectHost();
    const isHeard = !disabled && (state?.isObserved || state?.queue?.size);
    if (!isHeard || !this.scheduler.allowsEarlyRun(this.tree.changes.hasChanged)) return;
    try {
      this.run('edit', lineageOf(control).slice(1));
    } catch {
      // The host is invalid now, and will throw the same to the caller when it is validated.
    }
  }

  private catchUp(): void {
    this.refresh('edit', { isSilent: !this.tree.queue.isOpen });
  }

  /** Makes a change outside Angular's updates, and has the controls that it affects emit their status. */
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
    const { tree, config, checks } = this;
    if (this.isRunning) return;
    this.isRunning = true;
    try {
      tree.changes.poll();
      for (const field of tree.changes.polled) if (field.isOpaque) field.markChanged();
      tree.changes.hasChanged = false;
      if (tree.changes.tooDeep.size) throw new LimitError('joi.depth');
      if (tree.changes.size > LIMITS['joi.size']) throw new LimitError('joi.size');
      const schema = this.currentSchema(cause);
      this.setOutcome(config.run(tree.root, schema, config.context()));
      checks.update(this.outcome);
    } catch (error) {
      return this.fail(error, upcoming);
    } finally {
      this.isRunning = false;
    }
    this.publish(upcoming);
  }

  /** Only a request has the async rules asked again that a schema function makes anew. */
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

  /** Angular has already marked the host valid, and an exception would leave it so. */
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

  /** `setValidators` also takes `ourValidator` off the host, which would have noticed the removals. */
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
