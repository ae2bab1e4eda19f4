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
      // Angular reads `emitEvent` twice: first for the async validators, and then for
      // `valueChanges`. We want only the async validators to emit, so we return false for the
      // second read.
      get emitEvent() {
        return !reads++ && (control.valid || control.pending);
      },
    }),
  );
}

/**
 * Makes a control emit its status, without Angular then updating all its ancestors. To achieve
 * that, we set the control's parent to `null` just before Angular would go there. The app's
 * subscribers run earlier, and still see the parent.
 */
function withoutBubbling(control: AbstractControl, emit: () => void): void {
  const { parent } = control;
  let events = 0;
  let isLoose = false;
  const setLoose = (loose: boolean): void => {
    if (loose !== isLoose) control.setParent(loose ? null : parent);
    isLoose = loose;
  };
  // Detach the parent at our own status event, which is the first event. Any later event comes from
  // a subscriber that has changed the form, and that change must reach the parent.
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
