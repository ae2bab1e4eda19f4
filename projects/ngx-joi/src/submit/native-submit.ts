// Handles a form's `submit` event, so that errors are shown even if the app never calls
// `joiSubmit`. Angular reports the event only after the app's own handler has run, so:
//
// 1. Before the handler, `beginNativeSubmit` notes how many submits and resets the form has had.
// 2. The handler runs. It may call `joiSubmit`, for example on one wizard step, or reset the form.
// 3. If the handler did neither, `finishNativeSubmit` marks the whole form as submitted, waits for
//    pending validators, and records a failure if the form is invalid.

import { untracked } from '@angular/core';
import type { AbstractControl, AbstractControlDirective } from '@angular/forms';
import { unsubmit } from '../workarounds/unsubmit';
import { submitQueueOf } from './submit-queue';
import { settled, submitStateOf, type Checkpoint } from './submit-state';

/**
 * The state of each form just before the app's `submit` handler ran. We compare with it afterwards,
 * to see whether the handler has called `joiSubmit` or reset the form.
 */
const checkpoints = /* @__PURE__ */ new WeakMap<AbstractControl, Checkpoint>();

/** For each form, the directives that Angular has marked as submitted. */
const submittedDirectives = /* @__PURE__ */ new WeakMap<
  AbstractControl,
  readonly AbstractControlDirective[]
>();

/**
 * Call this just before the app's `submit` handler runs. It takes a checkpoint, so that
 * `finishNativeSubmit` can tell whether the handler called `joiSubmit` or reset the form.
 *
 * @param beforeClick An earlier checkpoint to use instead, taken before the submit button's click
 * handler ran. The app may call `joiSubmit` from that handler too.
 */
export function beginNativeSubmit(form: AbstractControl, beforeClick?: Checkpoint): void {
  checkpoints.set(form, beforeClick ?? submitStateOf(form).checkpoint());
}

/**
 * Marks the form as submitted, and records a failure if it is invalid. Does neither if the app's
 * handler has called `joiSubmit` or reset the form. Call this on Angular's `FormSubmittedEvent`.
 *
 * @param directives The directives that bind the form to the page, such as its
 * `FormGroupDirective`.
 */
export async function finishNativeSubmit(
  form: AbstractControl,
  directives: readonly AbstractControlDirective[],
): Promise<void> {
  const state = submitStateOf(form);
  const isHandledByApp = checkpoints.get(form)?.hasSubmitOrResetSince() ?? false;
  checkpoints.delete(form);
  submittedDirectives.set(form, directives);

  // If the app's handler submitted only one wizard step, or reset the form, undo the `submitted`
  // flag that Angular has just set on the whole form.
  if (isHandledByApp && !untracked(state.submitted)) directives.forEach(unsubmit);
  if (isHandledByApp || untracked(submitQueueOf(form).isUnderWay)) return;

  state.start();
  const submittedValue: unknown = form.value;
  const checkpoint = state.checkpoint();
  if (form.pending) await settled(form);
  const isOutdated = !Object.is(form.value, submittedValue) || checkpoint.hasSubmitOrResetSince();
  if (form.invalid && !isOutdated) state.fail();
}

/**
 * Marks a form as submitted if we missed its `submit` event. That happens when the user submits the
 * form before any ngx-joi directive has been rendered in it.
 */
export function adoptEarlierSubmit(form: AbstractControl): void {
  const state = submitStateOf(form);
  if (!state.hasEverBeenSubmittedOrReset) state.start();
}

/**
 * Marks a form as not submitted. This clears both our own state and the `submitted` flag of the
 * form's directive, which UI kits such as Material read.
 */
export function forgetSubmit(form: AbstractControl): void {
  submitStateOf(form).end();
  submittedDirectives.get(form)?.forEach(unsubmit);
  submittedDirectives.delete(form);
}
