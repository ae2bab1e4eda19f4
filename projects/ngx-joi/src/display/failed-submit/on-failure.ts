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

/** The joint result of all the `joiForm` directives and summaries that react to one failure. */
interface FocusOutcome {
  readonly focusedBefore: Element | undefined;
  isFocusOnError: boolean;
}

const outcomes = /* @__PURE__ */ new WeakMap<Failure, FocusOutcome>();

/**
 * Reacts to each failed submit of a form, once its messages have been rendered: calls `moveFocus`
 * unless the focus has to stay, and then settles what a screen reader says. Needs an injection context.
 *
 * @param moveFocus Returns whether the focus is on an error afterwards.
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
    // While the pointer is pressed no message appears, so there is nothing to focus yet.
    if (!control || isPointerPressed(control)) return;
    // Tracking this schedules a render when any submit ends, so that a test's `whenStable()` waits for it.
    submitQueueOf(control).isUnderWay();

    // A submit that waits for an async rule already shows the other errors. Its failure comes later.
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

/** Notes where the focus is, and queues the speech for when every directive has had its turn to move it. */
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
    // We moved the focus ourselves. If more errors arrive, that must not count as the user's move.
    submitStateOf(submitted).watchUser();
  });
  return outcome;
}

/**
 * For a form inside a custom control: when the outer form's submit fails, the inner form shows its
 * errors too, and when the outer form is reset, it hides them again. Needs an injection context.
 */
export function followOuterSubmits(form: () => AbstractControl | undefined): void {
  const directive = inject(NgControl, { skipSelf: true, optional: true });
  if (!directive) return;
  const link = new ControlLink(() => directive.control);

  // An inner form that is created after the submit, such as for a new row, ignores that submit.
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
  // The outer form moves the focus and speaks, so `onFailure` must skip the inner form's failure.
  const failure = state.failure();
  if (failure) failure.isRendered = true;
}

function hideErrorsOf(inner: AbstractControl): void {
  inner.markAsUntouched({ emitEvent: false });
  submitStateOf(inner).end();
}
