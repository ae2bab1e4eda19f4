import { FormResetEvent, type AbstractControl } from '@angular/forms';
import type { Subject } from 'rxjs';

/**
 * Emits a `FormResetEvent` on a control, as Angular's `reset()` does. Our `load` cannot call
 * `reset()`, because it has work to do between resetting the children and validating the parent.
 * Angular has no public way to emit the event, so we use the Subject behind `control.events`.
 */
export function emitResetEvent(control: AbstractControl): void {
  const subject = control.events.source as Subject<FormResetEvent> | undefined;
  subject?.next(new FormResetEvent(control));
}
