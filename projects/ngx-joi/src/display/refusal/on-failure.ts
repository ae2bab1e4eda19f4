import { afterNextRender, effect, inject, Injector, untracked } from '@angular/core';
import type { AbstractControl } from '@angular/forms';
import { failureOf, submitStateOf, type Failure } from '../../submit/submit-state';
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
    if (!control || viewOf(control.root).isPressed()) return;
    // A render after each submit, good or bad, keeps a test's `whenStable()` from coming too soon.
    submitStateOf(control).isUnderWay();
    const failure = failureOf(control);
    if (!failure || failure === seen || failure.isRendered) return;
    seen = failure;
    const onRender = (): void => {
      failure.isRendered = true;
      act(failure);
    };
    untracked(() => afterNextRender(onRender, { injector }));
  });
}
