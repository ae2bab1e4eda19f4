import { FormResetEvent, type AbstractControl } from '@angular/forms';
import type { Subject } from 'rxjs';

/**
 * Emits a `FormResetEvent` on a control, as Angular's `reset()` does. The `load()` method of a
 * `joiGroup` needs this because it resets the controls step by step instead of calling `reset()`.
 * Angular has no public way to emit the event, so we use the Subject behind `control.events`.
 */
export function emitResetEvent(control: AbstractControl): void {
  const subject = control.events.source as Subject<FormResetEvent> | undefined;
  subject?.next(new FormResetEvent(control));
}
