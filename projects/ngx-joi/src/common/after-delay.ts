/**
 * Like `setTimeout`, but `fakeAsync` does not see the timer. A real `setTimeout` that is still
 * pending would fail the app's tests. Use this only for work that no test needs to wait for.
 */
export function afterDelay(milliseconds: number, callback: () => void): void {
  // Older versions of jsdom lack `AbortSignal.timeout`.
  if (typeof AbortSignal.timeout !== 'function') return callback();
  AbortSignal.timeout(milliseconds).addEventListener('abort', callback);
}
