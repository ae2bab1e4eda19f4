// Chooses where an error message goes by measuring the page. A message directly after its input
// would break many layouts. For example, it would squeeze a flex row. So:
//
// 1. Go up from the input, past each wrapper that a message would disturb. The code calls the
//    outermost such wrapper the "widget".
// 2. Find the elements that stand beside the widget. The code calls them its "line".
// 3. Put the message after the last of those elements. In a table or a draggable row, the message
//    goes inside the cell or the row instead.

import { rectOf, styleOf } from './measure';
import {
  containsField,
  draggableAround,
  hasLaterSibling,
  isContent,
  neighbourOf,
} from './page-nodes';
import type { Place } from './place-of';

/** The minimum width, in pixels, at which a message is easy to read. */
export const MIN_WIDTH = 150;
/**
 * A label and a hint are assumed to add at most this many pixels to an input's height. If an
 * ancestor is taller than that, it holds other content, and is not the input's wrapper.
 */
const MAX_LABEL_AND_HINT_HEIGHT = 96;
/**
 * If an ancestor is taller than its field by less than this many pixels, we assume that the
 * ancestor only draws a border around the field.
 */
const MAX_BORDER_HEIGHT = 8;
/** Two nodes stand side by side only if they overlap vertically by at least this many pixels. */
const MIN_OVERLAP = 3;

/**
 * A horizontal run of nodes, such as two inputs and a button in a flex row. The error messages of
 * these inputs go below the whole run.
 */
export interface Line {
  readonly container: Element;
  readonly nodes: readonly Node[];
  /**
   * Where the error messages for these side-by-side nodes are inserted:
   *
   * - `block`: after the last node.
   * - `inline`: right after the field, within a line of text. CSS then shifts the message below the
   *   text.
   * - `footer`: inside `container`, positioned absolutely in extra padding at the bottom.
   */
  readonly kind: 'block' | 'inline' | 'footer';
}

/**
 * Where a message is inserted. If `line` is set, we also align the message below its field.
 * Otherwise the app's CSS lays the message out.
 */
export type MeasuredPlace = Place & { readonly line?: Line };

export function placeByLayout(markupPlace: Place, form: Element): MeasuredPlace {
  if (markupPlace.inside && hasRoomForLine(markupPlace.inside)) return markupPlace;
  const start = markupPlace.after ?? markupPlace.inside;
  const draggable = draggableAround(start, form);
  const widget = widgetAround(start, form, draggable);
  const container = widget.parentElement;
  if (!container || !rectOf(widget).width) return markupPlace;

  // Put the message inside a draggable row, at its bottom. A message after the row would stay
  // behind during a drag, and would make the CDK miscalculate the rows' offsets.
  if (widget === draggable && draggable.firstElementChild) return footerOf(draggable);

  const nodes = lineOf(widget);
  // A <tr> can contain only cells, so the message goes into the field's cell.
  if (container.matches('tr')) {
    const contents = nodes.flatMap(contentsOf);
    return { inside: widget as Element, line: { container, nodes: contents, kind: 'block' } };
  }

  const hasLaterField = nodes.slice(nodes.indexOf(widget) + 1).some(containsField);
  const isTextLine = !/flex|grid|contents/.test(styleOf(container, 'display'));
  return hasLaterField && isTextLine
    ? { after: widget, line: { container, nodes, kind: 'inline' } }
    : { after: nodes[nodes.length - 1], line: { container, nodes, kind: 'block' } };
}

/** Returns the position for a message that goes inside `row`, below all of the row's contents. */
export function footerOf(row: Element): MeasuredPlace {
  return { inside: row, line: { container: row, nodes: contentsOf(row), kind: 'footer' } };
}

/**
 * Returns the outermost ancestor of `start` whose layout would break if a message were inside it,
 * such as a flex row with an input and a button. Returns `start` if there is no such ancestor.
 */
function widgetAround(start: Node, form: Element, draggable: Element | undefined): Node {
  let widget = start;
  for (let node = start; node !== draggable && node.parentElement; node = node.parentElement) {
    const parent = node.parentElement;
    const { height } = rectOf(parent);
    // Stop going up at a table row, or at a parent that has another field further down. The message
    // must stay next to its own field. Also stop at a collapsed panel, so that the message is
    // hidden together with its field.
    if (!height || parent.matches('tr') || hasFieldBelow(node)) break;

    const widgetHeight = Math.max(...lineOf(widget).map((each) => rectOf(each).height));
    const extraHeight = height - widgetHeight;
    if (node === widget && !hasRoomForLine(parent)) widget = parent;
    else if (parent.contains(form) || extraHeight > MAX_LABEL_AND_HINT_HEIGHT || isPane(parent)) {
      break;
    } else if (isFrame(parent, extraHeight) || disturbsLineByGrowing(parent)) widget = parent;
  }
  return widget;
}

