/**
 * Returns `window.event`, the DOM event that the browser is dispatching right now.
 *
 * We use it to recognise a server error that the app's `submit` handler has just set. A submit
 * clears the form's old server errors, but must keep such a new error.
 *
 * Inside a shadow root `window.event` is undefined, so the new error is cleared there too.
 */
export function currentEvent(): unknown {
  return (globalThis as { event?: unknown }).event;
}
