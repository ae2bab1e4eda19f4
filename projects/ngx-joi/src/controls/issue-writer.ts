// Writes the errors of one validator or server response to the controls, in two steps:
//
// 1. `setIssues` compares the new errors with the previous ones, and adds each control whose errors
//    have changed to `unwritten`.
// 2. `write` updates `errors` and `status` on those controls and on their ancestors.

import type { AbstractControl } from '@angular/forms';
import { differences, NONE, sameItems } from '../common/collections';
import { compareFields, type Field } from '../common/field';
import type { JoiIssue } from '../common/issue';
import { fieldOf } from '../messages/create-issue';
import type { ControlField } from './control-field';
import { stateOf, type ControlState } from './control-state';
import type { FieldTree } from './field-tree';
import { Notifier } from './notifier';
import type { Upcoming } from './traversal';
import { notifyAncestors, writeErrors } from './write-errors';

/**
 * Everything that one validator or server response reports about a form. Each `JoiIssue` knows
 * which control it belongs to.
 */
export interface Issues {
  readonly errors: readonly JoiIssue[];
  readonly warnings: readonly JoiIssue[];
  /** The controls whose `external()` rules have not finished yet. */
  readonly pending: readonly Field[];
  /**
   * Whether the form's root control should get the key `joi` in its `errors`, with a list of every
   * error in the form.
   */
  readonly listsAllErrors: boolean;
}

export const NO_ISSUES: Issues = {
  errors: NONE,
  warnings: NONE,
  pending: NONE,
  listsAllErrors: false,
};

interface IssuesOfField {
  errors: JoiIssue[];
  warnings: JoiIssue[];
  isPending: boolean;
}

/** Writes the errors and warnings of one validator or server response to the form's controls. */
export class IssueWriter {
  /** Notifies when rows have moved, which changes the `path` of their issues. */
  readonly moves = new Notifier();
  private issues = NO_ISSUES;
  private readonly unwritten = new Set<ControlState>();
  /**
   * The controls whose errors we have not written yet, because we expected Angular to validate them
   * next. If Angular does not, as with `onlySelf`, we write their errors ourselves later.
   */
  private leftToAngular = new Set<ControlState>();
  /**
   * The `errors` object that we last saw on each invalid or pending control. If a control has a
   * different object now, the app may have overwritten our errors with `setErrors`.
   */
  private readonly lastSeenErrors = new Map<AbstractControl, unknown>();

  constructor(private readonly tree: FieldTree) {}

  /**
   * Stores new errors and works out which controls they affect. The next `write` updates those
   * controls.
   */
  setIssues(issues: Issues): void {
    const before = this.issues;
    const changedFields = [
      ...differences(before.errors, issues.errors).map(fieldOf),
      ...differences(before.warnings, issues.warnings).map(fieldOf),
      ...differences(before.pending, issues.pending),
    ];
    const rearranged = this.tree.changes.takeRearranged();
    this.issues = issues;

    if (changedFields.length) this.distributeTo(changedFields);
    if (changedFields.length || rearranged.length) this.updateAllErrors();
    if (rearranged.length) {
      this.moves.notify();
      notifyAncestors(rearranged);
    }
    this.findOverwrittenErrors();
  }

  /**
   * Updates `errors` and `status` on the controls whose errors have changed. Skips the controls in
   * `upcoming`, which Angular is about to validate anyway.
   */
  write(upcoming: Upcoming = NONE): void {
    this.includeSkippedAncestors(upcoming);
    if (!this.unwritten.size && !this.leftToAngular.size) return;
    const states = [...this.leftToAngular, ...this.unwritten];
    this.unwritten.clear();
    this.leftToAngular = writeErrors(states, this.tree.queue, upcoming);
  }

  /** Makes the next `write` call update this control's `errors` and `status`. */
  markUnwritten(state: ControlState): void {
    this.unwritten.add(state);
  }

  /**
   * Records that Angular has validated a control. The control now has our errors, so we do not have
   * to write them ourselves.
   */
  noteValidatedByAngular(state: ControlState): void {
    this.leftToAngular.delete(state);
  }

  /**
   * Records that a control has been removed from the form. The next `write` removes our errors from
   * it.
   */
  noteRemoved(state: ControlState): void {
    this.lastSeenErrors.delete(state.control);
    this.unwritten.add(state);
  }

  /**
   * If the app changed a control with `onlySelf`, Angular did not update the control's ancestors,
   * so their status may be out of date. This makes the next `write` update those ancestors.
   */
  private includeSkippedAncestors(upcoming: Upcoming): void {
    const { awaitingUpdate } = this.tree.changes;
    for (const field of awaitingUpdate) {
      if (upcoming.includes(field.control)) continue;
      awaitingUpdate.delete(field);
      if (field.state && this.tree.source.isValidator) this.unwritten.add(field.state);
    }
  }

  private distributeTo(fields: readonly Field[]): void {
    const byField = new Map<Field, IssuesOfField>();
    for (const field of fields) byField.set(field, { errors: [], warnings: [], isPending: false });

    for (const issue of this.issues.errors) byField.get(fieldOf(issue))?.errors.push(issue);
    for (const issue of this.issues.warnings) byField.get(fieldOf(issue))?.warnings.push(issue);
    for (const field of this.issues.pending) {
      const own = byField.get(field);
      if (own) own.isPending = true;
    }

    for (const [field, own] of byField as Map<ControlField, IssuesOfField>) {
      const isSame =
        sameItems(own.errors, field.errors) &&
        sameItems(own.warnings, field.warnings) &&
        own.isPending === field.isPending;
      if (isSame) continue;
      field.errors = own.errors;
      field.warnings = own.warnings;
      field.isPending = own.isPending;
      this.noteNewIssues(field);
    }
  }

  /** Updates `form.errors.joi`, which lists the errors of all the controls in the form. */
  private updateAllErrors(): void {
    const { root } = this.tree;
    const { errors, listsAllErrors } = this.issues;
    const all = listsAllErrors ? [...errors].sort(inFormOrder) : NONE;
    if (sameItems(all, root.allErrors)) return;
    root.allErrors = all;
    this.noteNewIssues(root);
  }

  private noteNewIssues({ state, control, needsValidator }: ControlField): void {
    if (!state) return;
    this.unwritten.add(state);
    if (needsValidator) this.lastSeenErrors.set(control, undefined);
    else this.lastSeenErrors.delete(control);
  }

  /**
   * Finds the controls whose errors the app has overwritten, so that the next write restores ours.
   * We have to check each one, because `setErrors(…, { emitEvent: false })` emits no event.
   */
  private findOverwrittenErrors(): void {
    this.lastSeenErrors.forEach((lastSeen, control) => {
      if (control.errors === lastSeen) return;
      const state = stateOf(control);
      const isIntact = !this.unwritten.has(state) && state.errors.areInPlace();
      if (isIntact) this.lastSeenErrors.set(control, control.errors);
      else this.unwritten.add(state);
    });
  }
}

function inFormOrder(a: JoiIssue, b: JoiIssue): number {
  return compareFields(fieldOf(a), fieldOf(b));
}
