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
 * Tells whether the user has submitted this control, or a form that contains it. Returns
 * `undefined` if not, or if the control has been reset since.
 *
 * Each submit gives a new object, so an effect that calls this reruns at every submit.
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
 * Returns the latest failed submit that concerns this control. That may be a submit of the control
 * itself, of a group inside it, or of the form around it. An effect that calls this reruns when the
 * result changes.
 */
export function failureOf(control: AbstractControl): Failure | undefined {
  // Check the outer forms first. Submitting a nested group clears their failures, so any failure
  // that they still have is the most recent.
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
   * Whether the form has been submitted or reset since `checkpoint()` was called. Submitting only
   * one of its nested groups counts too.
   */
  hasSubmitOrResetSince(): boolean;
}

/**
 * Records whether a form, or one step of a wizard, has been submitted, and whether that submit
 * failed.
 */
export class SubmitState {
  /**
   * The controls that were in the form at its last submit. A row that is added later is not in the
   * set, so the row does not show its errors at once. It is `undefined` before the first submit and
   * after a reset.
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
   * Records that the app has submitted or reset this control, so that `checkpoint()` can detect it.
   */
  countAction(): void {
    for (const each of lineageOf(this.control)) submitStateOf(each).actions++;
  }

  /**
   * Records that the app has reset this control. If the app's submit handler resets the form, we
   * must not mark the form as submitted afterwards.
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
