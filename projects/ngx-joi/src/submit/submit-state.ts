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

/** The last submit of the control, or of one above it, in which it took part. Tracks changes. */
export function submitOf(control: AbstractControl): object | undefined {
  return lineageOf(control)
    .map((each) => submitStateOf(each).submitted())
    .find((controls) => controls?.has(control));
}

export interface Failure {
  readonly submitted: AbstractControl;
  /** Whether the errors are only shown and announced, while the focus stays where it is. */
  readonly keepsFocus: boolean;
  /** Whether the page has shown it. A form that returns to the page later leaves the focus alone. */
  isRendered: boolean;
}

/** The failed submit of the control, of a part of it or of one above it. Tracks changes. */
export function failureOf(control: AbstractControl): Failure | undefined {
  // A submit clears the failures above it, so the outermost is the latest.
  for (const each of lineageOf(control).reverse()) {
    const failure = submitStateOf(each).failure();
    if (failure && (each === control || each === failure.submitted)) return failure;
  }
  return undefined;
}

/** A moment in the life of a form. */
export interface Checkpoint {
  /** Whether the control has been reset, or it or a descendant submitted, after that moment. */
  hasSubmitOrResetSince(): boolean;
}

/** How the last submit of one form, or one step of a form, has gone. */
export class SubmitState {
  /** The controls that were in it. Unlike the form directive's `submitted`, a reset clears this. */
  readonly submitted = signal<WeakSet<AbstractControl> | undefined>(undefined);
  /** Set while the last submit of this control, or of a part of it, has failed. */
  readonly failure = signal<Failure | undefined>(undefined);
  /** Counts the submits and resets of this control and its parts. */
  private actions = 0;
  private stopListening: (() => void) | undefined;
  /** Only on a root control: what the user has done since the last submit anywhere in the form. */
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

  /** From now on, typing or moving the focus prevents a failure from taking the focus. */
  watchUser(): void {
    const rootState = submitStateOf(this.control.root);
    rootState.userActivity?.stop();
    rootState.userActivity = new UserActivity();
  }

  /** @param keepsFocus Set it to show and announce the errors without moving the focus. */
  fail(keepsFocus = false): void {
    const hasUserMovedOn = submitStateOf(this.control.root).userActivity?.hasMovedOn() ?? false;
    const failure = {
      submitted: this.control,
      keepsFocus: keepsFocus || hasUserMovedOn,
      isRendered: false,
    };
    for (const each of lineageOf(this.control)) submitStateOf(each).failure.set(failure);
  }

  /** Keeps a submit event that is under way from counting as a submit of the whole form. */
  countAction(): void {
    for (const each of lineageOf(this.control)) submitStateOf(each).actions++;
  }

  /** Keeps a submit event whose handler resets the form from marking the form as submitted again. */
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
  // The second is how `reset()` shows with `emitEvent: false`, and on Angular 19.
  const isUntouching = event instanceof TouchedChangeEvent && !event.touched;
  return event instanceof FormResetEvent || (isUntouching && event.source === control);
}

/** Resolves once the control is not pending. */
export async function settled(control: AbstractControl): Promise<void> {
  // Angular emits nothing when async validators finish that were started with `emitEvent: false`,
  // as they are whenever a field is rendered. So the status is polled as well.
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
