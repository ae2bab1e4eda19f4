import { BOUND } from '../../workarounds/bound-elements';
import { widgetOf } from '../fields/aria';

/** Marks what `joiForm` inserted, which is not in any template. */
export const INSERTED = 'data-joi-inserted';

/** Where a message goes: after a node, or at the end of an element. */
export type Place = { after: Node; inside?: never } | { inside: Element; after?: never };

/** The elements that are one widget with the field in them. A message goes after, never into one. */
const WRAPPERS = /* @__PURE__ */ [
  'label',
  // Material
  'mat-form-field,mat-slider,mat-list-item',
  // Bootstrap
  '.input-group,.btn-group,.btn-group-vertical,.form-floating,.form-check',
  // PrimeNG
  'p-inputgroup,p-input-group,p-floatlabel,p-float-label,p-iftalabel,p-ifta-label,p-iconfield,p-icon-field',
  // Ionic
  'ion-item,ion-item-sliding',
].join();

/** A group or array on one of these gets its message after it: they allow or lay out no other child. */
const NO_MESSAGE_INSIDE =
  'ul,ol,dl,cdk-virtual-scroll-viewport,mat-stepper,mat-tab-group,mat-accordion';
const TABLE_PARTS = 'table,thead,tbody,tfoot';

/** What a caption may be made of. */
const PHRASING = /^(#text|a|abbr|b|em|i|label|small|span|strong|sup|svg)$/i;

/**
 * Goes by the markup alone. It is the last word where there is no layout, and else the first.
 *
 * @param form Nothing is placed outside this.
 * @param wrappers The app's own, as a selector.
 */
export function placeOf(
  element: Element,
  isInput: boolean,
  form: Element,
  wrappers?: string,
): Place {
  if (element === form) return { inside: form };
  const wrapper = outermost(element, wrappers ? `${WRAPPERS},${wrappers}` : WRAPPERS, form);
  if (wrapper) return { after: wrapper };
  if (isInput) return { after: endOfField(element, form) };
  if (element.matches('tr')) return { inside: element.lastElementChild ?? element };
  if (element.matches(TABLE_PARTS)) return { after: element.closest('table') ?? element };
  return element.matches(NO_MESSAGE_INSIDE) ? { after: element } : { inside: element };
}

function outermost(element: Element, selector: string, form: Element): Element | undefined {
  const found = element.closest(selector);
  if (!found || found.contains(form)) return undefined;
  return (found.parentElement && outermost(found.parentElement, selector, form)) ?? found;
}

/** Text after a field is its caption or unit. Before another field, it may be that one's label. */
function endOfField(field: Element, form: Element): Node {
  let end: Node = field;
  for (let next; (next = neighbourOf(end)) && isCaptionPart(next, field);) end = next;
  if (end === field || isToggle(field)) return end;
  return field.parentElement === form || precedes(end, containsField) ? field : end;
}

function isToggle(element: Element): boolean {
  return (
    /check|radio|switch|toggle/.test(element.localName) ||
    widgetOf(element).matches(
      '[type=checkbox],[type=radio],[role=checkbox],[role=radio],[role=switch]',
    )
  );
}

function isCaptionPart(node: Node, field: Element): boolean {
  if (!PHRASING.test(node.nodeName) || containsField(node)) return false;
  const id = (node as Partial<Element>).getAttribute?.('for');
  return (
    !id || [field, ...Array.from(field.querySelectorAll('[id]'))].some((each) => each.id === id)
  );
}

/** An element or a text of the page's own. */
export function isContent(node: Node): boolean {
  if (node.nodeType === 1) return !(node as Element).hasAttribute(INSERTED);
  return node.nodeType === 3 && !!node.nodeValue?.trim();
}

export function neighbourOf(
  node: Node,
  side: 'nextSibling' | 'previousSibling' = 'nextSibling',
): Node | null {
  let next = node[side];
  while (next && !isContent(next)) next = next[side];
  return next;
}

export function containsField(node: Node): boolean {
  const [element, fields] = [node as Partial<Element>, `${BOUND},input`];
  return !!(element.matches?.(fields) || element.querySelector?.(fields));
}

export function precedes(node: Node, isSought: (other: Node) => boolean): boolean {
  let next = neighbourOf(node);
  while (next && !isSought(next)) next = neighbourOf(next);
  return !!next;
}
