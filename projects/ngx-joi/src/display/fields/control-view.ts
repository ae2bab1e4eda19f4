import { ChangeDetectorRef, untracked } from '@angular/core';
import {
  FormSubmittedEvent,
  TouchedChangeEvent,
  type AbstractControl,
  type ControlEvent,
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
  /** The element that a screen reader takes for the field. */
  readonly widget: Element;
  /** As opposed to a group or an array. */
  readonly isInput: boolean;
  readonly control: AbstractControl | undefined;
  readonly link: { check(): boolean; read(): AbstractControl | undefined };
}

/** Somewhere on the page where a control's messages show. */
export interface Message {
  readonly severity: Severity;
  /** Only on one that `joiForm` made: brings it up to date. Its field's effect calls this. */
  update?(): void;
  /** The elements that hold a text now. Tracks changes. */
  showing(): readonly Element[];
}

function isOwnError(message: Message): boolean {
  return message.severity === 'error' && !message.update;
}

const views = new WeakMap<AbstractControl, ControlView>();

export function viewOf(control: AbstractControl): ControlView {
  return remember(views, control, () => new ControlView(control));
}

/**
 * What the page has of one control: its elements, its messages and its state. Facts share their
 * notifiers, as a signal for each would weigh more than the control itself.
 */
export class ControlView {
  fields: readonly PageField[] = NONE;
  summaries: readonly HTMLElement[] = NONE;
  joiForms: readonly { readonly root: Element | null }[] = NONE;
  /** Tells of the control's events and validations, and of changes to its issues, messages and inner fields. */
  readonly changes = new Notifier();
  /** Tells that the children are others than before, or that another form has taken its place. */
  readonly structure = new Notifier();
  /** How often the field, or one inside it, has been left. */
  blurs = 0;
  /** Only on a root: tells that the app has added or removed a message anywhere below. */
  private readonly ownMessages = new Notifier();
  private allMessages: readonly Message[] = NONE;
  private inner: readonly PageField[] = NONE;
  private children: readonly unknown[] = NONE;
  private errors: unknown;
  private validations = 0;
  private valueEvents = 0;
  private users = 0;
  private stopListening: (() => void) | undefined;

  constructor(private readonly control: AbstractControl) {
    stateOf(control).errors.own.wider = this.changes;
  }

  /**
   * Grows whenever the control, or one inside it, may have been bound to an element. The only sign
   * of that is a validation with no event.
   */
  get possibleBindings(): number {
    return this.validations - this.valueEvents;
  }

  /** Tracks changes. */
  get messages(): readonly Message[] {
    this.changes.track();
    return this.allMessages;
  }

  /** Whether the app has a message of its own for the control's errors. Tracks changes. */
  get hasOwnMessage(): boolean {
    viewOf(this.control.root).ownMessages.track();
    return this.allMessages.some(isOwnError);
  }

  /** Those inside the element of a custom control. Tracks changes. */
  get innerFields(): readonly PageField[] {
    this.changes.track();
    return this.inner;
  }

  set innerFields(fields: readonly PageField[]) {
    if (!sameItems(fields, this.inner)) this.changes.notify();
    this.inner = fields;
  }

  /** Follows the control until `release` has been called as often. */
  retain(): void {
    if (this.users++) return;
    this.children = [...childrenOf(this.control)];
    this.stopListening = listen(this.control, (event) => this.hear(event));
  }

  release(): void {
    if (--this.users) return;
    this.stopListening?.();
    // A form that returns to the page starts afresh.
    const state = submitStateOf(this.control);
    if (untracked(state.submitted)) state.end();
  }

  /** Makes the caller depend on the control's errors, status and flags. */
  track(): void {
    this.changes.track();
    trackFlags(this.control);
    this.errors = this.control.errors;
  }

  /** Catches a silent `setErrors` that left the status as it was, of which nothing else tells. */
  poll(): void {
    if (this.errors !== this.control.errors) this.changes.notify();
  }

  onBlur(): void {
    this.blurs++;
    this.changes.notify();
  }

  /** The elements that hold a text now, or only that of an error or a warning. Tracks changes. */
  showing(severity?: Severity): readonly Element[] {
    let all: readonly Element[] = NONE;
    for (const each of this.messages) {
      const elements = severity && each.severity !== severity ? NONE : each.showing();
      if (elements.length) all = all.concat(elements);
    }
    return all;
  }

  /** Returns the function that takes it out again. */
  addMessage(message: Message): () => void {
    const update = (all: Message[]): void => {
      this.allMessages = all;
      this.changes.notify();
      if (isOwnError(message)) viewOf(this.control.root).ownMessages.notify();
    };
    update(this.allMessages.concat(message));
    return () => update(this.allMessages.filter((each) => each !== message));
  }

  /** `controls` is no signal, so an OnPush view would miss rows that come or go after an `await`. */
  private onNewChildren(): void {
    this.structure.notify();
    const bound = lineageOf(this.control).find((each) => viewOf(each).fields.length);
    for (const { injector } of bound ? viewOf(bound).fields : NONE) {
      injector.get(ChangeDetectorRef).markForCheck();
    }
  }

  private hear(event: ControlEvent | undefined): void {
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
    else if (event instanceof TouchedChangeEvent && event.source === control) this.blurs++;
  }

  private onSubmit(): void {
    const directives = this.fields.map((field) => field.directive);
    void finishNativeSubmit(this.control, directives);
  }
}
