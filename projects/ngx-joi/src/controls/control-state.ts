import { untracked } from '@angular/core';
import {
  StatusChangeEvent,
  ValueChangeEvent,
  type AbstractControl,
  type ControlEvent,
  type FormControl,
  type ValidatorFn,
} from '@angular/forms';
import type { Subscription } from 'rxjs';
import { NONE, remember } from '../common/collections';
import type { Field, Unreadable } from '../common/field';
import { correctStatus, hasSubscribers, subscribeFirst } from '../workarounds/subscribers';
import { emitStatus } from '../workarounds/update-alone';
import { ControlErrors } from './control-errors';
import type { ControlField } from './control-field';
import { noteEmissionStart } from './emissions';
import type { StatusQueue } from './status-queue';
import { lineageOf } from './traversal';

const states = new WeakMap<AbstractControl, ControlState>();

export function stateOf(control: AbstractControl): ControlState {
  return remember(states, control, () => new ControlState(control));
}

export function existingStateOf(control: AbstractControl): ControlState | undefined {
  return states.get(control);
}

/**
 * A validator that we add to a control, which returns the control's current Joi errors. Without it,
 * Angular would erase those errors each time it validates the control.
 *
 * It also tells us about updates made with `emitEvent: false`, because Angular still calls
 * validators for those.
 */
const keepOurErrors: ValidatorFn = (control) => {
  // Look the errors up by control, because the app may copy this validator to another control.
  const state = states.get(control);
  return state ? untracked(() => state.onValidate()) : null;
};

/**
 * Everything that the library keeps for one Angular control, such as its Joi errors and our
 * subscription to its events.
 */
export class ControlState {
  /**
   * The objects that watch this control for changes. There is usually one, for the form's
   * `joiValidator`. Server errors on the form add another.
   */
  fields: readonly ControlField[] = NONE;
  listeners: readonly ((event?: ControlEvent) => void)[] = NONE;
  readonly errors = new ControlErrors(this);
  /**
   * The descendants whose errors we have changed, and which still have to emit `statusChanges`.
   * Usually only the form's root control has this queue.
   */
  queue: StatusQueue | undefined;
  /**
   * The error type to report while the input holds text that the browser cannot parse, such as
   * `100-200` in a number input.
   */
  unreadable: Unreadable | undefined;
  /**
   * True while the input element has typed text that is not yet in the control's value, as with
   * `updateOn: 'blur'`.
   */
  hasUncommittedText = false;
  /**
   * Returns whether the control still holds the schema's default. `joiGroup` sets this function
   * only on controls whose schema has a default.
   */
  holdsDefault: (() => boolean) | undefined;
  overlay: Field['overlay'];
  private subscription: Subscription | undefined;
  private hasCallbacks = false;
  private isRestoring = false;

  constructor(readonly control: AbstractControl) {}

  /**
   * Whether the app has subscribed to the control's `valueChanges`, `statusChanges` or `events`.
   */
  get isObserved(): boolean {
    return hasSubscribers(this.control, this.subscription ? 1 : 0);
  }

  /** Whether anything listens to the control's events: an app subscriber or a library listener. */
  get hasListeners(): boolean {
    return this.listeners.length > 0 || this.isObserved;
  }

  /**
   * Whether the validator that we add to controls (`keepOurErrors`) is on this control. We ask
   * Angular each time, because the app can remove that validator with `setValidators()`.
   */
  get hasValidator(): boolean {
    return this.control.hasValidator(keepOurErrors);
  }

  /**
   * Adds our subscription and our validator to the control, or removes them if nothing needs them.
   */
  connect(): void {
    const { control, fields, listeners } = this;
    if (fields.length || listeners.length || this.queue?.size) {
      this.subscription ??= subscribeFirst(control, (event) => this.onEvent(event));
      if (!this.hasCallbacks) this.registerCallbacks();
    } else {
      this.subscription?.unsubscribe();
      this.subscription = undefined;
    }
    this.setValidator(listeners.length > 0 || fields.some((field) => field.needsValidator));
  }

  setValidator(isOn: boolean): void {
    if (isOn === this.hasValidator) return;
    if (isOn) this.control.addValidators(keepOurErrors);
    else this.control.removeValidators(keepOurErrors);
  }

  onValidate(): ReturnType<ValidatorFn> {
    this.notifyOfUpdate();
    return this.errors.forAngular(this.fields.filter((field) => !field.hasJoiValidator));
  }

  private notifyOfUpdate(): void {
    if (this.errors.isWriting) return;
    for (const field of this.fields) field.onValidate();
    for (const listener of this.listeners) listener();
  }

  /**
   * Registers Angular's `registerOnChange` and `registerOnDisabledChange` callbacks. They are the
   * only way to notice a change that the app makes with both `onlySelf` and `emitEvent: false`.
   */
  private registerCallbacks(): void {
    const input = this.control as FormControl;
    this.hasCallbacks = true;
    if (!input.registerOnChange) return;
    input.registerOnChange(() => {
      // Angular calls this when the app sets a value, and not when the user types. The app's value
      // replaces whatever the user had typed in the input, so forget what we knew about the old
      // text.
      this.unreadable = undefined;
      this.hasUncommittedText = false;
      this.read();
    });
    input.registerOnDisabledChange(() => this.read());
  }

  read(): void {
    for (const field of this.fields) field.onChange();
  }

  private onEvent(event: ControlEvent): void {
    if (event instanceof ValueChangeEvent) {
      this.hasUncommittedText = false;
      if (this.isObserved) noteEmissionStart(this.control);
      untracked(() => this.onEmit());
    } else if (event instanceof StatusChangeEvent) this.onStatus(event);
    for (const listener of this.listeners) listener(event);
  }

  /**
   * Brings our errors up to date when the control's value changes. It runs before the app's
   * subscribers, so that they see the errors for the new value.
   */
  private onEmit(): void {
    if (this.control.disabled) this.read();
    else if (!this.hasValidator) {
      const { fields } = this;
      this.notifyOfUpdate();
      this.connect();
      // `notifyOfUpdate` has found that the app removed a `joiValidator`, and has replaced
      // `this.fields`. Take that validator's errors off the control.
      if (fields !== this.fields) this.errors.write();
    }
    for (const field of this.fields) if (field.parent) field.tree.queue.noteEventsAreOn();
    for (const field of this.fields) field.onEmit();
    // Clear our errors from a disabled control. Angular usually does that, but not for a group that
    // became disabled because its last enabled child was disabled.
    if (this.control.disabled && this.control.errors) this.errors.write();
    this.queue?.flush(lineageOf(this.control));
  }

  /** Puts our errors back after the app has wiped them with `setErrors` or `setValidators`. */
  private onStatus(event: StatusChangeEvent): void {
    const { control, errors } = this;
    for (const field of this.fields) field.tree.queue.delete(this);
    if (errors.isWriting || errors.areInPlace()) return;
    errors.write();
    if (control.status === event.status) return;
    correctStatus(event, control);
    // Prevents an endless loop when a `statusChanges` subscriber calls `setErrors(null)`.
    if (this.isRestoring) return;
    this.isRestoring = true;
    emitStatus(control);
    this.isRestoring = false;
  }
}
