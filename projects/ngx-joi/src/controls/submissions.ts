import type { AbstractControl } from '@angular/forms';
import { Subject } from 'rxjs';

/** How each `joiSubmit` goes, for the directives to hear: it need not come from a submit event. */
export const submissions = /* @__PURE__ */ new Subject<{
  host: AbstractControl;
  stage: 'started' | 'failed';
}>();

/** Resolves once the control is not pending. */
export async function settled(control: AbstractControl): Promise<void> {
  // Angular emits nothing when async validators finish that were started with `emitEvent: false`,
  // as they are whenever a field is rendered. So the status is polled as well.
  while (control.pending) {
    await new Promise<void>((resolve) => {
      const look = (): void => {
        clearTimeout(timer);
        subscription.unsubscribe();
        resolve();
      };
      const timer = setTimeout(look, 50);
      const subscription = control.events.subscribe(look);
    });
  }
}

/**
 * Angular reports a submit only after the app's handler has run. This tells whether something, a
 * reset for instance, was done by that very handler and so comes after the submit.
 */
export class SubmitEventMark {
  private event: unknown;

  mark(): void {
    this.event = currentEvent();
  }

  get isCurrent(): boolean {
    return !!this.event && this.event === currentEvent();
  }
}

function currentEvent(): unknown {
  return (globalThis as { event?: unknown }).event;
}
