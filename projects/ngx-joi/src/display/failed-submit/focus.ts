import type { AbstractControl } from '@angular/forms';
import { subtreeOf } from '../../controls/traversal';
import { BOUND } from '../../workarounds/bound-elements';
import { viewOf, type PageField } from '../fields/control-view';
import { fieldsIn } from '../fields/find-fields';
import { controlsAtFault } from '../fields/sub-forms';
import { CLOSED_DETAILS, errorMessagesOf, isVisible, parentOf } from './visibility';

const FOCUSABLE =
  ':is(input:not([type=hidden]),select,textarea,button,[contenteditable],[tabindex]):not(:disabled)';

/**
 * How long we wait for a hidden field to appear after the `joiReveal` output has asked the app to
 * show the field. A UI kit may render a tab's content only after an animation.
 */
const REVEAL_MS = 1500;

/**
 * Focuses the first invalid input of a control or its descendants. If no such input can take the
 * focus, focuses an error message instead.
 *
 * @param isOwnError Pass `true` to go to the error of `control` itself, as when the user clicks
 * that error in the summary.
 * @returns Whether an element took the focus.
 */
export function focusError(control: AbstractControl, isOwnError = false): boolean {
  const invalid = subtreeOf(control).filter(({ errors }) => errors);
  // The user has clicked an error about the whole form. Focus that error's message, and not some
  // unrelated invalid field.
  if (isOwnError && !control.parent && invalid.length > 1 && focusMessage(control)) return true;
  // If no input can take the focus, focus an error message instead. Try the messages of the
  // descendants before the message of `control`, because they are more specific.
  const owners = isOwnError ? [control] : [...invalid.filter((each) => each !== control), control];
  const messageOwners = owners.flatMap((each) => [...controlsAtFault(each), each]);
  return focusInput(invalid.flatMap(controlsAtFault)) || messageOwners.some(focusMessage);
}

/**
 * Focuses a control's field as soon as the app shows it, by trying on each animation frame. Gives
 * up when the user moves the focus, or after `REVEAL_MS`.
 */
export function focusWhenShown(control: AbstractControl, document: Document): void {
  const focusedAtStart = document.activeElement;
  const deadline = performance.now() + REVEAL_MS;
  const attempt = (): void => {
    const isUnmoved = [focusedAtStart, document.body].includes(document.activeElement);
    if (isUnmoved && !focusError(control, true) && performance.now() < deadline) {
      requestAnimationFrame(attempt);
    }
  };
  attempt();
}

/**
 * Focuses any element, and first makes it focusable if necessary. Returns whether it took the
 * focus.
 */
export function focusElement(element: Element): boolean {
  if (!element.matches(FOCUSABLE)) element.setAttribute('tabindex', '-1');
  return tryToFocus(element);
}

export function hasFocus(element: Element): boolean {
  return (element.getRootNode() as Document).activeElement === element;
}

/** Whether an element is visible, and not behind a dialog that has the focus. */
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
  // Find the inputs inside shadow roots now, so that they can be focused. `joiForm`'s normal search
  // for inputs does not enter shadow roots.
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
      // Prefer the element that the Tab key would focus: the checked radio button, then any
      // tabbable element. As a last resort, try the element that has `formControlName`, which may
      // be a web component that passes the focus to an input inside.
      return ['[type=radio]:checked', `${FOCUSABLE}:not([tabindex="-1"])`, FOCUSABLE, BOUND].some(
        (selector) =>
          candidates.some((element) => element.matches(selector) && openAndFocus(element)),
      );
    });
}

/** An element and its descendants in page order, including those in open shadow roots. */
function elementsIn(element: Element, into: Element[] = []): Element[] {
  into.push(element);
  for (const parent of [element.shadowRoot, element]) {
    for (let child = parent?.firstElementChild; child; child = child.nextElementSibling) {
      elementsIn(child, into);
    }
  }
  return into;
}

/**
 * Opens each closed `<details>` around an element, and focuses the element if it is then visible.
 */
function openAndFocus(element: Element, focus = tryToFocus): boolean {
  for (let outer = parentOf(element); outer; outer = parentOf(outer)) {
    if (outer.matches(CLOSED_DETAILS)) outer.setAttribute('open', '');
  }
  return isVisible(element) && focus(element);
}

function tryToFocus(element: Element): boolean {
  (element as HTMLElement).focus();
  return hasFocus(element);
}
