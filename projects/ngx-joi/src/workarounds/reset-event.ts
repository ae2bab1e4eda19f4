import { FormResetEvent, type AbstractControl } from '@angular/forms';
import type { Subject } from 'rxjs';

/**
 * Emits the `FormResetEvent` that ends Angular's `reset()`. Angular emits it only from that method,
 * which has no hook between resetting the children and validating the parent. `load` needs a step
 * there, so it resets the children itself, and emits the event through the Subject behind `events`.
 */
export function emitResetEvent(control: AbstractControl): void {
  const subject = control.events.source as Subject<FormResetEvent> | undefined;
  subject?.next(new FormResetEvent(control));
}
