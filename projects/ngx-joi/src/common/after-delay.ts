/**
 * Like `setTimeout`, but invisible to `fakeAsync`, which would fail an app's test for a timer that is
 * left over. Use it only for work that no test needs to wait for.
 */
export function afterDelay(milliseconds: number, callback: () => void): void {
  // Older versions of jsdom lack `AbortSignal.timeout`.
  if (typeof AbortSignal.timeout !== 'function') return callback();
  AbortSignal.timeout(milliseconds).addEventListener('abort', callback);
}
