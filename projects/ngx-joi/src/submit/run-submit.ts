// The steps that `joiSubmit` and `save` share:
//
// 1. Wait for the control's earlier submit, if one is in progress (`SubmitQueue`).
// 2. If we were called from a subscriber such as `valueChanges`, let Angular finish its update.
// 3. Validate again. Unless the `quiet` option is set, mark the form as touched and submitted.
// 4. Wait for async validators.
// 5. If the form is valid, call the app's function that sends it, and wait for the result.
// 6. On an HTTP 400 or 422, show the server's errors. Rethrow any other failure.

import { untracked } from '@angular/core';
import type { AbstractControl } from '@angular/forms';
import { isInsideUpdate } from '../controls/emissions';
import { joiInput, validOutput } from '../queries/joi-value';
import { asSent, clearOutdatedErrors, showServerErrors, type Sent } from '../server/server-errors';
import { followAction, type ActionOutcome } from './follow-action';
import { revalidate } from './revalidate';
import { submitQueueOf, type Turn } from './submit-queue';
import { settled, submitOf, submitStateOf } from './submit-state';
import { UserActivity } from './user-activity';

export interface Submission {
  /**
   * The function that the app called, `joiSubmit` or `save`. It is named in any exception that we
   * throw.
   */
  readonly caller: string;
  readonly isQuiet: boolean;
  /** Sends the valid form. It may return a promise or an observable. */
  readonly action: (value: unknown, input: unknown) => unknown;
  /**
   * Extra callbacks that the `save` method of a `joiGroup` passes. `joiSubmit` does not use them.
   */
  readonly record?: {
    /** Whether there is nothing to save. If so, `action` is not called and the submit succeeds. */
    readonly hasNothingToSend: () => boolean;
    /** Called with the action's result, unless another record has been loaded meanwhile. */
    readonly onSuccess: (result: unknown) => void;
    /** Called with the action's error, unless another record has been loaded meanwhile. */
    readonly onFailure: (reason: unknown) => void;
  };
}

/** Resolves to whether the action ran and succeeded. */
export async function runSubmit(
  control: AbstractControl,
  submission: Submission,
): Promise<boolean> {
  const { isQuiet, record } = submission;
  if (!isQuiet) submitStateOf(control).countAction();
  const queue = submitQueueOf(control);
  // If this submit has to wait for an earlier submit, start watching for typing and focus changes
  // now. If the user carries on editing during the wait, a failure of this submit must not move the
  // focus.
  const sinceCall = !isQuiet && untracked(queue.isUnderWay) ? new UserActivity() : undefined;
  const run = (turn: Turn): Promise<boolean> =>
    new SubmitRun(control, submission, turn, sinceCall).run();
  try {
    return await queue.add({ isQuiet, isForRecord: !!record, run });
  } finally {
    sinceCall?.stop();
  }
}

class SubmitRun {
  constructor(
    private readonly control: AbstractControl,
    private readonly submission: Submission,
    private readonly turn: Turn,
    private readonly sinceCall: UserActivity | undefined,
  ) {}

  async run(): Promise<boolean> {
    const { control, submission, turn } = this;
    try {
      if (isInsideUpdate(control)) await Promise.resolve();
      if (control.disabled || turn.isAbandoned()) return false;

      untracked(() => this.prepare());
      if (control.pending) {
        await settled(control);
        const wasReset = !submission.isQuiet && control.untouched;
        if (wasReset || turn.isAbandoned()) return false;
      }
      return await untracked(() => this.send());
    } finally {
      turn.end();
    }
  }

  private prepare(): void {
    const { control, submission } = this;
    const state = submitStateOf(control);
    clearOutdatedErrors(control);
    revalidate(control, submission.caller);
    if (submission.isQuiet) {
      // An earlier autosave may have failed. If the form is valid now, forget that failure. But if
      // the user has clicked Save, leave the result of that click alone.
      if (!submitOf(control) && !control.invalid) state.clearFailure();
      return;
    }
    // If the form is nested too deeply (the `joi.depth` error), mark only this control as touched.
    // `markAllAsTouched` is recursive, and would overflow the stack.
    if (control.root.hasError('joi.depth')) control.markAsTouched();
    else control.markAllAsTouched();
    state.start();
  }

  private send(): Promise<boolean> | boolean {
    const { control, submission } = this;
    const output = validOutput(control, submission.caller);
    if (!output) {
      if (!submission.isQuiet) this.fail();
      return Promise.resolve(false);
    }
    if (submission.record?.hasNothingToSend()) return true;

    const sent = asSent(control);
    return new Promise((resolve, reject) => {
      const settle = (step: () => boolean): void => {
        try {
          resolve(untracked(step));
        } catch (error) {
          // eslint-disable-next-line @typescript-eslint/prefer-promise-reject-errors -- the app's own failure
          reject(error);
        } finally {
          this.turn.end();
        }
      };
      // Handle the result in a callback, because `await` would add a delay. This way the form is
      // normally updated in the same tick in which the request ends.
      const onEnd = (outcome: ActionOutcome): void => {
        if (outcome.succeeded) settle(() => this.succeed(outcome.result));
        else {
          readBodyOf(outcome.reason, (body) =>
            settle(() => this.refuse(outcome.reason, body, sent)),
          );
        }
      };
      followAction(() => submission.action(output.value, joiInput(control)), onEnd);
    });
  }

  private succeed(result: unknown): boolean {
    if (!this.turn.isAbandoned()) this.submission.record?.onSuccess(result);
    return true;
  }

  private refuse(reason: unknown, body: unknown, sent: Sent): boolean {
    if (!this.turn.isAbandoned()) this.submission.record?.onFailure(reason);
    if (!isValidationFailure(reason)) throw reason;
    if (this.turn.isAbandoned()) return false;
    showServerErrors(this.control, body, sent);
    this.fail();
    return false;
  }

  private fail(): void {
    const keepsFocus = this.submission.isQuiet || !!this.sinceCall?.hasMovedOn();
    submitStateOf(this.control).fail(keepsFocus);
  }
}

function isValidationFailure(reason: unknown): boolean {
  const status = (reason as Partial<Response> | undefined)?.status;
  return status === 400 || status === 422;
}

/**
 * Extracts the server's response from a failed request, and passes it to `onRead`. If `reason` is a
 * fetch `Response`, its body is read as text first. Anything else, such as an `HttpErrorResponse`,
 * is passed on unchanged.
 */
function readBodyOf(reason: unknown, onRead: (body: unknown) => void): void {
  const response = reason as Partial<Response>;
  // Check for a `text` method instead of using `instanceof Response`, because Jest's jsdom has no
  // `Response` class.
  if (!isValidationFailure(reason) || typeof response.text !== 'function') return onRead(reason);
  response.text().then(onRead, () => onRead(null));
}
