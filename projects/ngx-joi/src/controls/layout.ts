import { computed, signal, untracked, type WritableSignal } from '@angular/core';

/** Tells a counter's readers to look again. Safe to call from anywhere, a template included. */
export function bump(counter: WritableSignal<number>): void {
  untracked(() => counter.update((count) => count + 1));
}

const changes = /* @__PURE__ */ signal(0);

/**
 * Changes when controls may have moved, or been bound to other elements, in any form. Angular has no
 * event for that. It is a `computed` so that a burst of changes wakes its many readers only once.
 */
export const layout = /* @__PURE__ */ computed(() => changes());

export function layoutChanged(): void {
  bump(changes);
}
