import type { AbstractControl } from '@angular/forms';
import type { HasOutput } from '../common/has-output';
import { runSubmit } from './run-submit';
import { submitQueueOf } from './submit-queue';

/** The options of {@link joiSubmit} and of a `joiGroup`'s `save`. */
export interface JoiSubmitOptions {
  /**
   * Set this to true for an autosave. The submit then does not mark controls as touched, reveal
   * client-side errors or move the focus. A server's errors are still shown. If an earlier request
   * is still running, the autosave waits for it and then sends the latest value.
   */
  quiet?: boolean;
}

/**
 * Submits a form, or one step of a form. It marks every control as touched, waits for async rules,
 * and calls `action` if the control is valid. If the action fails with an HTTP 400 or 422, the
 * server's errors appear on their controls. Any other failure is rethrown.
 *
 * @param control The control that has `joiValidator`, or any control inside it.
 * @param action Sends the form. It gets the control's {@link joiValue} and {@link joiInput}, and may
 * return a promise or an observable, which has to complete.
 * @param options Pass `{ quiet: true }` for an autosave.
 * @returns Whether the action ran and succeeded. If you submit again while a submit is in progress,
 * as with a double click, the second call resolves to `false`.
 *
 * @example
 * ```ts
 * import type { HttpClient } from '@angular/common/http';
 * import type { FormGroup } from '@angular/forms';
 * import { joiSubmit } from 'ngx-joi';
 *
 * async function signUp(form: FormGroup, http: HttpClient) {
 *   const succeeded = await joiSubmit(form, (_value, input) => http.post('/api/users', input));
 *   if (succeeded) form.reset();
 * }
 * ```
 */
export function joiSubmit<T>(
  control: AbstractControl & HasOutput<T>,
  action: (value: T, input: unknown) => unknown,
  options?: JoiSubmitOptions,
): Promise<boolean> {
  return runSubmit(control, {
    caller: 'joiSubmit',
    isQuiet: !!options?.quiet,
    action: (value, input) => action(value as T, input),
  });
}

/**
 * Whether a {@link joiSubmit} or a `save` of this control is under way. An autosave counts too. A
 * template or `computed` that calls it is updated when the answer changes.
 *
 * @param control The control that was passed to `joiSubmit`, or whose `save` was called.
 * @returns `true` from the call until the action has ended.
 *
 * @example
 * ```ts
 * import { computed } from '@angular/core';
 * import type { FormGroup } from '@angular/forms';
 * import { joiSubmitting } from 'ngx-joi';
 *
 * const buttonText = (form: FormGroup) => computed(() => (joiSubmitting(form) ? 'Saving…' : 'Save'));
 * ```
 */
export function joiSubmitting(control: AbstractControl): boolean {
  return submitQueueOf(control).isUnderWay();
}
