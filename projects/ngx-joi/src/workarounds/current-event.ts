/**
 * Returns `window.event`, the DOM event that is being dispatched. We use it to tell whether a
 * server error was set during the current `submit` event.
 *
 * A submit should clear the form's old server error. But Angular tells us about a submit only after
 * the app's handler has run, and the handler may have set a new error that must stay. In a form
 * without our directives, only the DOM event tells the two errors apart.
 *
 * Inside a shadow root `window.event` is undefined, so the new error is cleared too.
 */
export function currentEvent(): unknown {
  return (globalThis as { event?: unknown }).event;
}
