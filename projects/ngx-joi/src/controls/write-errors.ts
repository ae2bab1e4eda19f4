import type { AbstractControl } from '@angular/forms';
import { NONE } from '../common/collections';
import { existingStateOf, stateOf, type ControlState } from './control-state';
import type { StatusQueue } from './status-queue';
import { depthOf, type Upcoming } from './traversal';

/**
 * Writes our errors to the controls' `errors`, the deepest controls first. Each ancestor's status
 * is recomputed once.
 *
 * @param upcoming The controls that Angular is about to validate anyway. They are skipped.
 * @returns The controls that were skipped.
 */
export function writeErrors(
  states: readonly ControlState[],
  queue: StatusQueue,
  upcoming: Upcoming,
): Set<ControlState> {
  const left = new Set<ControlState>();
  const levels: (Set<ControlState> | undefined)[] = [];
  const add = (state: ControlState, depth: number): void => {
    queue.add(state);
    if (upcoming.includes(state.control)) left.add(state);
    else (levels[depth] ??= new Set()).add(state);
  };
  // Updating a control can run the app's own validators, which may throw. Catch each exception and
  // rethrow the first at the end. The remaining controls then still get their errors, and the form
  // does not stay valid by mistake.
  const thrown: unknown[] = [];
  const attempt = (step: () => void): void => {
    try {
      step();
    } catch (error) {
      thrown.push(error);
    }
  };
  for (const state of states) {
    add(state, depthOf(state.control));
    attempt(() => {
      state.errors.collect();
      state.connect();
    });
  }
  for (let depth = levels.length - 1; depth >= 0; depth--) {
    for (const { control, errors, fields } of levels[depth] ?? NONE) {
      const { status, parent } = control;
      attempt(() => errors.write());
      if (!parent || control.status === status) continue;
      // The parent's status depends on this control's status, so update the parent next. Skip that
      // for a row that was removed from its array, whose `parent` Angular does not clear.
      const isRemoved = !fields.length && existingStateOf(parent)?.fields.length;
      if (!isRemoved) add(stateOf(parent), depth - 1);
    }
  }
  for (const { errors } of states) errors.own.notify();
  notifyAncestors(states.map(({ control }) => control));
  if (thrown.length) throw thrown[0];
  return left;
}

/**
 * Notifies these controls and their ancestors that an error inside them has changed. This reruns
 * the effects that read their errors with `{ deep: true }`.
 */
export function notifyAncestors(controls: AbstractControl[]): void {
  const all = new Set(controls);
  for (const control of all) {
    existingStateOf(control)?.errors.deep.notify();
    if (control.parent) all.add(control.parent);
  }
}
