// The steps that `joiSubmit` and `save` share:
//
// 1. Wait for the control's earlier submit, if one is under way (`SubmitQueue`).
// 2. If a subscriber has called us in the middle of an update, let Angular finish that update.
// 3. Validate again. Unless the submit is quiet, mark the form as touched and submitted.
// 4. Wait for async rules.
// 5. If the form is valid, call the action and wait for it.
// 6. On a 400 or 422, show the server's errors. Rethrow any other failure.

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
  /** The name of the public function, for error messages. */
  readonly caller: string;
  readonly isQuiet: boolean;
  /** Sends the valid form. It may return a promise or an observable. */
  readonly action: (value: unknown, input: unknown) => unknown;
  /** What `save` adds. Such a submit belongs to the loaded record. */
  readonly record?: {
    /** Whether the action can be skipped, which counts as a success. */
    readonly hasNothingToSend: () => boolean;
    /** Called with the action's result, unless another record has been loaded meanwhile. */
    readonly onSuccess: (result: unknown) => void;
  };
}

/** Resolves to whether the action ran and succeeded. */
export function runSubmit(control: AbstractControl, submission: Submission): Promise<boolean> {
  const { isQuiet, record } = submission;
  if (!isQuiet) submitStateOf(control).countAction();
  const queue = submitQueueOf(control);
  // If this submit has to wait, the user may be typing elsewhere by the time it fails.
  const sinceCall = !isQuiet && untracked(queue.isUnderWay) ? new UserActivity() : undefined;
  const run = (turn: Turn): Promise<boolean> =>
    new SubmitRun(control, submission, turn, sinceCall).run();
  return queue.add({ isQuiet, isForRecord: !!record, run }).finally(() => sinceCall?.stop());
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
      // The failure of an earlier quiet submit ends with its server errors.
      if (!submitOf(control) && !control.invalid) state.clearFailure();
      return;
    }
    // `markAllAsTouched` is recursive, and would overflow the stack in a form past the depth limit.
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
      followAction(
        () => submission.action(output.value, joiInput(control)),
        // Under zone.js, `resolve(promise)` would handle a rejection too late, and it would be reported.
        (outcome) => void this.conclude(outcome, sent).then(resolve, reject),
      );
    });
  }

  /** Has no `await` on the usual paths, so that the form is up to date as soon as the action has ended. */
  private async conclude(outcome: ActionOutcome, sent: Sent): Promise<boolean> {
    const { control, submission, turn } = this;
    try {
      if (outcome.succeeded) {
        if (!turn.isAbandoned()) untracked(() => submission.record?.onSuccess(outcome.result));
        return true;
      }

      const reason = outcome.reason as Partial<Response> | undefined;
      if (reason?.status !== 400 && reason?.status !== 422) throw outcome.reason;
      // A fetch `Response` is recognised by its shape, because Jest's jsdom has no such class.
      const body =
        typeof reason.text === 'function' ? await reason.text().catch(() => null) : reason;
      if (!turn.isAbandoned()) {
        showServerErrors(control, body, sent);
        this.fail();
      }
      return false;
    } finally {
      turn.end();
    }
  }

  private fail(): void {
    const keepsFocus = this.submission.isQuiet || !!this.sinceCall?.hasMovedOn();
    submitStateOf(this.control).fail(keepsFocus);
  }
}
