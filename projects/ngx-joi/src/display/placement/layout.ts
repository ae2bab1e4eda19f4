// Corrects a message's place by measuring the page. A message directly after its input would break
// many layouts: it would squeeze a flex row, or push an icon off the input's centre. So:
//
// 1. Find the widget: start at the field, and go up past each ancestor that a message would disturb.
// 2. Find the widget's line: the siblings that stand beside it.
// 3. Put the message after that line. In a table it goes into the cell, and in a draggable row into the row.

import { rectOf, styleOf } from './measure';
import {
  containsField,
  draggableAround,
  hasLaterSibling,
  isContent,
  neighbourOf,
} from './page-nodes';
import type { Place } from './place-of';

/** The least width, in pixels, at which a message is easy to read. */
export const MIN_WIDTH = 150;
/** The most that a label and a hint add to a field's height, in pixels. A taller ancestor is not part of the field. */
const MAX_LABEL_AND_HINT_HEIGHT = 96;
/** An ancestor that is less than this many pixels taller than its field only wraps the field. */
const MAX_BORDER_HEIGHT = 8;
/** Nodes that overlap vertically by fewer pixels than this are on different lines. */
const MIN_OVERLAP = 3;

/** Nodes that stand side by side, and whose messages go below them. */
export interface Line {
  readonly container: Element;
  readonly nodes: readonly Node[];
  /**
   * How the messages are laid out.
   *
   * - `block`: after the line's last node.
   * - `inline`: between two fields in a line of text, from where they hang below that line.
   * - `footer`: inside `container`, positioned absolutely in extra padding at its bottom.
   */
  readonly kind: 'block' | 'inline' | 'footer';
}

/** A place, with the line that the message has to be aligned under. Without a line, the page's own CSS lays it out. */
export type MeasuredPlace = Place & { readonly line?: Line };

export function placeByLayout(markupPlace: Place, form: Element): MeasuredPlace {
  if (markupPlace.inside && hasRoomForLine(markupPlace.inside)) return markupPlace;
  const start = markupPlace.after ?? markupPlace.inside;
  const draggable = draggableAround(start, form);
  const widget = widgetAround(start, form, draggable);
  const container = widget.parentElement;
  if (!container || !rectOf(widget).width) return markupPlace;

  // A message after a draggable row would stay behind, and the CDK would miscalculate the rows' offsets.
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

/** The place inside a row, below all its contents. */
export function footerOf(row: Element): MeasuredPlace {
  return { inside: row, line: { container: row, nodes: contentsOf(row), kind: 'footer' } };
}

/** The outermost ancestor of `start` that a message must stay out of, or else `start` itself. */
function widgetAround(start: Node, form: Element, draggable: Element | undefined): Node {
  let widget = start;
  for (let node = start; node !== draggable && node.parentElement; node = node.parentElement) {
    const parent = node.parentElement;
    const { height } = rectOf(parent);
    // A parent without height is a collapsed panel, which has to hide the message together with its field.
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

/** If a field follows in the same parent, a message after that parent would appear under the wrong field. */
function hasFieldBelow(node: Node): boolean {
  const isVisibleField = (other: Node): boolean => containsField(other) && rectOf(other).width > 1;
  return hasLaterSibling(lineOf(node).pop() as Node, isVisibleField);
}

/** Whether a new child would get a line of its own below the other children, and be wide enough to read. */
function hasRoomForLine(element: Element): boolean {
  const style = getComputedStyle(element);
  const { display, flexDirection, flexWrap, gridAutoFlow, gridTemplateColumns } = style;
  if (display.includes('table') || display === 'contents') return false;

  const isSingleLineRow = flexDirection.startsWith('row') && flexWrap === 'nowrap';
  if (display.endsWith('flex') && (isSingleLineRow || flexDirection === 'column-reverse')) {
    return false;
  }
  if (display.endsWith('grid') && gridAutoFlow.startsWith('column')) return false;

  // A message spans all columns, which would reopen those that `auto-fit` has collapsed to 0px.
  // For a <fieldset>, browsers report the `auto-fit` keyword instead of the columns' widths.
  const hasCollapsedColumns =
    gridTemplateColumns.includes('auto-fit') || gridTemplateColumns.endsWith(' 0px');
  return !hasCollapsedColumns && style.fontSize !== '0px' && rectOf(element).width >= MIN_WIDTH;
}

/** Whether an element floats over the page or scrolls, as a dialog or a menu does. A message stays inside it. */
function isPane(element: Element): boolean {
  return (
    ['absolute', 'fixed'].includes(styleOf(element, 'position')) ||
    ['auto', 'scroll'].includes(styleOf(element, 'overflow-y'))
  );
}

/** Whether an element has a fixed height, or may have icons or floating labels positioned against it. */
function isFrame(element: Element, extraHeight: number): boolean {
  // Only the style map shows the difference between a fixed height and `auto`.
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

/** Whether the user would notice if an element were stretched, because it has a border or its content would move. */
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

/** A node and the siblings that stand beside it, in DOM order. */
function lineOf(node: Node): Node[] {
  const own = rectOf(node);
  let { bottom } = own;
  const line = [node];
  for (const side of ['previousSibling', 'nextSibling'] as const) {
    for (let other = neighbourOf(node, side); other; other = neighbourOf(other, side)) {
      const rect = rectOf(other);
      if (rect.width <= 1) continue;
      if (rect.top > bottom - MIN_OVERLAP || rect.bottom < own.top + MIN_OVERLAP) break;
      // A checkbox can be taller than its caption. A hint that starts beside the checkbox is on the same line.
      if (!containsField(node) && containsField(other)) bottom = Math.max(bottom, rect.bottom);
      if (side === 'nextSibling') line.push(other);
      else line.unshift(other);
    }
  }
  return line;
}
