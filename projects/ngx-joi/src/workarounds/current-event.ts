/**
 * Returns `window.event`, the DOM event that is being dispatched.
 *
 * A submit clears the general server error of the previous submit. But Angular reports a submit only
 * after the app's handler has run, and that handler may have set a new error. Without our directives,
 * comparing events is the only way to tell the two errors apart.
 *
 * `window.event` is undefined inside a shadow root, so there the new error is cleared too.
 */
export function currentEvent(): unknown {
  return (globalThis as { event?: unknown }).event;
}
