import { StatusChangeEvent, type AbstractControl, type ValidationErrors } from '@angular/forms';

// After `setErrors`, Angular recomputes every ancestor. For many controls that takes quadratic
// time, and the form emits intermediate statuses. `setErrors` has no `onlySelf` option, so these
// functions detach the control from its parent for a moment.

/**
 * Sets a control's errors and recomputes its status. It emits nothing, and leaves the ancestors
 * alone.
 */
export function setErrorsAlone(control: AbstractControl, errors: ValidationErrors | null): void {
  const { parent } = control;
  control.setParent(null);
  try {
    control.setErrors(errors, { emitEvent: false });
  } finally {
    control.setParent(parent);
  }
}

/** Emits the present status, through both `statusChanges` and `events`. */
export function emitStatus(control: AbstractControl): void {
  withoutBubbling(control, () => control.setErrors(control.errors));
}

/**
 * Cancels a control's async validators, and starts them again unless the control is invalid.
 *
 * We want their result to be emitted later, but no `valueChanges` now. Angular has one `emitEvent`
 * option for both, so we pass a getter that can return true only the first time it is read.
 */
export function restartAsyncValidators(control: AbstractControl): void {
  let reads = 0;
  withoutBubbling(control, () =>
    control.updateValueAndValidity({
      onlySelf: true,
      // Angular reads `emitEvent` twice: first for the async validators, and then for
      // `valueChanges`.
      get emitEvent() {
        return !reads++ && (control.valid || control.pending);
      },
    }),
  );
}

/**
 * Runs `emit` without updating the status of the control's ancestors. To do so we add a last
 * subscriber, which detaches the control from its parent just before Angular would update the
 * parent. The app's subscribers run earlier, so they still see `control.parent`.
 */
function withoutBubbling(control: AbstractControl, emit: () => void): void {
  const { parent } = control;
  let events = 0;
  let isLoose = false;
  const setLoose = (loose: boolean): void => {
    if (loose !== isLoose) control.setParent(loose ? null : parent);
    isLoose = loose;
  };
  // Detach the control only for the first event, which should be the status event from `emit`. Any
  // other event means that a subscriber has changed the form. The control is then attached again,
  // so that the change reaches its ancestors.
  const last = control.events.subscribe((event) =>
    setLoose(!events++ && event instanceof StatusChangeEvent),
  );
  try {
    emit();
  } finally {
    last.unsubscribe();
    setLoose(false);
  }
}
