import type { AbstractControl, ControlEvent } from '@angular/forms';
import { enlist } from '../common/collections';
import { stateOf } from './control-state';

/**
 * Calls `listener` with each of a control's events, and without one each time that Angular
 * validates the control, which it also does in a call that emits nothing. Returns the way to stop.
 * Unlike a subscription, it does not make the validator run early for the control's sake.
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

/** Makes the caller depend on the issues of a control and of all below it. */
export function trackIssuesBelow(control: AbstractControl): void {
  stateOf(control).errors.deep.track();
}
