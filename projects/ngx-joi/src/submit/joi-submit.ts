import { untracked } from '@angular/core';
import type { AbstractControl } from '@angular/forms';
import { isObservable } from 'rxjs';
import type { HasOutput } from '../common/has-output';
import { asSent, clearOutdatedErrors, showServerErrors } from '../server/server-errors';
import { joiInput, validOutput } from '../queries/joi-value';
import { revalidate } from './revalidate';
import { settled, submitStateOf } from './submit-state';

/**
 * Submits a form, or one step of it: marks it touched, waits for its pending rules, and calls
 * `action` with `joiValue` and `joiInput` if it is valid. An HTTP 400 or 422 from the action goes to
 * `setServerErrors`; other failures are rethrown. While one call is under way, another does nothing.
 *
 * @param action May return a promise or an observable, which is awaited.
 * @returns Whether the action ran and succeeded.
 */
export async function joiSubmit<T>(
  control: AbstractControl & HasOutput<T>,
  action: (value: T, input: unknown) => unknown,
): Promise<boolean> {
  const state = submitStateOf(control);
  state.countAction();
  if (untracked(state.isUnderWay) || control.disabled) return false;
  let isOver = false;
  const end = (): void => {
    if (!isOver) untracked(() => state.isUnderWay.set(false));
    isOver = true;
  };
  try {
    untracked(() => {
      state.isUnderWay.set(true);
      clearOutdatedErrors(control);
      revalidate(control, 'joiSubmit');
      // Angular marks them by recursion.
      if (control.root.hasError('joi.depth')) control.markAsTouched();
      else control.markAllAsTouched();
      state.start();
    });
    if (control.pending) {
      await settled(control);
      // It has been reset meanwhile.
      if (control.untouched) return false;
    }
    return await untracked(() => send(control, action, end));
  } finally {
    end();
  }
}

/** Whether a `joiSubmit` on this control is under way. A template or `computed` tracks it. */
export function joiSubmitting(control: AbstractControl): boolean {
  return submitStateOf(control).isUnderWay();
}

/** Takes in an observable's outcome as it comes, so that a test which flushes it has it at once. */
function send<T>(
  control: AbstractControl,
  action: (value: T, input: unknown) => unknown,
  end: () => void,
): Promise<boolean> {
  return new Promise((resolve, reject) => {
    const refuse = (): void => {
      submitStateOf(control).fail();
      resolve(false);
    };
    const output = validOutput(control, 'joiSubmit');
    if (!output) return refuse();
    const sent = asSent(control);
    const conclude = async (failure?: { reason: unknown }): Promise<void> => {
      try {
        if (!failure) return resolve(true);
        const reason = failure.reason as Partial<Response> | undefined;
        if (reason?.status !== 400 && reason?.status !== 422) throw failure.reason;
        // A fetch response is known by its shape, as Jest's jsdom has no `Response`.
        const isResponse = typeof reason.text === 'function';
        const body = isResponse ? await reason.text?.().catch(() => null) : reason;
        showServerErrors(control, body, sent);
        refuse();
      } catch (error) {
        // eslint-disable-next-line @typescript-eslint/prefer-promise-reject-errors -- the app's own
        reject(error);
      } finally {
        end();
      }
    };
    follow(() => action(output.value as T, joiInput(control)), conclude);
  });
}

/** Runs an action, and tells how it has ended as soon as it has, but never within this call. */
function follow(act: () => unknown, onEnd: (failure?: { reason: unknown }) => unknown): void {
  let tell: typeof onEnd = (failure) => Promise.resolve(failure).then(onEnd);
  const complete = (): unknown => tell();
  const error = (reason: unknown): unknown => tell({ reason });
  try {
    const outcome = act();
    if (isObservable(outcome)) outcome.subscribe({ complete, error });
    else Promise.resolve(outcome).then(complete, error);
  } catch (reason) {
    error(reason);
  }
  tell = onEnd;
}
