// Aligns error messages under form fields that stand side by side on one line:
//
// 1. Give each message a column that starts at its field and ends at the next field with a message.
// 2. If a column is too narrow to read, stack all the messages below the first field instead.
// 3. Move each message into its column. A message that has the whole line is left to the app's CSS.
// 4. If the fields have a large bottom margin, move the messages up, close to their fields.
//
// The steps are generators, which yield between measuring and writing styles. That lets us measure
// all lines together, so the browser does not have to recompute the layout for each line.

import { MIN_WIDTH, type Line } from './layout';
import { paddingOf, rectOf, scaleOf, styleOf } from './measure';
import { overrideStyles, type Styles } from './override-styles';

/** The space between a field and its message, in pixels. */
const GAP = 4;
/**
 * The smallest indent, in pixels, that we give a message to line it up with its field. If the field
 * is nearer than this to its container's edge, the message starts at the edge.
 */
const MIN_INDENT = 24;
/**
 * The largest gap between a field and its message, in pixels, that we close by moving the message
 * up. A gap up to this size is probably the field's margin. A larger gap probably holds other
 * content.
 */
const MAX_MARGIN = 50;

/**
 * An attribute for a `<tr>` whose cells are centred vertically. When a message makes one cell
 * taller, the inputs in the other cells would move down. `styles.css` prevents that for rows with
 * this attribute.
 */
const BASELINE_ATTRIBUTE = 'data-joi-level';

/** The visible error messages that belong below one line of side-by-side fields. */
export interface Row {
  readonly line: Line;
  readonly messages: { readonly element: HTMLElement; readonly field: Element }[];
  /** The app's elements, such as hints, that stand between the fields and their messages. */
  readonly skipped: Node[];
  /** Functions that undo the style changes that `align` has made to the app's elements. */
  readonly restores: (() => void)[];
}

/**
 * Where each message starts and how wide it is, in pixels. A start is measured from the container's
 * left content edge, or from the right one in right-to-left text.
 */
interface Columns {
  readonly starts: readonly number[];
  readonly widths: readonly number[];
  readonly isStacked: boolean;
}

export function align(rows: readonly Row[]): void {
  let running = rows.map((row) =>
    row.line.kind === 'footer' ? alignInFooter(row) : alignInFlow(row),
  );
  while (running.length) {
    const unfinished = [];
    for (const steps of running) if (!steps.next().done) unfinished.push(steps);
    running = unfinished;
  }
}

function* alignInFlow(row: Row): Generator<void> {
  const { line, messages } = row;
  const { container, nodes } = line;
  const scale = scaleOf(container);
  const columns = columnsOf(row, scale);
  // With app CSS such as `.row > * { flex: 1 }`, the message would squeeze in beside the fields.
  // Such a message needs an explicit width, so that it wraps below them.
  const wouldJoinLine = parseFloat(styleOf(messages[0].element, 'flex-basis')) === 0;
  const isAlone = nodes.length < 2 && messages.length < 2;
  const hasWholeLine = isAlone && !columns.starts[0] && !columns.isStacked && !wouldJoinLine;
  const hasCentredCells =
    container.matches('tr') && Array.from(container.children).some(movesDownWhenRowGrows);
  yield;

  if (hasCentredCells) container.setAttribute(BASELINE_ATTRIBUTE, '');
  for (const [index, { element }] of messages.entries()) {
    element.style.cssText = hasWholeLine
      ? ''
      : columnStyle(columns.widths[index], line.kind === 'inline');
  }
  if (!hasWholeLine) yield* moveIntoColumns(row, columns, scale);
  yield;

  const extraSpace = (rectOf(messages[0].element).top - bottomOfLine(row)) / scale - GAP;
  if (extraSpace <= GAP || extraSpace > MAX_MARGIN) return;
  yield;

  for (const { element } of messages) {
    element.style.cssText += `position:relative;top:-${extraSpace}px`;
  }
}

/**
 * Moves each message under its own field. The browser would put the messages one below the other,
 * so we shift each message sideways, and pull it up level with the first message.
 */
function* moveIntoColumns(
  row: Row,
  { starts, isStacked }: Columns,
  scale: number,
): Generator<void> {
  let previous: Element | undefined;
  for (const [index, { element }] of row.messages.entries()) {
    yield;
    const own = rectOf(element);
    const before = previous && rectOf(previous);
    const firstTop = Math.max(own.top, bottomOfLine(row) + GAP * scale);
    const top = before?.[isStacked ? 'bottom' : 'top'] ?? firstTop;
    // These messages stand side by side, and the content below starts under the last one. So the last
    // message must be as tall as the tallest. We get that by giving each message at least the
    // height of the previous message.
    const minHeight = ((before?.bottom ?? top) - top) / scale;
    const padding = starts[index] ? paddingOf(element, 'Start') : 0;
    const shift = starts[index] - startOf(element, row.line.container, scale) - padding;
    yield;

    element.style.cssText += `inset-inline-start:${shift}px;margin-top:${(top - own.top) / scale}px;min-height:${minHeight}px`;
    previous = element;
  }
}

