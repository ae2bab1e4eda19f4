import type { AbstractControl } from '@angular/forms';
import { differences, NONE, sameItems } from '../common/collections';
import { compareFields, type Field } from '../common/field';
import type { JoiIssue } from '../common/issue';
import { fieldOf } from '../messages/create-issue';
import { ControlField, Tree, type IssueSource } from './control-field';
import { stateOf } from './control-state';
import { StatusQueue } from './status-queue';
import type { Upcoming } from './traversal';
import { notifyAncestors, writeErrors } from './write-errors';

/** All that an owner has to say. Each issue knows its field. */
export interface Issues {
  readonly errors: readonly JoiIssue[];
  readonly warnings: readonly JoiIssue[];
  readonly pending: readonly Field[];
  /** Whether the host lists all the errors in `errors.joi`. */
  readonly listsAllErrors: boolean;
}

export const NO_ISSUES: Issues = {
  errors: NONE,
  warnings: NONE,
  pending: NONE,
  listsAllErrors: false,
};

/** A host's controls as one owner sees them: their values come in, and its issues go out. */
export class FieldTree extends Tree {
  readonly queue: StatusQueue;
  readonly root: ControlField;
  private issues = NO_ISSUES;

  constructor(
    host: AbstractControl,
    readonly owner: IssueSource,
  ) {
    super();
    const state = stateOf(host);
    this.queue = state.queue ??= new StatusQueue(() => state.connect());
    this.root = new ControlField(this, host, undefined, '', 0);
    this.root.read();
  }

  poll(): void {
    for (const field of this.polled) field.poll();
  }

  /** Gives each field its issues. They reach the controls with `write`. */
  setIssues(issues: Issues): void {
    const { issues: before, root, moved } = this;
    const changed = [
      ...differences(before.errors, issues.errors).map(fieldOf),
      ...differences(before.warnings, issues.warnings).map(fieldOf),
      ...differences(before.pending, issues.pending),
    ];
    this.issues = issues;
    if (changed.length) this.assign(changed);
    if (changed.length || moved.size) {
      const inFormOrder = (a: JoiIssue, b: JoiIssue): number =>
        compareFields(fieldOf(a), fieldOf(b));
      const all = issues.listsAllErrors ? [...issues.errors].sort(inFormOrder) : NONE;
      if (!sameItems(all, root.allErrors)) this.update(root, { allErrors: all });
    }
    if (moved.size) {
      this.moves.notify();
      notifyAncestors([...moved]);
      moved.clear();
    }
    this.marked.forEach((seen, control) => {
      const { errors } = control;
      if (errors === seen) return;
      // A silent `setErrors` may have wiped ours.
      const state = stateOf(control);
      if (!this.unwritten.has(state) && state.errors.areInPlace()) this.marked.set(control, errors);
      else this.unwritten.add(state);
    });
  }

  write(upcoming: Upcoming = NONE): void {
    if (!this.unwritten.size && !this.left.size) return;
    const states = [...this.left, ...this.unwritten];
    this.unwritten.clear();
    this.left = writeErrors(states, this.queue, upcoming);
  }

  private assign(fields: readonly Field[]): void {
    const { errors, warnings, pending } = this.issues;
    const changed = new Map<Field, Draft>();
    for (const field of fields) changed.set(field, { errors: [], warnings: [], isPending: false });
    for (const issue of errors) changed.get(fieldOf(issue))?.errors.push(issue);
    for (const issue of warnings) changed.get(fieldOf(issue))?.warnings.push(issue);
    for (const field of pending) Object.assign(changed.get(field) ?? {}, { isPending: true });
    for (const [field, draft] of changed as Map<ControlField, Draft>) {
      const isSame =
        sameItems(draft.errors, field.errors) &&
        sameItems(draft.warnings, field.warnings) &&
        draft.isPending === field.isPending;
      if (!isSame) this.update(field, draft);
    }
  }

  private update(field: ControlField, changes: Partial<ControlField>): void {
    const { state } = Object.assign(field, changes);
    if (!state) return;
    this.unwritten.add(state);
    if (field.needsValidator) this.marked.set(field.control, undefined);
    else this.marked.delete(field.control);
  }
}

interface Draft {
  errors: JoiIssue[];
  warnings: JoiIssue[];
  isPending: boolean;
}
