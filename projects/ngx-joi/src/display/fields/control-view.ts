import { ChangeDetectorRef, untracked } from '@angular/core';
import {
  FormSubmittedEvent,
  TouchedChangeEvent,
  type AbstractControl,
  type ControlEvent,
  type ValidationErrors,
} from '@angular/forms';
import { NONE, remember, sameItems } from '../../common/collections';
import { stateOf } from '../../controls/control-state';
import { listen } from '../../controls/listen';
import { Notifier } from '../../controls/notifier';
import { childrenOf, lineageOf } from '../../controls/traversal';
import { finishNativeSubmit } from '../../submit/native-submit';
import { isReset, submitStateOf } from '../../submit/submit-state';
import type { Binding } from '../../workarounds/bound-elements';
import { trackFlags } from '../../workarounds/track-flags';

export type Severity = 'error' | 'warning';

/** An element that a control, group or array is bound to. */
export interface PageField extends Binding {
  readonly element: Element;
  /**
   * The element that gets the ARIA attributes: `element` itself, or the input inside a custom
   * control.
   */
  readonly widget: Element;
  /** True for a `FormControl`'s element, and false for that of a group or an array. */
  readonly isInput: boolean;
  readonly control: AbstractControl | undefined;
  /** Tracks which control the element is bound to. See `ControlLink`. */
  readonly link: { check(): boolean; read(): AbstractControl | undefined };
}

/**
 * A place where a control's messages show: a directive such as `joiError`, or an element that
 * `joiForm` inserted.
 */
export interface Message {
  readonly severity: Severity;
  /**
   * Refreshes the message's text. Only the messages that `joiForm` inserts have this method.
   * Directives such as `joiError` refresh themselves.
   */
  update?(): void;
  /**
   * Returns the elements that currently contain a message. An effect that calls this reruns when
   * the result changes.
   */
  showing(): readonly Element[];
}

/**
 * The DOM elements of one `joiForm`. Other forms on the page use them, for example to check whether
 * this form is visible.
 */
export interface PageForm {
  readonly root: Element | null;
  /**
   * The message element at the end of the form. It shows the form's own error, and lists the errors
   * of hidden fields.
   */
  readonly errorList: Element | undefined;
}

function isAppErrorMessage(message: Message): boolean {
  return message.severity === 'error' && !message.update;
}

const views = new WeakMap<AbstractControl, ControlView>();

export function viewOf(control: AbstractControl): ControlView {
  return remember(views, control, () => new ControlView(control));
}

/**
 * Records everything on the page that belongs to one control: its bound elements, messages,
 * summaries and `joiForm` directives.
 *
 * An effect that reads a member such as `messages` reruns when that member changes. To save memory,
 * several members share one signal.
 */
export class ControlView {
  fields: readonly PageField[] = NONE;
  summaries: readonly HTMLElement[] = NONE;
  joiForms: readonly PageForm[] = NONE;
  /**
   * Reruns the effects that display this control, for example when its errors or its `touched`
   * state change.
   */
  readonly changes = new Notifier();
  /**
   * Notifies effects when child controls are added, removed or moved, or when `[formGroup]` is
   * bound to another form.
   */
  readonly structure = new Notifier();
  /** How often this control's field, or a descendant's field, has lost the focus. */
  blurCount = 0;
  /**
   * Reruns effects when the app's template gains or loses a `joiError` or `*joiEachError`
   * directive. Only the root control's instance is used, for the whole form.
   */
  private readonly appMessages = new Notifier();
  private allMessages: readonly Message[] = NONE;
  private inner: readonly PageField[] = NONE;
  private children: readonly AbstractControl[] = NONE;
  private lastSeenErrors: ValidationErrors | null | undefined;
  private validations = 0;
  private valueEvents = 0;
  private retainCount = 0;
  private stopListening: (() => void) | undefined;

  constructor(private readonly control: AbstractControl) {
    stateOf(control).errors.own.wider = this.changes;
  }

  /**
   * A number that grows whenever Angular may have bound a new `<input>` to this control or a
   * descendant. While the number stays the same, we need not search the DOM for new inputs.
   *
   * Angular emits no event when it connects an input to a control. But it does validate the control
   * at that moment, without emitting `valueChanges`. So we count the validations that did not emit.
   */
  get possibleBindings(): number {
    return this.validations - this.valueEvents;
  }

