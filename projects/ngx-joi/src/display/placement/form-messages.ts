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

/**
 * An empty message gets `position: absolute`, so that it takes no space. Thousands of positioned
 * elements would make the browser's layout slow. So once a form has this many messages, each
 * further message is created with `display: contents`, which gives it no box to lay out.
 */
const MAX_POSITIONED = 200;

/**
 * Creates and destroys the error message elements of one `joiForm`. The `Placer` decides where on
 * the page they go.
 */
export class FormMessages {
  readonly messages = new Map<AbstractControl, InsertedMessage>();
  private readonly originals = new Map<string, HTMLElement>();

  /**
   * @param root The form's element. For a form on an `<ng-container>`, the parent element.
   * @param marker The comment node that Angular renders for a form on an `<ng-container>`.
   */
  constructor(
    private readonly root: Holder,
    private readonly marker: Node | undefined,
    private readonly settings: Settings,
    readonly placer: Placer,
  ) {}

  /**
   * Creates a message element for each control that needs one, and destroys the elements that are
   * no longer needed. A control needs none if the app's template shows its error. Call this method
   * in an effect.
   */
  arrange(form: AbstractControl, fields: readonly BoundField[]): void {
    const { messages, placer } = this;
    const places = this.placesOf(form, fields);
    // Skip the controls whose error the app's template shows. The form itself always keeps its
    // message element, because the errors of hidden fields are listed in that element.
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
      // In a browser, insert empty messages as well, because a live region must exist before it
      // gets its text. On a server, where `mutations` is undefined, insert only messages that have
      // text.
      if (placer.mutations || message.showing().length) onPage.push(message);
    }
    placer.setMessages(onPage);
  }

  destroy(): void {
    for (const part of [...this.messages.values(), this.placer]) part.destroy();
  }

  /**
   * Creates an empty message element by cloning a cached element. The browser computes styles
   * faster for clones than for separately created elements.
   */
  private elementFor({ element: near }: Holder): HTMLElement {
    // Use a <span> inside a <p>. When the browser parses server-rendered HTML, a <div> would end
    // the paragraph early.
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
    // If several elements are bound to one control, as in a radio group, the message goes after the
    // last element.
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
      // This group or array has no element of its own, so put its message after its last rendered
      // input. If it has no rendered input, the message goes after the input that comes before it in
      // the form. An array row that is not rendered at all, as in a virtual scroll, gets no message.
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
  // The start and end inputs of a date range share one <mat-form-field>. Skip a <mat-error> that
  // belongs to the other input.
  const range =
    errors.length && field.parentElement?.closest('mat-date-range-input') && control.parent;
  const isOfOtherEnd = (error: Element): boolean =>
    !!range &&
    childrenOf(range).some((end) => end !== control && viewOf(end).showing().includes(error));
  return Array.from(errors).find((error) => error.textContent?.trim() && !isOfOtherEnd(error));
}
