/**
 * Returns a function that schedules `task` for a microtask. Several calls before then run it only
 * once.
 */
export function coalesced(task: () => void): () => void {
  let isQueued = false;
  return () => {
    if (isQueued) return;
    isQueued = true;
    queueMicrotask(() => {
      isQueued = false;
      task();
    });
  };
}
