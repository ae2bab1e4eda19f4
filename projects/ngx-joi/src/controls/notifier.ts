import { signal, untracked, type WritableSignal } from '@angular/core';

/** A signal without a value, for state that is kept elsewhere. It costs nothing until it is read. */
export class Notifier {
  /** Told of all that this one is. */
  wider: Notifier | undefined;
  private count: WritableSignal<number> | undefined;

  track(): void {
    (this.count ??= signal(0))();
  }

  /** Safe to call from anywhere, a template included. */
  notify(): void {
    const { count } = this;
    if (count) untracked(() => count.update((value) => value + 1));
    this.wider?.notify();
  }
}
