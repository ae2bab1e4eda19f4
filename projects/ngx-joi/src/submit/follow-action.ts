import { isObservable, type Observable } from 'rxjs';

/**
 * The result or error of the function that the app passed to `joiSubmit` or `save`. For an
 * observable, the result is the last value that it emitted.
 */
export type ActionOutcome =
  | { readonly succeeded: true; readonly result: unknown }
  | { readonly succeeded: false; readonly reason: unknown };

/**
 * Runs the app's submit function, which may return a promise or an observable, and calls `onEnd` as
 * soon as it finishes. A test that flushes an HTTP request therefore sees the result at once.
 *
 * If the function finishes synchronously, `onEnd` is delayed by a microtask. This keeps the submit
 * in progress, so that a second handler of the same click cannot submit the form again.
 */
export function followAction(action: () => unknown, onEnd: (outcome: ActionOutcome) => void): void {
  let hasReturned = false;
  const report = (outcome: ActionOutcome): void => {
    if (hasReturned) onEnd(outcome);
    else void Promise.resolve(outcome).then(onEnd);
  };

  try {
    const returned = action();
    if (isObservable(returned)) followObservable(returned, report);
    else {
      Promise.resolve(returned).then(
        (result) => report({ succeeded: true, result }),
        (reason) => report({ succeeded: false, reason }),
      );
    }
  } catch (reason) {
    report({ succeeded: false, reason });
  }
  hasReturned = true;
}

function followObservable(
  source: Observable<unknown>,
  report: (outcome: ActionOutcome) => void,
): void {
  let outcome: ActionOutcome = { succeeded: true, result: undefined };
  const subscription = source.subscribe({
    next: (result) => (outcome = { succeeded: true, result }),
    error: (reason: unknown) => (outcome = { succeeded: false, reason }),
  });
  // Report the result on teardown, which comes after the app's own `finalize` operator. If we
  // showed the server's errors earlier, a `finalize` that resets a field would clear them.
  subscription.add(() => report(outcome));
}
