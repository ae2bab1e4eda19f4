import type { AbstractControl } from '@angular/forms';
import { subtreeOf } from '../../controls/traversal';
import { BOUND } from '../../workarounds/bound-elements';
import { viewOf, type PageField } from '../fields/control-view';
import { fieldsIn } from '../fields/find-fields';
import { controlsAtFault } from '../fields/sub-forms';
import { CLOSED, errorMessagesOf, isVisible, parentOf } from './visibility';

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
  const withCulprits = inner.flatMap((each) => [...controlsAtFault(each), each]);
  return focusInput(bad.flatMap(controlsAtFault)) || withCulprits.some(focusMessage);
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
  return tryToFocus(element);
}

export function hasFocus(element: Element): boolean {
  return (element.getRootNode() as Document).activeElement === element;
}

/** Whether an element is in sight, and not behind a dialog that the person is in. */
export function isWithinReach(element: Element): boolean {
  const dialog = element.ownerDocument.activeElement?.closest('dialog[open],[role$=dialog]');
  return (!dialog || dialog.contains(element)) && isVisible(element);
}

function focusMessage(control: AbstractControl): boolean {
  return errorMessagesOf(control).some((message) => openAndFocus(message, focusElement));
}

function focusInput(controls: AbstractControl[]): boolean {
  const page = elementsIn(document.body);
  const wanted = new Set<unknown>(controls);
  // No form looks for its fields in there.
  for (const { shadowRoot } of page) {
    if (shadowRoot) fieldsIn(shadowRoot, ({ directive }) => wanted.has(directive.control));
  }
  const order = new Map(page.map((element, index) => [element, index]));
  const inputsOf = (control: AbstractControl | undefined): PageField[] =>
    control ? viewOf(control).fields.filter(({ isInput }) => isInput) : [];
  return controls
    .flatMap(inputsOf)
    .sort((a, b) => (order.get(a.element) ?? 0) - (order.get(b.element) ?? 0))
    .some(({ control }) => {
      const candidates = inputsOf(control).flatMap(({ element }) => elementsIn(element));
      // Tab would reach the chosen button of a radio group, and no element with a negative tabindex.
      // Last comes the field itself, which may hand the focus on to a closed shadow root.
      return ['[type=radio]:checked', `${FOCUSABLE}:not([tabindex="-1"])`, FOCUSABLE, BOUND].some(
        (selector) =>
          candidates.some((element) => element.matches(selector) && openAndFocus(element)),
      );
    });
}

/** An element and all inside it in page order, open shadow roots included. */
function elementsIn(element: Element, into: Element[] = []): Element[] {
  into.push(element);
  for (const parent of [element.shadowRoot, element]) {
    for (let child = parent?.firstElementChild; child; child = child.nextElementSibling) {
      elementsIn(child, into);
    }
  }
  return into;
}

function openAndFocus(element: Element, focus = tryToFocus): boolean {
  for (let outer = parentOf(element); outer; outer = parentOf(outer)) {
    if (outer.matches(CLOSED)) outer.setAttribute('open', '');
  }
  return isVisible(element) && focus(element);
}

function tryToFocus(element: Element): boolean {
  (element as HTMLElement).focus();
  return hasFocus(element);
}
