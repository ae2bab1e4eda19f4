import type { AbstractControl } from '@angular/forms';
import { subtreeOf } from '../../controls/tree';
import { viewOf, type PageField } from '../fields/control-view';
import { errorMessagesOf, isVisible } from './visibility';

const FOCUSABLE =
  ':is(input:not([type=hidden]),select,textarea,button,[contenteditable],[tabindex]):not(:disabled)';

/** A kit may attach a tab or render a row only after an animation. */
const REVEAL_MS = 1500;

/** Focuses the first bad field at or below a control, or else a message. Returns whether it could. */
export function focusError(control: AbstractControl, isOwn = false): boolean {
  const bad = subtreeOf(control).filter(({ errors }) => errors);
  // What concerns a whole form is not to be found at one of its inputs.
  if (isOwn && !control.parent && bad.length > 1 && focusMessage(control)) return true;
  // A form comes last, as it has errors whenever anything in it has.
  const inner = isOwn ? [control] : [...bad.filter((each) => each !== control), control];
  return focusInput(bad) || inner.some(focusMessage);
}

/** Tries until the app has shown the control, unless the person has moved the focus meanwhile. */
export function focusWhenShown(control: AbstractControl, document: Document): void {
  const [start, end] = [document.activeElement, performance.now() + REVEAL_MS];
  const attempt = (): void => {
    const isUnmoved = [start, document.body].includes(document.activeElement);
    if (isUnmoved && !focusError(control, true) && performance.now() < end) {
      requestAnimationFrame(attempt);
    }
  };
  attempt();
}

export function focusElement(element: Element): boolean {
  if (!element.matches(FOCUSABLE)) element.setAttribute('tabindex', '-1');
  (element as HTMLElement).focus();
  // A hidden element takes no focus.
  return (element.getRootNode() as Document).activeElement === element;
}

/** Whether the person is in a dialog that the element is not in. */
export function isBehindDialog(element: Element): boolean {
  const dialog = element.ownerDocument.activeElement?.closest('dialog[open],[role$=dialog]');
  return !!dialog && !dialog.contains(element);
}

function focusMessage(control: AbstractControl): boolean {
  return errorMessagesOf(control).some(openAndFocus);
}

function focusInput(controls: AbstractControl[]): boolean {
  const inputsOf = (control: AbstractControl | undefined): PageField[] =>
    control
      ? viewOf(control).fields.filter(({ isInput, element }) => isInput && element.isConnected)
      : [];
  return controls
    .flatMap(inputsOf)
    .sort((a, b) =>
      a.element.compareDocumentPosition(b.element) & Node.DOCUMENT_POSITION_PRECEDING ? 1 : -1,
    )
    .some(({ control }) => {
      const candidates = inputsOf(control)
        .flatMap(({ element }) => [element, ...Array.from(element.querySelectorAll(FOCUSABLE))])
        .filter((element) => element.matches(FOCUSABLE));
      // Tab would reach the chosen button of a radio group, and no element with a negative tabindex.
      return ['[type=radio]:checked', ':not([tabindex="-1"])', '*'].some((selector) =>
        candidates.some((element) => element.matches(selector) && openAndFocus(element)),
      );
    });
}

function openAndFocus(element: Element): boolean {
  const closed = (): Element | null => element.closest('details:not([open])');
  while (closed()) closed()?.setAttribute('open', '');
  return isVisible(element) && focusElement(element);
}
