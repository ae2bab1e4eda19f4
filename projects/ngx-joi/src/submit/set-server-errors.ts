import { untracked } from '@angular/core';
import type { AbstractControl } from '@angular/forms';
import { showServerErrors } from '../server/server-errors';
import { submitOf, submitStateOf } from './submit-state';

/**
 * Shows a server's validation errors on the controls that they name, and removes the server's earlier
 * errors. `joiSubmit` does this by itself for an HTTP 400 or 422.
 *
 * A field's error stays until the field's value changes or the form is reset. An error that names no
 * control goes on `host`, and stays until the next edit or submit. If the form has been submitted,
 * that submit now counts as failed, so `joiForm` moves the focus to the error.
 *
 * @param host The control where the server's paths start. This is usually the whole form.
 * @param response An `HttpErrorResponse` or its body. A body of unknown shape gives one general message.
 *
 * @example
 * ```ts
 * import type { FormGroup } from '@angular/forms';
 * import { setServerErrors } from 'ngx-joi';
 *
 * function showEmailIsTaken(form: FormGroup) {
 *   setServerErrors(form, { errors: { email: ['This email is taken'] } });
 * }
 * ```
 */
export function setServerErrors(host: AbstractControl, response: unknown): void {
  untracked(() => {
    showServerErrors(host, response);
    if (host.invalid && submitOf(host)) submitStateOf(host).fail();
  });
}
