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

/** Says what one field wants on an element, or that it wants nothing. A sub-form's has two fields. */
export function setAria(element: Element, field: object, aria?: Aria): void {
  remember(states, element, () => new AriaState()).apply(element, field, aria);
}

/** Keeps our ARIA attributes on one element, beside the app's and Material's. */
class AriaState {
  private readonly wanted = new Map<object, Aria>();
  private added: readonly string[] = NONE;
  private flags: readonly string[] = NONE;
  private observer: MutationObserver | undefined;

  apply(element: Element, field: object, aria: Aria | undefined): void {
    if (aria) this.wanted.set(field, aria);
    else this.wanted.delete(field);
    const all = [...this.wanted.values()];
    const ids = all.flatMap((each) => each.ids);
    const invalid = all.some((each) => each.invalid);
    const required = all.some((each) => each.required);
    const role = invalid || required ? roleOf(element) : '';
    const takesValue = TAKES_A_VALUE.test(role);
    const flags = [
      ...(invalid && (takesValue || role === 'slider') ? ['aria-invalid'] : NONE),
      ...(required && takesValue ? ['aria-required'] : NONE),
    ];
    for (const name of this.flags) if (!flags.includes(name)) element.removeAttribute(name);
    for (const name of flags) {
      if (element.getAttribute(name) !== 'true') element.setAttribute(name, 'true');
    }
    this.flags = flags;
    this.describe(element, ids);

    // A binding of the app's or of a UI kit would replace what we have written.
    this.observer?.disconnect();
    if (!ids.length || typeof MutationObserver !== 'function') return;
    this.observer = new MutationObserver(() => this.describe(element, ids));
    this.observer.observe(element, { attributeFilter: ['aria-describedby'] });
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
