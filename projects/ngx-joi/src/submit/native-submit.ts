// Handles a form's `submit` event, so that an app which never calls `joiSubmit` still gets its
// errors shown. Angular reports that event only after the app's own handler has run, so:
//
// 1. Before the handler, `beginNativeSubmit` takes a checkpoint.
// 2. The handler runs. It may call `joiSubmit`, for example on one step of the form, or reset the form.
// 3. If it did neither, `finishNativeSubmit` marks the whole form as submitted, waits for pending
//    validators, and records a failure if the form is invalid.

import { untracked } from '@angular/core';
import type { AbstractControl, AbstractControlDirective } from '@angular/forms';
import { unsubmit } from '../workarounds/unsubmit';
import { submitQueueOf } from './submit-queue';
import { settled, submitStateOf, type Checkpoint } from './submit-state';

/** For each form whose `submit` event is being dispatched, the checkpoint from before the app's handler. */
const checkpoints = /* @__PURE__ */ new WeakMap<AbstractControl, Checkpoint>();

/** For each form, the directives that Angular has marked as submitted. */
const submittedDirectives = /* @__PURE__ */ new WeakMap<
  AbstractControl,
  readonly AbstractControlDirective[]
>();

/**
 * Call this before the app's submit handler runs.
 *
 * @param beforeClick A checkpoint from before the click on the submit button, if there was one.
 * The button's click handler then counts as a part of the submit handler.
 */
export function beginNativeSubmit(form: AbstractControl, beforeClick?: Checkpoint): void {
  checkpoints.set(form, beforeClick ?? submitStateOf(form).checkpoint());
}

/**
 * Call this on Angular's `FormSubmittedEvent`.
 *
 * @param directives The directives that bind the form to the page, such as its `FormGroupDirective`.
 */
export async function finishNativeSubmit(
  form: AbstractControl,
  directives: readonly AbstractControlDirective[],
): Promise<void> {
  const state = submitStateOf(form);
  const isHandledByApp = checkpoints.get(form)?.hasSubmitOrResetSince() ?? false;
  checkpoints.delete(form);
  submittedDirectives.set(form, directives);

  // The app submitted one step only, or reset the form. The form as a whole is not submitted.
  if (isHandledByApp && !untracked(state.submitted)) directives.forEach(unsubmit);
  if (isHandledByApp || untracked(submitQueueOf(form).isUnderWay)) return;

  state.start();
  const submittedValue: unknown = form.value;
  const checkpoint = state.checkpoint();
  if (form.pending) await settled(form);
  const isOutdated = !Object.is(form.value, submittedValue) || checkpoint.hasSubmitOrResetSince();
  if (form.invalid && !isOutdated) state.fail();
}

/** Marks a form as submitted if its `submit` event came before any of our directives was on the page. */
export function adoptEarlierSubmit(form: AbstractControl): void {
  const state = submitStateOf(form);
  if (!state.hasEverBeenSubmittedOrReset) state.start();
}

/** Makes a form count as not submitted, for our messages and for a UI kit that reads the form's directive. */
export function forgetSubmit(form: AbstractControl): void {
  submitStateOf(form).end();
  submittedDirectives.get(form)?.forEach(unsubmit);
  submittedDirectives.delete(form);
}
