import type { AbstractControlDirective } from '@angular/forms';

/**
 * Sets a form directive's `submitted` back to false. Material shows all errors while it is true, even
 * if the app submitted only one step. The public way, `resetForm()`, would also clear the values.
 *
 * If Angular stops allowing this, Material shows the errors of later steps too early.
 */
export function unsubmit(directive: AbstractControlDirective): void {
  if ('submitted' in directive) Reflect.set(directive, 'submitted', false);
}
