/**
 * Returns `window.event`, the DOM event that is being dispatched.
 *
 * Each submit clears the form-level server error of the previous submit. But Angular reports a
 * submit only after the app's handler has run, and that handler may already have set a new error.
 * We keep the new error by noticing that it was set during the same DOM event. In a form without
 * our directives, there is no other way to tell.
 *
 * `window.event` is undefined inside a shadow root, so there the new error is cleared along with
 * the old.
 */
export function currentEvent(): unknown {
  return (globalThis as { event?: unknown }).event;
}
