import { afterNextRender, effect, inject, Injector, untracked } from '@angular/core';
import { NgControl, type AbstractControl } from '@angular/forms';
import { failureOf, submitOf, submitStateOf, type Failure } from '../../submit/submit-state';
import { ControlLink } from '../fields/control-link';
import { isPointerPressed } from '../fields/pointer-press';
import { viewOf } from '../fields/control-view';

/** Calls `act` after the render that follows each failed submit. Call it in an injection context. */
export function onFailure(
  form: () => AbstractControl | undefined,
  act: (failure: Failure) => void,
): void {
  const injector = inject(Injector);
  let seen: Failure | undefined;
  effect(() => {
    const control = form();
    // During a press the messages wait, and so there is nothing to lead to.
    if (!control || isPointerPressed(control)) return;
    // A render after each submit, good or bad, keeps a test's `whenStable()` from coming too soon.
    submitStateOf(control).isUnderWay();
    const failure = failureOf(control);
    if (!failure || failure === seen || failure.isRendered || failure.keepsFocus) return;
    seen = failure;
    const onRender = (): void => {
      failure.isRendered = true;
      act(failure);
    };
    untracked(() => afterNextRender(onRender, { injector }));
  });
}

/**
 * Has a form inside a custom control fail with that control's, which moves the focus, and be quiet
 * again when that is reset. Call it in an injection context.
 */
export function followOuterSubmits(form: () => AbstractControl | undefined): void {
  const directive = inject(NgControl, { skipSelf: true, optional: true });
  if (!directive) return;
  const link = new ControlLink(() => directive.control);
  // A form that the control opens later, as for a new row, had no part in the last submit.
  const { control } = directive;
  const isLate = control && viewOf(control).fields.length > 0;
  let followed = isLate ? untracked(() => failureOf(control)) : undefined;
  effect(() => {
    const [inner, outer] = [form(), link.read()];
    if (!inner || !outer || inner.root === outer.root) return;
    const failure = submitOf(outer) && (failureOf(outer) ?? followed);
    if (failure === followed) return;
    followed = failure;
    untracked(() => {
      const state = submitStateOf(inner);
      if (!failure) {
        inner.markAsUntouched({ emitEvent: false });
        return state.end();
      }
      inner.markAllAsTouched();
      state.start();
      state.fail(true);
    });
  });
}
