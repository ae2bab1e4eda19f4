// Chooses where an error message goes, judging by the HTML alone. `layout.ts` then corrects that
// choice by measuring the page, except where nothing can be measured: on a server, in jsdom, and in
// a hidden tab.

import { widgetOf } from '../fields/aria';
import { containsField, hasLaterSibling, neighbourOf } from './page-nodes';

/** Where a message goes: after a node, or at the end of an element. */
export type Place = { after: Node; inside?: never } | { inside: Element; after?: never };

/**
 * Selectors for wrappers that the user sees as part of the input inside them. A message goes after
 * such a wrapper, never inside.
 */
const WRAPPERS = /* @__PURE__ */ [
  'label',
  // Angular Material's wrappers.
  'mat-form-field,mat-slider,mat-list-item',
  // Bootstrap's wrappers.
  '.input-group,.btn-group,.btn-group-vertical,.form-floating,.form-check',
  // PrimeNG's wrappers.
  'p-inputgroup,p-input-group,p-floatlabel,p-float-label,p-iftalabel,p-ifta-label,p-iconfield,p-icon-field',
  // Ionic's wrappers.
  'ion-item,ion-item-sliding',
].join();

/**
 * Elements that allow only certain children. If a `FormGroup` or `FormArray` is bound to such an
 * element, its message goes after the element instead of inside.
 */
const NO_MESSAGE_INSIDE =
  'ul,ol,dl,cdk-virtual-scroll-viewport,mat-stepper,mat-tab-group,mat-accordion';
const TABLE_PARTS = 'table,thead,tbody,tfoot';

/**
 * The node names that can make up a short text after an input, such as a checkbox's caption or the
 * unit "kg".
 */
const CAPTION_NODES = [
  '#text',
  'a',
  'abbr',
  'b',
  'em',
  'i',
  'label',
  'small',
  'span',
  'strong',
  'sup',
  'svg',
];

/**
 * Chooses where the error message of a form element goes. An input's message goes after the input
 * and its wrapper, such as a `<mat-form-field>`. A group's message usually goes at the end of the
 * group's element.
 *
 * @param form The form's element. A wrapper around the whole form is ignored.
 * @param wrappers A selector for the app's own wrappers, from `provideJoi`.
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

/**
 * Returns the node after which an input's error message goes. For `<input> kg` that is the text
 * "kg", so that the message does not separate the input from its unit.
 *
 * In `<input> Name <input>`, the text probably labels the next input, so the first input itself is
 * returned. Text after a checkbox or radio button is always that input's label.
 */
function endOfField(field: Element, form: Element): Node {
  let end: Node = field;
  for (let next = neighbourOf(end); next && isCaptionPart(next, field); next = neighbourOf(next)) {
    end = next;
  }
  if (end === field || isToggle(field)) return end;
  return field.parentElement === form || hasLaterSibling(end, containsField) ? field : end;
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
  if (!CAPTION_NODES.includes(node.nodeName.toLowerCase()) || containsField(node)) return false;
  const id = (node as Partial<Element>).getAttribute?.('for');
  return (
    !id || [field, ...Array.from(field.querySelectorAll('[id]'))].some((each) => each.id === id)
  );
}