/**
 * Positions the messages absolutely inside their container, and adds bottom padding to make room
 * for them.
 */
function* alignInFooter(row: Row): Generator<void> {
  const { messages, restores } = row;
  const { container } = row.line;
  const scale = scaleOf(container);
  const { starts, widths, isStacked } = columnsOf(row, scale);
  const { top, height } = rectOf(container);
  const { position, paddingBottom } = getComputedStyle(container);
  const edge = paddingOf(container, 'Start');
  const contentBottom = (bottomOfLine(row) - top) / scale - container.clientTop;
  const override = (styles: Styles): unknown => restores.push(overrideStyles(container, styles));
  yield;

  if (position === 'static') override({ position: 'relative' });
  for (const [index, { element }] of messages.entries()) {
    element.style.cssText =
      `position:absolute;margin:0;box-sizing:border-box;max-width:none;padding-inline-end:8px;` +
      `width:${widths[index]}px;inset-inline-start:${edge + starts[index]}px`;
  }
  yield;

  const heights = messages.map(({ element }) => element.offsetHeight);
  yield;

  let footerHeight = 0;
  for (const [index, { element }] of messages.entries()) {
    const offset = isStacked ? footerHeight : 0;
    element.style.top = `${contentBottom + GAP + offset}px`;
    footerHeight = Math.max(footerHeight, offset + heights[index]);
  }
  const growth = footerHeight + 2 * GAP;
  override({ 'padding-bottom': `${parseFloat(paddingBottom) + growth}px` });
  yield;

  // Check that the extra padding made the container taller. With a fixed height and `box-sizing:
  // border-box`, the padding squeezes the content instead, so we set `min-height`.
  const wantedHeight = height / scale + growth;
  if (rectOf(container).height / scale > wantedHeight - 1) return;
  const isBorderBox = styleOf(container, 'box-sizing') === 'border-box';
  yield;

  if (isBorderBox) override({ 'min-height': `${wantedHeight}px` });
}

function columnsOf({ line: { container }, messages }: Row, scale: number): Columns {
  const width = container.clientWidth || rectOf(container).width / scale;
  const room = width - paddingOf(container, 'Start') - paddingOf(container, 'End');
  const starts = messages
    .map(({ field }) => startOf(field, container, scale))
    .map((start) => (start < MIN_INDENT ? 0 : start));
  const widths = starts.map((start, index) => {
    const laterStarts = starts.filter(
      (other, otherIndex) => otherIndex !== index && other >= start,
    );
    return Math.min(room, ...laterStarts) - start;
  });
  if (Math.min(...widths) >= MIN_WIDTH) return { starts, widths, isStacked: false };

  const firstStart = Math.min(...starts);
  const start = room - firstStart < MIN_WIDTH ? 0 : firstStart;
  return {
    starts: starts.map(() => start),
    widths: widths.map(() => Math.max(room - start, MIN_WIDTH)),
    isStacked: true,
  };
}

/**
 * Returns the distance in pixels from the container's left content edge to the node. In
 * right-to-left text, the distance is measured from the right.
 */
function startOf(node: Node, container: Element, scale: number): number {
  const outer = rectOf(container);
  const inner = rectOf(node);
  const isRightToLeft = getComputedStyle(container).direction === 'rtl';
  const offset = isRightToLeft ? outer.right - inner.right : inner.left - outer.left;
  return (
    offset / scale +
    Math.abs(container.scrollLeft) -
    paddingOf(container, 'Start') -
    container.clientLeft
  );
}

function bottomOfLine({ line, skipped }: Row): number {
  return Math.max(...[...line.nodes, ...skipped].map(bottomOf));
}

/**
 * Returns the position of a node's bottom edge. For an inline element, such as an unstyled
 * component, the children are included, because they can reach below the element's own box.
 */
function bottomOf(node: Node): number {
  const children = node instanceof Element && !node.clientWidth ? Array.from(node.children) : [];
  const { width, bottom } = rectOf(node);
  return Math.max(width ? bottom : -Infinity, ...children.map(bottomOf));
}

function movesDownWhenRowGrows(cell: Element): boolean {
  return /middle|bottom/.test(styleOf(cell, 'vertical-align'));
}

/**
 * Returns the inline CSS that gives a message a fixed width. A negative margin keeps a wide message
 * from stretching its container.
 */
function columnStyle(width: number, isInline: boolean): string {
  return (
    `display:${isInline ? 'inline-' : ''}block!important;position:relative;grid-column:1/-1;flex:none;` +
    `vertical-align:top;align-self:start;width:${width}px;max-width:none;margin-top:0;` +
    `box-sizing:border-box;padding-inline-end:8px;` +
    `margin-inline:0 calc(${isInline ? 0 : 100}% - ${width}px)`
  );
}
