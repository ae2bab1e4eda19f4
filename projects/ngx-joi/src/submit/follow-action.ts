import { isObservable, type Observable } from 'rxjs';

/** How an action has ended. An observable's result is the last value that it emitted. */
export type ActionOutcome =
  | { readonly succeeded: true; readonly result: unknown }
  | { readonly succeeded: false; readonly reason: unknown };

/**
 * Runs an action that may return a promise or an observable, and calls `onEnd` as soon as it ends.
 * So a test that flushes an HTTP request sees the result at once. An action that ends during this
 * call is reported in a microtask instead, so that two handlers of one click submit only once.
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
  // Runs after the app's own `finalize`. If that resets a field, it must not clear the server's errors.
  subscription.add(() => report(outcome));
}
