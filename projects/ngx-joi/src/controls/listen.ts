import type { AbstractControl, ControlEvent } from '@angular/forms';
import { enlist } from '../common/collections';
import { stateOf } from './control-state';

/**
 * Calls `listener` with each of the control's events. Also calls `listener` with no argument
 * whenever Angular validates the control, even with `emitEvent: false`.
 *
 * Inside the library, use this in place of `control.events.subscribe`. We would mistake a direct
 * subscription for one of the app's, and run Joi more often than needed.
 *
 * @returns A function that stops listening.
 */
export function listen(
  control: AbstractControl,
  listener: (event?: ControlEvent) => void,
): () => void {
  const state = stateOf(control);
  const remove = enlist(state, 'listeners', listener);
  state.connect();
  return () => {
    remove();
    state.connect();
  };
}

/**
 * Makes the calling effect or `computed` rerun when the issues of the control or of a descendant
 * change.
 */
export function trackIssuesBelow(control: AbstractControl): void {
  stateOf(control).errors.deep.track();
}
