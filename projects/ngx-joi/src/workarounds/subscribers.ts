import type { AbstractControl, ControlEvent, StatusChangeEvent } from '@angular/forms';
import type { Subject, Subscription } from 'rxjs';

// Returns the subscribers of `control.events`. We need the list to put our subscriber first, and to
// skip work when the app has not subscribed.
//
// RxJS keeps the list on the Subject in `events.source`. If a future RxJS removes `source`, we
// assume that every control has subscribers, which is slower but still correct.

function observersOf({ events }: AbstractControl): unknown[] | undefined {
  return (events.source as Subject<unknown> | undefined)?.observers;
}

/** Subscribes to `control.events` so that `listener` is called before all existing subscribers. */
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
 * Overwrites the status in a `StatusChangeEvent` with the control's current status. All subscribers
 * get the same event object, so the subscribers that run after ours see the corrected status.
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
  // `valueChanges` and `statusChanges` may be undefined here, because a `FormControl`'s constructor
  // runs the validators before it creates them.
  return (
    !!(control.valueChanges as Subject<unknown> | undefined)?.observed ||
    !!(control.statusChanges as Subject<unknown> | undefined)?.observed ||
    (observersOf(control)?.length ?? Infinity) > ours
  );
}
