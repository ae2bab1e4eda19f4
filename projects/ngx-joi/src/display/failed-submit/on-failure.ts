import { afterNextRender, effect, ElementRef, inject, Injector, untracked } from '@angular/core';
import { NgControl, type AbstractControl } from '@angular/forms';
import { remember } from '../../common/collections';
import { submitQueueOf } from '../../submit/submit-queue';
import { failureOf, submitOf, submitStateOf, type Failure } from '../../submit/submit-state';
import { focusedElement } from '../../submit/user-activity';
import { SETTINGS } from '../config/provide-joi';
import { ControlLink } from '../fields/control-link';
import { viewOf } from '../fields/control-view';
import { isPointerPressed } from '../fields/pointer-press';
import { announceUnspokenErrors, muteMessages, repeatFocusedError } from './speech';

/**
 * Records what happened to the focus after one failed submit. Every `joiForm` and
 * `<joi-error-summary>` that reacts to the submit shares this object.
 */
interface FocusOutcome {
  readonly focusedBefore: Element | undefined;
  isFocusOnError: boolean;
}

const outcomes = /* @__PURE__ */ new WeakMap<Failure, FocusOutcome>();

/**
 * Calls `moveFocus` after each failed submit of a form, once the error messages have been rendered.
 * The call is skipped for an autosave, or if the user has gone on to type or focus elsewhere.
 * Afterwards, this mutes or announces messages so that a screen reader does not read out every
 * error. Must be called in an injection context.
 *
 * @param moveFocus Tries to focus an error, and returns whether it succeeded.
 */
export function onFailure(
  form: () => AbstractControl | undefined,
  moveFocus: (failure: Failure) => boolean,
): void {
  const injector = inject(Injector);
  const afterRender = (callback: () => void): void => {
    untracked(() => afterNextRender(callback, { injector }));
  };

  let lastFailure: Failure | undefined;
  let lastSubmit: object | undefined;
  effect(() => {
    const control = form();
    // New messages are held back while a mouse button is down, so there is nothing to focus yet.
    // This effect reruns when the button is released.
    if (!control || isPointerPressed(control)) return;
    // Read this signal only so that the effect reruns when a submit ends. That schedules a render,
    // which `fixture.whenStable()` in the app's tests then waits for.
    submitQueueOf(control).isUnderWay();

    // While a submit waits for an async validator, the other fields already show their errors. Mute
    // those messages, so that a screen reader does not read them all out before the submit fails.
    const submit = submitOf(control);
    if (submit && submit !== lastSubmit && control.pending) {
      afterRender(() => muteMessages(control));
    }
    lastSubmit = submit;

    const failure = failureOf(control);
    if (!failure || failure === lastFailure || failure.isRendered) return;
    lastFailure = failure;
    afterRender(() => {
      failure.isRendered = true;
      const outcome = remember(outcomes, failure, () => startOutcome(failure, injector));
      if (!failure.keepsFocus && moveFocus(failure)) outcome.isFocusOnError = true;
    });
  });
}

/**
 * Records which element has the focus, and queues a microtask that decides what a screen reader
 * says. The microtask runs after every `joiForm` and summary has had the chance to move the focus.
 */
function startOutcome({ submitted }: Failure, injector: Injector): FocusOutcome {
  const outcome: FocusOutcome = { focusedBefore: focusedElement(), isFocusOnError: false };
  const settings = injector.get(SETTINGS);
  const document = injector.get<ElementRef<Node>>(ElementRef).nativeElement
    .ownerDocument as Document;

  queueMicrotask(() => {
    if (!outcome.isFocusOnError) return announceUnspokenErrors(submitted, settings, document);

    muteMessages(submitted.root);
    const focused = focusedElement();
    if (focused && focused === outcome.focusedBefore) repeatFocusedError(submitted.root, focused);
    // Restart the detection of user activity, because we have just moved the focus ourselves.
    // Otherwise a later server error would not get the focus, as if the user had moved to another
    // field.
    submitStateOf(submitted).watchUser();
  });
  return outcome;
}

/**
 * Makes a form inside a custom control follow the outer form. The inner form shows its errors when
 * the outer form's submit fails, and hides them when the outer form is reset. Must be called in an
 * injection context.
 */
export function followOuterSubmits(form: () => AbstractControl | undefined): void {
  const directive = inject(NgControl, { skipSelf: true, optional: true });
  if (!directive) return;
  const link = new ControlLink(() => directive.control);

  // If the outer form's submit failed before this inner form was created, as for a newly added row,
  // treat that failure as already handled. The new form then starts without visible errors.
  const { control } = directive;
  const isCreatedLater = control && viewOf(control).fields.length > 0;
  let followed = isCreatedLater ? untracked(() => failureOf(control)) : undefined;

  effect(() => {
    const inner = form();
    const outer = link.read();
    if (!inner || !outer || inner.root === outer.root) return;
    const failure = submitOf(outer) && (failureOf(outer) ?? followed);
    if (failure === followed) return;
    followed = failure;
    untracked(() => (failure ? showErrorsOf(inner) : hideErrorsOf(inner)));
  });
}

function showErrorsOf(inner: AbstractControl): void {
  const state = submitStateOf(inner);
  inner.markAllAsTouched();
  state.start();
  state.fail();
  // Mark the inner form's failure as rendered, so that `onFailure` skips it. The outer form already
  // moves the focus and handles the screen reader.
  const failure = state.failure();
  if (failure) failure.isRendered = true;
}

function hideErrorsOf(inner: AbstractControl): void {
  inner.markAsUntouched({ emitEvent: false });
  submitStateOf(inner).end();
}
