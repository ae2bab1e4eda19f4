/**
 * Returns the DOM event that the browser is dispatching right now.
 *
 * A submit clears the form's old server errors, but not an error that the app has set during that
 * same `submit` event. We compare events to tell the two apart.
 *
 * Known limit: inside a shadow root, `window.event` is undefined, so both kinds are cleared.
 */
export function currentEvent(): unknown {
  return (globalThis as { event?: unknown }).event;
}
