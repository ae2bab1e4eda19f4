import type { AbstractControlDirective } from '@angular/forms';

/**
 * Sets a form directive's `submitted` flag back to false. Material shows all errors while the flag
 * is true, even if the app submitted only one wizard step. The public way to clear it,
 * `resetForm()`, would also clear the values.
 *
 * If a future Angular makes the flag unwritable, Material will show the errors of later steps too
 * early.
 */
export function unsubmit(directive: AbstractControlDirective): void {
  if ('submitted' in directive) Reflect.set(directive, 'submitted', false);
}
