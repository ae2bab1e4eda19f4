import type { AbstractControl, ControlEvent, StatusChangeEvent } from '@angular/forms';
import type { Subject, Subscription } from 'rxjs';

// `control.events` is a read-only view of a Subject, and RxJS keeps that Subject in `source`. We
// use it to subscribe ahead of the app, and to count the app's subscribers. If `source` disappears,
// every control counts as subscribed to, which is slower but still correct.

function observersOf({ events }: AbstractControl): unknown[] | undefined {
  return (events.source as Subject<unknown> | undefined)?.observers;
}

/** Subscribes to `events` ahead of those who subscribed earlier. */
export function subscribeFirst(
  control: AbstractControl,
  listener: (event: ControlEvent) => void,
): Subscription {
  const subscription = control.events.subscribe(listener);
  const observers = observersOf(control);
  if (observers && observers.length > 1) observers.unshift(observers.pop());
  return subscription;
}

/**
 * Updates the status in an event. All subscribers get the same event object, so those after us see
 * the new status.
 */
export function correctStatus(event: StatusChangeEvent, { status }: AbstractControl): void {
  Object.assign(event, { status });
}

/**
 * Whether the app has subscribed to any of the control's observables.
 *
 * @param ours The number of our own subscriptions to `events`, which do not count.
 */
export function hasSubscribers(control: AbstractControl, ours: number): boolean {
  // A `FormControl`'s constructor runs its validators before `valueChanges` and `statusChanges`
  // exist.
  return (
    !!(control.valueChanges as Subject<unknown> | undefined)?.observed ||
    !!(control.statusChanges as Subject<unknown> | undefined)?.observed ||
    (observersOf(control)?.length ?? Infinity) > ours
  );
}