  /**
   * The message elements and directives registered for this control. An effect that reads this
   * reruns when the result changes.
   */
  get messages(): readonly Message[] {
    this.changes.track();
    return this.allMessages;
  }

  /**
   * Whether the app's template has a `joiError` or `*joiEachError` for this control. An effect that
   * reads this reruns when the result changes.
   */
  get hasAppMessage(): boolean {
    viewOf(this.control.root).appMessages.track();
    return this.allMessages.some(isAppErrorMessage);
  }

  /**
   * For a custom control, the form fields inside its element. An effect that reads this reruns when
   * the result changes.
   */
  get innerFields(): readonly PageField[] {
    this.changes.track();
    return this.inner;
  }

  set innerFields(fields: readonly PageField[]) {
    if (!sameItems(fields, this.inner)) this.changes.notify();
    this.inner = fields;
  }

  /**
   * Subscribes to the control's events. The subscription is reference-counted: it ends when every
   * `retain()` has been matched by a `release()`.
   */
  retain(): void {
    if (this.retainCount++) return;
    this.children = [...childrenOf(this.control)];
    this.stopListening = listen(this.control, (event) => this.onControlEvent(event));
  }

  release(): void {
    if (--this.retainCount) return;
    this.stopListening?.();
    // No element uses this control any more. Clear its submitted state, so that the form starts as
    // unsubmitted if it is rendered again.
    const state = submitStateOf(this.control);
    if (untracked(state.submitted)) state.end();
  }

  /**
   * Makes the calling effect rerun when the control's errors, status, `touched` or `dirty` change.
   */
  track(): void {
    this.changes.track();
    trackFlags(this.control);
    this.lastSeenErrors = this.control.errors;
  }

  /**
   * Checks whether `control.errors` has changed, and if so reruns the effects that show the errors.
   * We have to poll because `setErrors(…, { emitEvent: false })` may change the errors without any
   * event or signal.
   */
  poll(): void {
    if (this.lastSeenErrors !== this.control.errors) this.changes.notify();
  }

  onBlur(): void {
    this.blurCount++;
    this.changes.notify();
  }

  /**
   * Returns the elements that currently contain a message for this control, optionally only errors
   * or only warnings. An effect that calls this reruns when the result changes.
   */
  showing(severity?: Severity): readonly Element[] {
    let all: readonly Element[] = NONE;
    for (const each of this.messages) {
      const elements = severity && each.severity !== severity ? NONE : each.showing();
      if (elements.length) all = all.concat(elements);
    }
    return all;
  }

  /** Registers a message, and returns a function that unregisters it. */
  addMessage(message: Message): () => void {
    const update = (all: Message[]): void => {
      this.allMessages = all;
      this.changes.notify();
      if (isAppErrorMessage(message)) viewOf(this.control.root).appMessages.notify();
    };
    update(this.allMessages.concat(message));
    return () => update(this.allMessages.filter((each) => each !== message));
  }

  /**
   * Called when child controls are added, removed or moved. Calls `markForCheck()` on the component
   * that renders the children. Otherwise an OnPush component would not show rows that are added
   * after an `await`, because `FormArray.controls` is not a signal.
   */
  private onNewChildren(): void {
    this.structure.notify();
    const bound = lineageOf(this.control).find((each) => viewOf(each).fields.length);
    for (const { injector } of bound ? viewOf(bound).fields : NONE) {
      injector.get(ChangeDetectorRef).markForCheck();
    }
  }

  /**
   * Updates our state after the control has emitted an event or has been validated.
   *
   * @param event The emitted event, or undefined after a validation.
   */
  private onControlEvent(event: ControlEvent | undefined): void {
    const { control } = this;
    this.changes.notify();
    if (!event) {
      this.validations++;
      const children = childrenOf(control);
      if (sameItems(children, this.children)) return;
      this.children = [...children];
      this.onNewChildren();
    } else if ('value' in event) this.valueEvents++;
    else if (event instanceof FormSubmittedEvent) this.onSubmit();
    else if (isReset(event, control)) submitStateOf(control).countReset();
    else if (event instanceof TouchedChangeEvent && event.source === control) this.blurCount++;
  }

  private onSubmit(): void {
    const directives = this.fields.map((field) => field.directive);
    void finishNativeSubmit(this.control, directives);
  }
}
