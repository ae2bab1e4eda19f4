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
 * Keeps our errors on a control through Angular's updates, and tells of those that emit nothing.
 * It goes by its argument, so a control that is given a copy of it gets no other's errors.
 */
const ourValidator: ValidatorFn = (control) => {
  const state = states.get(control);
  return state ? untracked(() => state.onValidate()) : null;
};

/** Our one link to a control: hears what happens to it, and tells the fields that stand for it. */
export class ControlState {
  /** One for each validator, or server response, on this control or above it. */
  fields: readonly ControlField[] = NONE;
  listeners: readonly ((event?: ControlEvent) => void)[] = NONE;
  readonly errors = new ControlErrors(this);
  /** Only on a host. */
  queue: StatusQueue | undefined;
  /** Set while the control's input holds text that it cannot parse. */
  unreadable: Unreadable | undefined;
  /** Set while the user has typed text that has not reached the control, as under `updateOn: 'blur'`. */
  hasUncommittedText = false;
  holdsDefault: (() => boolean) | undefined;
  overlay: Field['overlay'];
  private subscription: Subscription | undefined;
  private hasCallbacks = false;
  private isRestoring = false;

  constructor(readonly control: AbstractControl) {}

  /** Whether app code runs when this control emits. */
  get isObserved(): boolean {
    return hasSubscribers(this.control, this.subscription ? 1 : 0);
  }

  get isHeard(): boolean {
    return this.listeners.length > 0 || this.isObserved;
  }

  /** False also where the app has replaced the control's validators. */
  get hasValidator(): boolean {
    return this.control.hasValidator(ourValidator);
  }

  /** Puts on the control what is needed now, and takes off the rest. */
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
    if (isOn) this.control.addValidators(ourValidator);
    else this.control.removeValidators(ourValidator);
  }

  onValidate(): ReturnType<ValidatorFn> {
    this.tellOfUpdate();
    return this.errors.forAngular(this.fields.filter((field) => !field.isValidatorsHost));
  }

  private tellOfUpdate(): void {
    if (this.errors.isWriting) return;
    for (const field of this.fields) field.onValidate();
    for (const listener of this.listeners) listener();
  }

  /** These two are the only sign of a call with both `onlySelf` and `emitEvent: false`. */
  private registerCallbacks(): void {
    const input = this.control as FormControl;
    this.hasCallbacks = true;
    if (!input.registerOnChange) return;
    input.registerOnChange(() => {
      // Angular calls this only for a value from the app, which takes the place of what was typed.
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

  /** The first thing that an update emits, and so the time to put right what subscribers will see. */
  private onEmit(): void {
    if (this.control.disabled) this.read();
    else if (!this.hasValidator) {
      const { fields } = this;
      this.tellOfUpdate();
      this.connect();
      // A validator has ended, too late for Angular to see what that leaves.
      if (fields !== this.fields) this.errors.write();
    }
    for (const field of this.fields) if (field.parent) field.tree.queue.open();
    for (const field of this.fields) field.onEmit();
    // Angular leaves the errors on a group whose last enabled child has been disabled.
    if (this.control.disabled && this.control.errors) this.errors.write();
    this.queue?.flush(lineageOf(this.control));
  }

  /** Undoes what `setErrors` or `setValidators` did to our errors. */
  private onStatus(event: StatusChangeEvent): void {
    const { control, errors } = this;
    for (const field of this.fields) field.tree.queue.delete(this);
    if (errors.isWriting || errors.areInPlace()) return;
    errors.write();
    if (control.status === event.status) return;
    correctStatus(event, control);
    // One that clears the errors whenever it hears of them must not hear of them again.
    if (this.isRestoring) return;
    this.isRestoring = true;
    emitStatus(control);
    this.isRestoring = false;
  }
}
