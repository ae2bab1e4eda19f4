import type { AbstractControl, ControlEvent } from '@angular/forms';
import { enlist } from '../common/collections';
import { stateOf } from './control-state';

/**
 * Calls `listener` with each of the control's events. `listener` is also called, without an event,
 * each time Angular validates the control, even with `emitEvent: false`.
 *
 * Library code should use this instead of subscribing to the control. A direct subscription looks
 * like the app's, and for the app's subscribers the schema runs an extra time before each emission.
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
