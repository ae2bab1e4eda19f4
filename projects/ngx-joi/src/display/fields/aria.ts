import { NONE, remember, sameItems } from '../../common/collections';

const ID_PREFIX = 'joi-message-';

/** Random, so that it clashes with none that a server or another app on the page has given. */
export function idOf(element: Element): string {
  return (element.id ||= ID_PREFIX + Math.random().toString(36).slice(2));
}

/** Has changes to an element read out, unless the app has said how. */
export function announcePolitely(element: Element): void {
  if (!element.matches('[aria-live],[role=alert],[role=status]')) {
    element.setAttribute('aria-live', 'polite');
  }
}

const WIDGET =
  'input:not([type=hidden]),select,textarea,[contenteditable],[role=checkbox],[role=combobox],' +
  '[role=listbox],[role=radiogroup],[role=slider],[role=spinbutton],[role=switch],[role=textbox]';

/** The element that a screen reader takes for the field: a custom control often wraps an input. */
export function widgetOf(element: Element): Element {
  const isWidget = !element.firstElementChild || element.matches(`${WIDGET},[role]`);
  return isWidget ? element : (element.querySelector(WIDGET) ?? element);
}

/** The roles that allow `aria-required`. These and a slider allow `aria-invalid`. */
const TAKES_A_VALUE =
  /^(checkbox|combobox|listbox|radiogroup|searchbox|spinbutton|switch|textbox|tree)$/;

/** As far as it matters here: any native field but the few that are named counts as a text box. */
function roleOf(element: Element): string {
  const role = element.getAttribute('role');
  if (role || !element.matches(WIDGET)) return role ?? '';
  const type = element.getAttribute('type') ?? '';
  if (type === 'range') return 'slider';
  return /^(radio|color|button|submit|image)$/.test(type) ? type : 'textbox';
}

export interface Aria {
  /** Those of the messages that show. */
  readonly ids: string[];
  readonly invalid: boolean;
  readonly required: boolean;
}

const states = new WeakMap<Element, AriaState>();

/** Replaces what one field wanted on an element. In a sub-form, two fields may want something of one. */
export function replaceAria(element: Element, before: Aria | undefined, now?: Aria): void {
  remember(states, element, () => new AriaState()).apply(element, before, now);
}

/** Keeps our ARIA attributes on one element, beside the app's and Material's. */
class AriaState {
  private wanted: readonly Aria[] = NONE;
  private added: readonly string[] = NONE;
  private invalid = false;
  private required = false;
  private observer: MutationObserver | undefined;

  apply(element: Element, before: Aria | undefined, now: Aria | undefined): void {
    const all = (this.wanted = this.wanted.filter((each) => each !== before).concat(now ?? NONE));
    const ids = all.flatMap((each) => each.ids);
    const invalid = all.some((each) => each.invalid);
    const required = all.some((each) => each.required);
    const role = invalid || required ? roleOf(element) : '';
    const takesValue = TAKES_A_VALUE.test(role);
    this.flag(element, 'invalid', invalid && (takesValue || role === 'slider'));
    this.flag(element, 'required', required && takesValue);
    this.describe(element, ids);

    // A binding of the app's or of a UI kit would replace what we have written.
    this.observer?.disconnect();
    if (!ids.length || typeof MutationObserver !== 'function') return;
    this.observer = new MutationObserver(() => this.describe(element, ids));
    this.observer.observe(element, { attributeFilter: ['aria-describedby'] });
  }

  /** Removes only what it has set. */
  private flag(element: Element, name: 'invalid' | 'required', isOn: boolean): void {
    const attribute = `aria-${name}`;
    if (!isOn && this[name]) element.removeAttribute(attribute);
    if (isOn && element.getAttribute(attribute) !== 'true') element.setAttribute(attribute, 'true');
    this[name] = isOn;
  }

  private describe(element: Element, ids: string[]): void {
    const present = element.getAttribute('aria-describedby')?.match(/\S+/g) ?? NONE;
    const others = present.filter((id) => !this.added.includes(id) && !id.startsWith(ID_PREFIX));
    this.added = ids.filter((id) => !others.includes(id));
    const wanted = [...others, ...this.added];
    if (sameItems(wanted, present)) return;
    if (wanted.length) element.setAttribute('aria-describedby', wanted.join(' '));
    else element.removeAttribute('aria-describedby');
  }
}
