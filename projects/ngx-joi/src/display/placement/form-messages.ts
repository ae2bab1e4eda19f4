import { untracked } from '@angular/core';
import type { AbstractControl } from '@angular/forms';
import { remember } from '../../common/collections';
import { childrenOf, kindOf } from '../../controls/traversal';
import type { BoundField } from '../fields/bound-field';
import { viewOf } from '../fields/control-view';
import { MAT_ERROR } from '../fields/form-fields';
import type { Settings } from '../config/provide-joi';
import { EMPTY_STYLE, InsertedMessage, type Holder } from './inserted-message';
import { INSERTED } from './page-nodes';
import { placeOf, type Place } from './place-of';
import type { Placer } from './placer';

/** Thousands of positioned elements slow down the layout, so later messages start with `display: contents`. */
const MAX_POSITIONED = 200;

/** Creates and destroys the messages of one `joiForm`, and hands them to its `Placer`. */
export class FormMessages {
  readonly messages = new Map<AbstractControl, InsertedMessage>();
  private readonly originals = new Map<string, HTMLElement>();

  /** @param marker For a form on an `<ng-container>`, its comment node. `root` is then the parent element. */
  constructor(
    private readonly root: Holder,
    private readonly marker: Node | undefined,
    private readonly settings: Settings,
    readonly placer: Placer,
  ) {}

  /** Gives each control exactly one message, unless the app's template has one for it. Call this in an effect. */
  arrange(form: AbstractControl, fields: readonly BoundField[]): void {
    const { messages, placer } = this;
    const places = this.placesOf(form, fields);
    // The form itself always gets a message, because that also lists the errors of hidden fields.
    for (const control of places.keys()) {
      if (control !== form && viewOf(control).hasAppMessage) places.delete(control);
    }
    for (const [control, message] of messages) {
      if (places.get(control)?.holder === message.holder) continue;
      untracked(() => message.destroy());
      messages.delete(control);
    }

    const onPage: InsertedMessage[] = [];
    for (const [control, { holder, place }] of places) {
      const { element } = holder;
      const message =
        messages.get(control) ??
        untracked(() => new InsertedMessage(control, holder, this.elementFor(holder)));
      messages.set(control, message);
      const view = viewOf(control);
      const first = view.fields[0]?.element ?? element;
      message.field = place.after?.contains(first) ? (place.after as Element) : first;
      message.markupPlace = place;
      message.silence(control === form ? view.hasAppMessage : !!materialErrorOf(element, control));
      // A browser needs empty messages as live regions. A server renders only those with a text.
      if (placer.mutations || message.showing().length) onPage.push(message);
    }
    placer.setMessages(onPage);
  }

  destroy(): void {
    for (const part of [...this.messages.values(), this.placer]) part.destroy();
  }

  /** Clones one original, because clones share their attributes, which the browser styles faster. */
  private elementFor({ element: near }: Holder): HTMLElement {
    // In server-rendered HTML, a <div> inside a <p> would make the parser close the <p>.
    const tag = near.closest('p') ? 'span' : 'div';
    const style =
      this.messages.size < MAX_POSITIONED ? EMPTY_STYLE : `${EMPTY_STYLE};display:contents`;
    const original = remember(this.originals, tag + style, () => {
      const element = near.ownerDocument.createElement(tag);
      element.className = `joi-error ${this.settings.classes.message ?? ''}`.trim();
      element.setAttribute(INSERTED, '');
      element.setAttribute('aria-live', 'polite');
      element.style.cssText = style;
      return element;
    });
    return original.cloneNode() as HTMLElement;
  }

  private placesOf(
    form: AbstractControl,
    fields: readonly BoundField[],
  ): Map<AbstractControl, { holder: Holder; place: Place }> {
    const { root, marker, settings } = this;
    // If a control has several fields, as a radio group does, the last one wins.
    const byControl = new Map(fields.map((field) => [field.control, field]));
    const places = new Map<AbstractControl, { holder: Holder; place: Place }>();
    const own: Place = marker ? { after: marker } : { inside: root.element };
    let previous = own;
    const add = (control: AbstractControl, field: BoundField): void => {
      previous = placeOf(field.element, field.isInput, root.element, settings.wrappers);
      places.set(control, { holder: field, place: previous });
    };
    const visit = (control: AbstractControl, isInRow: boolean): void => {
      const count = places.size;
      for (const child of childrenOf(control)) visit(child, isInRow || kindOf(control) === 'array');
      const field = byControl.get(control);
      if (control === form) places.set(form, { holder: root, place: own });
      else if (field) add(control, field);
      // A group without an element gets its message after the previous field. A row with no rendered
      // field, as in a virtual scroll, gets none.
      else if (kindOf(control) !== 'value' && (!isInRow || places.size > count)) {
        places.set(control, { holder: root, place: previous });
      }
    };
    visit(form, false);
    // Add the fields whose control is not in the form's group, such as a standalone [formControl].
    for (const [control, field] of byControl) {
      if (control && !places.has(control)) add(control, field);
    }
    return places;
  }
}

/** The `<mat-error>` that Material is showing for a field, if any. */
export function materialErrorOf(field: Element, control: AbstractControl): Element | undefined {
  const errors = field.closest('mat-form-field')?.querySelectorAll(MAT_ERROR) ?? [];
  // The two inputs of a date range share one <mat-form-field>, so skip the other input's error.
  const range =
    errors.length && field.parentElement?.closest('mat-date-range-input') && control.parent;
  const isOfOtherEnd = (error: Element): boolean =>
    !!range &&
    childrenOf(range).some((end) => end !== control && viewOf(end).showing().includes(error));
  return Array.from(errors).find((error) => error.textContent?.trim() && !isOfOtherEnd(error));
}
