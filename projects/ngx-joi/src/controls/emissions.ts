import type { AbstractControl } from '@angular/forms';
import { take } from 'rxjs';
import { remember } from '../common/collections';

/** For each root control, the controls in it whose subscribers are running now. */
const emitting = new WeakMap<AbstractControl, Map<AbstractControl, number>>();

/**
 * Whether the caller runs inside a subscriber of one of the form's controls. Angular is then in the
 * middle of an update: it may still have to write other controls, and to validate their ancestors.
 */
export function isInsideUpdate(control: AbstractControl): boolean {
  return !!emitting.get(control.root)?.size;
}

/**
 * Records that the control's subscribers are running, until they have all finished. Call this when
 * the control begins to emit a new value.
 *
 * Angular emits `events`, then `valueChanges`, then `statusChanges`. A subscription that is made
 * now is called after the app's subscriptions, so ours to `statusChanges` marks the end.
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
