import type { AbstractControl } from '@angular/forms';
import { lineageOf, subtreeOf } from '../controls/tree';
import { messagesOf } from './message-registry';
import type { PageField } from './page-field';

const FOCUSABLE =
  ':is(input:not([type=hidden]),select,textarea,button,[contenteditable],[tabindex]):not(:disabled)';

function inPageOrder(fields: PageField[]): PageField[] {
  return fields.sort((a, b) =>
    a.element.compareDocumentPosition(b.element) & Node.DOCUMENT_POSITION_PRECEDING ? 1 : -1,
  );
}

/** Focuses the first input of a form that has an error. Returns whether there was one. */
export function focusBadInput(form: AbstractControl, fields: PageField[]): boolean {
  return focusFirst(inputsOf(form, fields).filter((field) => field.control()?.invalid));
}

/** Focuses the first control that has an error, be it a group or one that has only a message. */
export function focusBadControl(form: AbstractControl, fields: PageField[]): void {
  // The form comes last, as it has errors whenever anything has.
  [...subtreeOf(form).slice(1), form].some(
    (control) => control.errors && focusControl(control, fields),
  );
}

/** Focuses a control's input, or the first one in a group. Returns whether there was one. */
export function focusControl(control: AbstractControl, fields: PageField[]): boolean {
  const inputs = inputsOf(control, fields);
  // What concerns a whole form is not to be found at its first input.
  return (
    (!control.parent && inputs.length > 1 && focusMessage(control)) ||
    focusFirst(inputs) ||
    focusMessage(control)
  );
}

function inputsOf(control: AbstractControl, fields: PageField[]): PageField[] {
  return inPageOrder(
    fields.filter((field) => {
      const bound = field.isInput && field.control();
      return bound && lineageOf(bound).includes(control);
    }),
  );
}

function focusFirst(inputs: PageField[]): boolean {
  return inputs.some((input) => {
    const candidates = inputs
      .filter((other) => other.control() === input.control())
      .flatMap(({ element }) => [element, ...element.querySelectorAll(FOCUSABLE)])
      .filter((element) => element.matches(FOCUSABLE));
    // Tab would reach the chosen button of a radio group, and no element with a negative tabindex.
    return ['[type=radio]:checked', ':not([tabindex="-1"])', '*'].some((selector) =>
      candidates.some((element) => element.matches(selector) && focus(element)),
    );
  });
}

function focusMessage(control: AbstractControl): boolean {
  return messagesOf(control)
    .flatMap((message) => message.showing())
    .some((element) => {
      if (!element.hasAttribute('tabindex')) element.setAttribute('tabindex', '-1');
      return focus(element);
    });
}

/** A hidden element takes no focus. */
function focus(element: Element): boolean {
  const closed = (): Element | null => element.closest('details:not([open])');
  while (closed()) closed()?.setAttribute('open', '');
  (element as HTMLElement).focus();
  return (element.getRootNode() as Document).activeElement === element;
}
