/** A function that has `task` run in a microtask, once however often it is called until then. */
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
