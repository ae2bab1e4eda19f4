import { untracked } from '@angular/core';
import type { AbstractControl } from '@angular/forms';
import { remember } from '../../common/collections';
import { childrenOf, kindOf } from '../../controls/traversal';
import type { BoundField } from '../fields/bound-field';
import { viewOf } from '../fields/control-view';
import { MAT_ERROR } from '../fields/form-fields';
import type { Settings } from '../config/provide-joi';
import { AT_REST, InsertedMessage, type Holder } from './inserted-message';
import { INSERTED, placeOf, type Place } from './place-of';
import type { Placer } from './placer';

/** Thousands of boxes slow down the layout. So further messages get theirs when their field is in sight. */
const MANY = 200;

/** The messages that one `joiForm` has put on the page. */
export class FormMessages {
  readonly messages = new Map<AbstractControl, InsertedMessage>();
  private readonly originals = new Map<string, HTMLElement>();

  /** @param marker Stands for the form if it has no element, and `root` is the one around it. */
  constructor(
    private readonly root: Holder,
    private readonly marker: Node | undefined,
    private readonly settings: Settings,
    readonly placer: Placer,
  ) {}

  /** Inserts, moves and removes messages so that each control has one. Call it in an effect. */
  arrange(form: AbstractControl, fields: readonly BoundField[]): void {
    const { messages, placer } = this;
    const places = this.placesOf(form, fields);
    // The form's is always there, to list the errors that have no other place.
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
      message.under = place.after?.contains(first) ? (place.after as Element) : first;
      message.start = place;
      message.place ??= place;
      message.silence(control === form ? view.hasAppMessage : !!materialErrorOf(element, control));
      // A browser needs the empty element, as a live region. A server leaves out all it can.
      if (placer.mutations || message.showing().length) onPage.push(message);
      else message.element.remove();
    }
    placer.messages = onPage;
    placer.update();
  }

  destroy(): void {
    for (const part of [...this.messages.values(), this.placer]) part.destroy();
  }

  /** Copies share their attributes and style, which makes thousands of them quicker to style. */
  private elementFor({ element: near }: Holder): HTMLElement {
    // A <div> would end a paragraph when a server's HTML is parsed.
    const tag = near.closest('p') ? 'span' : 'div';
    const style = this.messages.size < MANY ? AT_REST : `${AT_REST};display:contents`;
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
    // The message of a radio group follows its last button.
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
      // A group on an <ng-container> follows the field before it, unless its row is not rendered.
      else if (kindOf(control) !== 'value' && (!isInRow || places.size > count)) {
        places.set(control, { holder: root, place: previous });
      }
    };
    visit(form, false);
    // Such as a lone [formControl] that is no part of the form's group.
    for (const [control, field] of byControl) {
      if (control && !places.has(control)) add(control, field);
    }
    return places;
  }
}

/** The text that Material is showing for a field, if any. */
export function materialErrorOf(field: Element, control: AbstractControl): Element | undefined {
  const errors = field.closest('mat-form-field')?.querySelectorAll(MAT_ERROR) ?? [];
  // The two ends of a date range share one form field.
  const range =
    errors.length && field.parentElement?.closest('mat-date-range-input') && control.parent;
  const isOfOtherEnd = (error: Element): boolean =>
    !!range &&
    childrenOf(range).some((end) => end !== control && viewOf(end).showing().includes(error));
  return Array.from(errors).find((error) => error.textContent?.trim() && !isOfOtherEnd(error));
}
