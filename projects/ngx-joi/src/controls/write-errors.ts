import type { AbstractControl } from '@angular/forms';
import { NONE } from '../common/collections';
import { existingStateOf, stateOf, type ControlState } from './control-state';
import type { StatusQueue } from './status-queue';
import { depthOf, type Upcoming } from './traversal';

/**
 * Writes our issues to the controls' `errors`, the deepest controls first. Each ancestor's status
 * is recomputed once.
 *
 * @returns The controls that were skipped because they are in `upcoming`.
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
  // Writing to one control may throw, for example in a validator of the app's. The others are still
  // written, so that the host becomes invalid.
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
      // Angular leaves `parent` set on a removed row. The row's status must no longer affect that
      // array.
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
 * Reruns the effects that read the issues of these controls or their ancestors with `{ deep: true
 * }`.
 */
export function notifyAncestors(controls: AbstractControl[]): void {
  const all = new Set(controls);
  for (const control of all) {
    existingStateOf(control)?.errors.deep.notify();
    if (control.parent) all.add(control.parent);
  }
}
