import { StatusChangeEvent, type AbstractControl, type ValidationErrors } from '@angular/forms';

// After `setErrors`, Angular recomputes every ancestor. For many controls that takes quadratic
// time, and the form emits intermediate statuses. `setErrors` has no `onlySelf` option, so these
// functions detach the control from its parent for a moment.

/**
 * Sets a control's errors and recomputes its status, without emitting events or updating the
 * ancestors.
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
 * The validators should emit a status when they finish, but `valueChanges` should not emit now.
 * Angular's `emitEvent` option controls both, so we pass a getter that answers differently for
 * each.
 */
export function restartAsyncValidators(control: AbstractControl): void {
  let reads = 0;
  withoutBubbling(control, () =>
    control.updateValueAndValidity({
      onlySelf: true,
      // Angular reads `emitEvent` twice. The first read is for the async validators, which should
      // emit their result. The second read is for `valueChanges`, and always gets false.
      get emitEvent() {
        return !reads++ && (control.valid || control.pending);
      },
    }),
  );
}

/**
 * Runs `emit`, and stops Angular from updating the status of the control's ancestors afterwards. We
 * do this by detaching the control from its parent in a temporary subscriber. Our subscriber runs
 * after the app's subscribers, so the app still sees `control.parent`.
 */
function withoutBubbling(control: AbstractControl, emit: () => void): void {
  const { parent } = control;
  let events = 0;
  let isLoose = false;
  const setLoose = (loose: boolean): void => {
    if (loose !== isLoose) control.setParent(loose ? null : parent);
    isLoose = loose;
  };
  // Detach the control from its parent when the status event from `emit` arrives. Any other event
  // means that one of the app's subscribers has changed the form. In that case attach the control
  // again, so that the app's change reaches the ancestors.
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
