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
 * It also keeps a screen reader from reading out every error. The focus is not moved after an
 * autosave, or if the user has started typing or has moved the focus. Must be called in an
 * injection context.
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
    // While a mouse button is down, we do not render new messages, because they could move the
    // button that is being clicked. This effect reruns when the click ends.
    if (!control || isPointerPressed(control)) return;
    // Read this signal only so that the effect reruns when a submit ends. That makes
    // `fixture.whenStable()` in an app's test wait until the submit's result is rendered.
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
 * Starts tracking where the focus goes after a failed submit. A microtask later, the focus has
 * moved, and we decide which errors a screen reader should announce.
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
    // We have just moved the focus ourselves, so restart the check for whether the user has moved
    // it. Otherwise our move would be mistaken for the user's, and a server error that arrives
    // later would not be focused.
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

  // Ignore a failed submit of the outer form that happened before this inner form was created. A
  // newly added row, for example, should start without visible errors.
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
  // The outer form moves the focus and announces the errors. Stop the inner form from doing the
  // same.
  const failure = state.failure();
  if (failure) failure.isRendered = true;
}

function hideErrorsOf(inner: AbstractControl): void {
  inner.markAsUntouched({ emitEvent: false });
  submitStateOf(inner).end();
}
