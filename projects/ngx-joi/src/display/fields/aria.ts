import { NONE, remember, sameItems } from '../../common/collections';

const ID_PREFIX = 'joi-message-';

/**
 * Returns an id for a message element. It is random, so that it cannot clash with an id from
 * server-side rendering or from another app on the page.
 */
export function newMessageId(): string {
  return ID_PREFIX + Math.random().toString(36).slice(2);
}

/** Returns the element's id, and first assigns one if it has none. */
export function idOf(element: Element): string {
  element.id ||= newMessageId();
  return element.id;
}

/** Makes an element a polite live region, unless the app has already made it a live region. */
export function announcePolitely(element: Element): void {
  if (!element.matches('[aria-live],[role=alert],[role=status]')) {
    element.setAttribute('aria-live', 'polite');
  }
}

const WIDGET =
  'input:not([type=hidden]),select,textarea,[contenteditable],[role=checkbox],[role=combobox],' +
  '[role=listbox],[role=radiogroup],[role=slider],[role=spinbutton],[role=switch],[role=textbox]';

/**
 * The element that needs a field's ARIA attributes. For a custom control, that is often an
 * `<input>` inside it.
 */
export function widgetOf(element: Element): Element {
  const isWidget = !element.firstElementChild || element.matches(`${WIDGET},[role]`);
  return isWidget ? element : (element.querySelector(WIDGET) ?? element);
}

/** The roles that allow `aria-required`. `aria-invalid` is allowed on these and on `slider`. */
const ROLES_WITH_REQUIRED = [
  'checkbox',
  'combobox',
  'listbox',
  'radiogroup',
  'searchbox',
  'spinbutton',
  'switch',
  'textbox',
  'tree',
];

/** The types of `<input>` that allow neither `aria-required` nor `aria-invalid`. */
const TYPES_WITHOUT_VALIDITY = ['radio', 'color', 'button', 'submit', 'image'];

/**
 * Returns an element's ARIA role, which decides whether the element may have `aria-required` and
 * `aria-invalid`. For simplicity, every native field that allows both attributes is reported as
 * `textbox`, even a `<select>`.
 */
function roleOf(element: Element): string {
  const role = element.getAttribute('role');
  if (role || !element.matches(WIDGET)) return role ?? '';
  const type = element.getAttribute('type') ?? '';
  if (type === 'range') return 'slider';
  return TYPES_WITHOUT_VALIDITY.includes(type) ? type : 'textbox';
}

/** The ARIA attributes that one field needs on an element. */
export interface Aria {
  /** The ids of the messages that are showing, for `aria-describedby`. */
  readonly ids: string[];
  readonly invalid: boolean;
  readonly required: boolean;
}

const states = new WeakMap<Element, AriaState>();

/**
 * Replaces the ARIA attributes that one control has put on an element (`before`) with new ones
 * (`now`). Attributes from other controls are kept. For example, an input inside a custom control
 * gets attributes from both its own control and the outer control.
 */
export function replaceAria(element: Element, before: Aria | undefined, now?: Aria): void {
  remember(states, element, () => new AriaState()).apply(element, before, now);
}

/** Maintains our ARIA attributes on one element, without removing those of the app or a UI kit. */
class AriaState {
  private requests: readonly Aria[] = NONE;
  private addedIds: readonly string[] = NONE;
  private invalid = false;
  private required = false;
  private observer: MutationObserver | undefined;

  apply(element: Element, before: Aria | undefined, now: Aria | undefined): void {
    const all = this.requests.filter((each) => each !== before).concat(now ?? NONE);
    this.requests = all;
    const ids = all.flatMap((each) => each.ids);
    const invalid = all.some((each) => each.invalid);
    const required = all.some((each) => each.required);
    const role = invalid || required ? roleOf(element) : '';
    const allowsRequired = ROLES_WITH_REQUIRED.includes(role);
    this.setFlag(element, 'invalid', invalid && (allowsRequired || role === 'slider'));
    this.setFlag(element, 'required', required && allowsRequired);
    this.setDescribedBy(element, ids);

    // Watch `aria-describedby`, and add our ids again if they disappear. An
    // `[attr.aria-describedby]` binding in the app overwrites the whole attribute.
    this.observer?.disconnect();
    if (!ids.length || typeof MutationObserver !== 'function') return;
    this.observer = new MutationObserver(() => this.setDescribedBy(element, ids));
    this.observer.observe(element, { attributeFilter: ['aria-describedby'] });
  }

  /**
   * Sets or removes `aria-invalid` or `aria-required`. It never removes an attribute that only the
   * app has set.
   */
  private setFlag(element: Element, name: 'invalid' | 'required', isOn: boolean): void {
    const attribute = `aria-${name}`;
    if (!isOn && this[name]) element.removeAttribute(attribute);
    if (isOn && element.getAttribute(attribute) !== 'true') element.setAttribute(attribute, 'true');
    this[name] = isOn;
  }

  private setDescribedBy(element: Element, ids: string[]): void {
    const present = element.getAttribute('aria-describedby')?.match(/\S+/g) ?? NONE;
    const others = present.filter((id) => !this.addedIds.includes(id) && !id.startsWith(ID_PREFIX));
    this.addedIds = ids.filter((id) => !others.includes(id));
    const wanted = [...others, ...this.addedIds];
    if (sameItems(wanted, present)) return;
    if (wanted.length) element.setAttribute('aria-describedby', wanted.join(' '));
    else element.removeAttribute('aria-describedby');
  }
}
