import { containsField, isContent, neighbourOf, precedes, type Place } from './place-of';

/** The least width, in pixels, at which a message reads well. */
export const MIN_WIDTH = 150;
/** The most that a label and a hint add to a field's height. A taller box is a part of the page. */
const TRIMMINGS = 96;

/** There is only one, as the page updates every range with each change. */
let range: Range | undefined;

/** The nodes that stand side by side in `box`. An inline message is between two, in a line of text. */
export interface Line {
  readonly box: Element;
  readonly nodes: readonly Node[];
  readonly isInline?: boolean;
}

/** Climbs out of each box that a message would harm, and goes below the rest of that line. */
export function settle(place: Place, form: Element): Place & { line?: Line } {
  if (place.inside && takesLine(place.inside)) return place;
  const widget = widgetAround(place.after ?? place.inside, form);
  const box = widget.parentElement;
  if (!box || !boxOf(widget).width) return place;
  const nodes = lineOf(widget);
  // A table has no room for a message but in a cell.
  if (box.matches('tr')) {
    const contents = nodes.flatMap((cell) => Array.from(cell.childNodes)).filter(isContent);
    return { inside: widget as Element, line: { box, nodes: contents } };
  }
  const rest = nodes.slice(nodes.indexOf(widget) + 1);
  const isInline = rest.some(containsField) && !/flex|grid|contents/.test(styleOf(box, 'display'));
  return { after: isInline ? widget : nodes[nodes.length - 1], line: { box, nodes, isInline } };
}

/** Text, and an element with `display: contents`, are measured by what they hold. */
export function boxOf(node: Node): DOMRect {
  const box = (node as Partial<Element>).getBoundingClientRect?.();
  if (box?.width) return box;
  (range ??= new Range()).selectNodeContents(node);
  return range.getBoundingClientRect();
}

/** The values of some properties, as one text. The style map, where there is one, needs no layout. */
export function styleOf(element: Element, ...names: string[]): string {
  const map = element.computedStyleMap?.();
  return names
    .map((name) => map?.get(name) ?? getComputedStyle(element).getPropertyValue(name))
    .join(' ');
}

function widgetAround(start: Node, form: Element): Node {
  const isField = (node: Node): boolean => containsField(node) && boxOf(node).width > 1;
  let widget = start;
  for (let node = start, parent; (parent = node.parentElement); node = parent) {
    const { height } = boxOf(parent);
    // A closed panel hides a message with its field, and no other field may come between the two.
    if (!height || parent.matches('tr') || precedes(lineOf(node).pop() as Node, isField)) break;
    const extra = height - Math.max(...lineOf(widget).map((each) => boxOf(each).height));
    if (node === widget && !takesLine(parent)) widget = parent;
    else if (parent.contains(form) || extra > TRIMMINGS || isPane(parent)) break;
    else if (isFrame(parent, extra) || movesOthers(parent)) widget = parent;
  }
  return widget;
}

/** Whether a new child can have a line of its own, below the others and wide enough. */
function takesLine(element: Element): boolean {
  const layout = styleOf(element, 'display', 'flex-direction', 'flex-wrap', 'grid-auto-flow');
  const isRow = /table|contents|flex (row\S* nowrap|column-reverse)|grid .*wrap column/.test(
    layout,
  );
  if (isRow || boxOf(element).width < MIN_WIDTH) return false;
  // A message would open the columns that `auto-fit` has closed (a fieldset does not list them),
  // or have no size itself.
  const { gridTemplateColumns, fontSize } = getComputedStyle(element);
  return !/auto-fit| 0px$/.test(gridTemplateColumns) && fontSize !== '0px';
}

/** Such as a dialog or a menu. */
function isPane(element: Element): boolean {
  return /absolute|fixed|auto|scroll/.test(styleOf(element, 'position', 'overflow-y'));
}

/** A box of a set height, or one that icons and floating labels may be positioned against. */
function isFrame(element: Element, extraHeight: number): boolean {
  if (String(element.computedStyleMap?.().get('height')).endsWith('px')) return true;
  const isOverlay = (child: Element): boolean =>
    isContent(child) && styleOf(child, 'position') === 'absolute';
  return (
    styleOf(element, 'position') !== 'static' &&
    (extraHeight < 8 || Array.from(element.children).some(isOverlay))
  );
}

/** Whether what stands beside a box would slip or stretch, were that to become taller. */
function movesOthers(element: Element): boolean {
  const flow =
    styleOf(element, 'display') + styleOf(element.parentElement as Element, 'align-items');
  // One message does for all the buttons of a group.
  const radios = element.querySelector('[type=radio]') ? ',:has([type=radio])' : '';
  const stretches = (cell: Node): boolean =>
    cell instanceof Element &&
    (cell.matches(`input,button${radios}`) ||
      cell.clientTop > 0 ||
      /grid|center|end/.test(
        styleOf(cell, 'display', 'align-self', 'align-items', 'justify-content'),
      ));
  return lineOf(element).some(
    (other) => other !== element && (/inline|center|end/.test(flow) || stretches(other)),
  );
}

/** A node, with the siblings that stand beside it. */
function lineOf(node: Node): Node[] {
  const own = boxOf(node);
  let { bottom } = own;
  const line = [node];
  for (const side of ['previousSibling', 'nextSibling'] as const) {
    for (let other = neighbourOf(node, side); other; other = neighbourOf(other, side)) {
      const box = boxOf(other);
      if (box.width <= 1) continue;
      if (box.top > bottom - 3 || box.bottom < own.top + 3) break;
      // A caption's line is as deep as its field, beside which a hint may start.
      if (!containsField(node) && containsField(other)) bottom = Math.max(bottom, box.bottom);
      line[side === 'nextSibling' ? 'push' : 'unshift'](other);
    }
  }
  return line;
}
