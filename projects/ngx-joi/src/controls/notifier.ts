import { signal, untracked, type WritableSignal } from '@angular/core';

/**
 * Lets effects and templates depend on state that is not in a signal. Readers call `track()`, and
 * writers call `notify()`. The signal inside is made only when it is first tracked.
 */
export class Notifier {
  /** Another notifier that is notified whenever this one is. */
  wider: Notifier | undefined;
  private count: WritableSignal<number> | undefined;

  track(): void {
    (this.count ??= signal(0))();
  }

  /**
   * Reruns the effects and templates that have called `track()`. It is safe to call `notify()`
   * inside a template or a `computed`, where Angular normally forbids writing a signal.
   */
  notify(): void {
    const { count } = this;
    if (count) untracked(() => count.update((value) => value + 1));
    this.wider?.notify();
  }
}
