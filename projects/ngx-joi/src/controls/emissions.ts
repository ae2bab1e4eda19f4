import type { AbstractControl } from '@angular/forms';
import { take } from 'rxjs';
import { remember } from '../common/collections';

/**
 * For each form, the controls that are emitting right now, each with its number of nested
 * emissions.
 */
const emitting = new WeakMap<AbstractControl, Map<AbstractControl, number>>();

/**
 * Whether the caller runs inside a subscriber of one of the form's controls. Angular is then in the
 * middle of an update: it may still have to write other controls, and to validate their ancestors.
 */
export function isInsideUpdate(control: AbstractControl): boolean {
  return !!emitting.get(control.root)?.size;
}

/**
 * Marks the control as emitting until all its subscribers have run. Call this when the control
 * begins to emit a new value.
 *
 * To detect the end, we subscribe to `statusChanges`, which Angular emits last. Our subscription is
 * the newest, so it is called after all the app's subscribers.
 */
export function noteEmissionStart(control: AbstractControl): void {
  const depths = remember(emitting, control.root, () => new Map<AbstractControl, number>());
  // A subscriber may set the control again, so one emission can start inside another.
  const depth = depths.get(control) ?? 0;
  depths.set(control, depth + 1);
  if (depth) return;

  const onEnd = (): void => {
    const remaining = (depths.get(control) ?? 1) - 1;
    if (remaining) {
      depths.set(control, remaining);
      return;
    }
    depths.delete(control);
    subscription.unsubscribe();
  };
  const subscription = control.valueChanges.subscribe(() => {
    control.statusChanges.pipe(take(1)).subscribe(onEnd);
  });
}
