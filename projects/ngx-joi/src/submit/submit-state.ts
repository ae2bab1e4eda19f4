import { signal, untracked } from '@angular/core';
import { FormResetEvent, TouchedChangeEvent, type AbstractControl } from '@angular/forms';
import { remember } from '../common/collections';
import { listen } from '../controls/listen';
import { lineageOf, subtreeOf } from '../controls/traversal';
import { UserActivity } from './user-activity';

const states = /* @__PURE__ */ new WeakMap<AbstractControl, SubmitState>();

export function submitStateOf(control: AbstractControl): SubmitState {
  return remember(states, control, () => new SubmitState(control));
}

/**
 * Returns a token for the submit that included this control, or undefined if the control has not
 * been submitted since its last reset. Submitting a group includes its descendants. Each submit has
 * a new token. An effect that calls this reruns when the token changes.
 */
export function submitOf(control: AbstractControl): object | undefined {
  return lineageOf(control)
    .map((each) => submitStateOf(each).submitted())
    .find((controls) => controls?.has(control));
}

export interface Failure {
  readonly submitted: AbstractControl;
  /** Whether the errors are only shown and announced, while the focus stays where it is. */
  readonly keepsFocus: boolean;
  /**
   * Whether this failure has already been rendered. This prevents the focus from moving a second
   * time if the form is removed from the page and shown again.
   */
  isRendered: boolean;
}

/**
 * Returns the latest failed submit of the control, a descendant or an ancestor, if any. An effect
 * that calls this reruns when the result changes.
 */
export function failureOf(control: AbstractControl): Failure | undefined {
  // Search from the root down, because a failure on an ancestor is always newer than a failure
  // below it. (Submitting a control clears the failures of its ancestors.)
  for (const each of lineageOf(control).reverse()) {
    const failure = submitStateOf(each).failure();
    if (failure && (each === control || each === failure.submitted)) return failure;
  }
  return undefined;
}

/**
 * Returned by `SubmitState.checkpoint()`. Tells later whether a form was submitted or reset in the
 * meantime.
 */
export interface Checkpoint {
  /**
   * Whether, since `checkpoint()` was called, the control has been reset, or the control or a
   * descendant has been submitted.
   */
  hasSubmitOrResetSince(): boolean;
}

/**
 * Records whether a form, or one step of a wizard, has been submitted, and whether that submit
 * failed.
 */
export class SubmitState {
  /**
   * The controls that the form contained when it was last submitted, or undefined if it is not
   * submitted. Unlike the form directive's `submitted` flag, this is cleared by `control.reset()`.
   */
  readonly submitted = signal<WeakSet<AbstractControl> | undefined>(undefined);
  /**
   * The failure of the last submit of this control or a descendant. Undefined if that submit has
   * not failed.
   */
  readonly failure = signal<Failure | undefined>(undefined);
  /** Counts the submits and resets of this control and its descendants. */
  private actions = 0;
  private stopListening: (() => void) | undefined;
  /**
   * Detects whether the user has typed or moved the focus since the last submit. Set only on the
   * root control's state.
   */
  private userActivity: UserActivity | undefined;

  constructor(private readonly control: AbstractControl) {}

  get hasEverBeenSubmittedOrReset(): boolean {
    return this.actions > 0;
  }

  checkpoint(): Checkpoint {
    const actionsBefore = this.actions;
    return { hasSubmitOrResetSince: () => this.actions !== actionsBefore };
  }

  start(): void {
    const { control } = this;
    this.end();
    this.watchUser();
    untracked(() => {
      for (const each of lineageOf(control)) submitStateOf(each).failure.set(undefined);
      this.submitted.set(new WeakSet(subtreeOf(control)));
    });
    this.stopListening = listen(control, (event) => isReset(event, control) && this.end());
  }

  /**
   * Starts watching for user activity. If the user types or moves the focus after this call, a
   * failed submit will not move the focus to the first error.
   */
  watchUser(): void {
    const rootState = submitStateOf(this.control.root);
    rootState.userActivity?.stop();
    rootState.userActivity = new UserActivity();
  }

  /**
   * Records that the submit has failed, which makes `joiForm` and the summary show the errors.
   *
   * @param keepsFocus Set it to show and announce the errors without moving the focus.
   */
  fail(keepsFocus = false): void {
    const hasUserMovedOn = submitStateOf(this.control.root).userActivity?.hasMovedOn() ?? false;
    const failure = {
      submitted: this.control,
      keepsFocus: keepsFocus || hasUserMovedOn,
      isRendered: false,
    };
    for (const each of lineageOf(this.control)) submitStateOf(each).failure.set(failure);
  }

  /**
   * Increments the submit counter of this control and its ancestors. After a `submit` event, the
   * counter tells us whether the app's handler called `joiSubmit`, for example on one wizard step.
   * If so, we do not mark the whole form as submitted.
   */
  countAction(): void {
    for (const each of lineageOf(this.control)) submitStateOf(each).actions++;
  }

  /**
   * Counts a reset of this control. After a `submit` event, the count tells us whether the app's
   * handler reset the form. If so, we do not mark the form as submitted.
   */
  countReset(): void {
    this.actions++;
  }

  end(): void {
    this.stopListening?.();
    this.stopListening = undefined;
    this.countAction();
    untracked(() => this.submitted.set(undefined));
    this.clearFailure();
  }

  /** Forgets that a submit of this control has failed. */
  clearFailure(): void {
    const { control } = this;
    untracked(() => {
      for (const { failure } of lineageOf(control).map(submitStateOf)) {
        if (failure()?.submitted === control) failure.set(undefined);
      }
    });
  }
}

export function isReset(event: unknown, control: AbstractControl): boolean {
  // `FormResetEvent` alone is not reliable: `reset()` does not emit it on Angular 19, or with
  // `emitEvent: false`. So we also assume a reset when the control becomes untouched.
  const isUntouching = event instanceof TouchedChangeEvent && !event.touched;
  return event instanceof FormResetEvent || (isUntouching && event.source === control);
}

/** Resolves once the control is not pending. */
export async function settled(control: AbstractControl): Promise<void> {
  // Check the status on each of the control's events, and also every 50 ms. We have to poll because
  // Angular sometimes runs async validators with `emitEvent: false`, as when a field is rendered.
  // No event then tells us that they have finished.
  while (control.pending) {
    await new Promise<void>((resolve) => {
      const look = (): void => {
        clearTimeout(timer);
        stop();
        resolve();
      };
      const timer = setTimeout(look, 50);
      const stop = listen(control, look);
    });
  }
}