/**
 * Whether another visible field comes below `node` in the same parent. If so, the message must stay
 * inside the parent, or it would appear under the wrong field.
 */
function hasFieldBelow(node: Node): boolean {
  const isVisibleField = (other: Node): boolean => containsField(other) && rectOf(other).width > 1;
  return hasLaterSibling(lineOf(node).pop() as Node, isVisibleField);
}

/**
 * Whether a message appended to this element would appear below the other children, with enough
 * width to be read. For example, this is false for a flex row that does not wrap.
 */
function hasRoomForLine(element: Element): boolean {
  const style = getComputedStyle(element);
  const { display, flexDirection, flexWrap, gridAutoFlow, gridTemplateColumns } = style;
  if (display.includes('table') || display === 'contents') return false;

  const isSingleLineRow = flexDirection.startsWith('row') && flexWrap === 'nowrap';
  if (display.endsWith('flex') && (isSingleLineRow || flexDirection === 'column-reverse')) {
    return false;
  }
  if (display.endsWith('grid') && gridAutoFlow.startsWith('column')) return false;

  // An `auto-fit` grid has no room for a message. The message would span all columns, including the
  // unused ones, which would then open up and squeeze the fields.
  const hasCollapsedColumns =
    gridTemplateColumns.includes('auto-fit') || gridTemplateColumns.endsWith(' 0px');
  return !hasCollapsedColumns && style.fontSize !== '0px' && rectOf(element).width >= MIN_WIDTH;
}

/**
 * Whether an element is a scrolling or floating panel, such as a dialog or a menu. The message of a
 * field in such a panel must stay inside the panel.
 */
function isPane(element: Element): boolean {
  return (
    ['absolute', 'fixed'].includes(styleOf(element, 'position')) ||
    ['auto', 'scroll'].includes(styleOf(element, 'overflow-y'))
  );
}

/**
 * Whether an input's wrapper must keep its height, so that a message has to go outside the wrapper.
 * For example, an icon that is centred in the wrapper would slip off the input if the wrapper grew.
 */
function isFrame(element: Element, extraHeight: number): boolean {
  // Use `computedStyleMap()` to detect a fixed height. `getComputedStyle()` reports pixels even for
  // `height: auto`.
  if (String(element.computedStyleMap?.().get('height')).endsWith('px')) return true;
  if (styleOf(element, 'position') === 'static') return false;
  const isOverlay = (child: Element): boolean =>
    isContent(child) && styleOf(child, 'position') === 'absolute';
  return extraHeight < MAX_BORDER_HEIGHT || Array.from(element.children).some(isOverlay);
}

/** Whether the siblings beside an element would shift or stretch if the element became taller. */
function disturbsLineByGrowing(element: Element): boolean {
  const siblings = lineOf(element).filter((other) => other !== element);
  if (!siblings.length) return false;
  if (styleOf(element, 'display').includes('inline')) return true;
  if (isCentreOrEnd(styleOf(element.parentElement as Element, 'align-items'))) return true;

  const hasRadio = (other: Element): boolean => !!other.querySelector('[type=radio]');
  return siblings.some(
    (other) =>
      other instanceof Element &&
      // Radio buttons side by side share one message, which belongs below all of them.
      (showsStretching(other) || (hasRadio(element) && hasRadio(other))),
  );
}

/**
 * Whether the user would notice if a taller neighbour stretched this element. A border would grow,
 * for example, or centred content would move down.
 */
function showsStretching(element: Element): boolean {
  const alignments = ['align-self', 'align-items', 'justify-content'];
  return (
    element.matches('input,button') ||
    element.clientTop > 0 ||
    styleOf(element, 'display').includes('grid') ||
    alignments.some((property) => isCentreOrEnd(styleOf(element, property)))
  );
}

function isCentreOrEnd(alignment: string): boolean {
  return alignment.includes('center') || alignment.includes('end');
}

function contentsOf(parent: Node): Node[] {
  return Array.from(parent.childNodes).filter(isContent);
}

/**
 * Returns a node together with the siblings that are on the same line on the screen, in DOM order.
 */
function lineOf(node: Node): Node[] {
  const own = rectOf(node);
  let { bottom } = own;
  const line = [node];
  for (const side of ['previousSibling', 'nextSibling'] as const) {
    for (let other = neighbourOf(node, side); other; other = neighbourOf(other, side)) {
      const rect = rectOf(other);
      if (rect.width <= 1) continue;
      if (rect.top > bottom - MIN_OVERLAP || rect.bottom < own.top + MIN_OVERLAP) break;
      // An input may be taller than its label. Extend the line down to the input's bottom edge, so
      // that a hint under the label still counts as being beside the input.
      if (!containsField(node) && containsField(other)) bottom = Math.max(bottom, rect.bottom);
      if (side === 'nextSibling') line.push(other);
      else line.unshift(other);
    }
  }
  return line;
}
