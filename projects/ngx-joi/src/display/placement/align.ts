import type { InsertedMessage } from './inserted-message';
import { boxOf, MIN_WIDTH, styleOf, type Line } from './layout';

/** In pixels: the space above a message, the least indent, and the most that counts as a margin. */
const [GAP, MIN_INDENT, MAX_MARGIN] = [4, 24, 50];

/** Marks a table's row whose cells `styles.css` is to keep level, against the page's own rule. */
const LEVEL = 'data-joi-level';

/** The messages that show below one line. */
export type Row = InsertedMessage[];

/** All rows read, and then all write, so that the number of layouts does not grow with the form. */
export function align(rows: Row[]): void {
  let jobs = rows.map((row) => alignRow(row));
  while (jobs.length) jobs = jobs.filter((job) => !job.next().done);
}

/** Sets messages close below their line, and side by side if all have room. Yields between reading and writing. */
function* alignRow(row: Row): Generator<void> {
  const { box, nodes } = row[0].place.line as Line;
  const { direction } = getComputedStyle(box);
  const edge = paddingOf(box, 'Start');
  const room = (box.clientWidth || boxOf(box).width) - edge - paddingOf(box, 'End');
  const startOf = (node: Node): number => {
    const [outer, inner] = [boxOf(box), boxOf(node)];
    const offset = direction === 'rtl' ? outer.right - inner.right : inner.left - outer.left;
    return offset - edge - box.clientLeft;
  };
  const below = (): number => Math.max(...nodes.map(bottomOf)) + GAP;
  const starts = row.map(({ under }) => startOf(under)).map((x) => (x < MIN_INDENT ? 0 : x));
  const widths = starts.map(
    (x, i) => Math.min(room, ...starts.filter((end, j) => j !== i && end >= x)) - x,
  );
  const isStacked = Math.min(...widths) < MIN_WIDTH;
  if (isStacked) {
    starts.fill(room - Math.min(...starts) < MIN_WIDTH ? 0 : Math.min(...starts));
    widths.fill(Math.max(room - starts[0], MIN_WIDTH));
  }
  // The page's own styles will do for a message that is alone below a whole line.
  const joinsLine = parseFloat(styleOf(row[0].element, 'flex-basis')) === 0;
  const isPlain = !nodes[1] && !row[1] && !starts[0] && !isStacked && !joinsLine;
  const isCentred = box.matches('tr') && Array.from(box.children).some(sinks);
  yield;
  if (isCentred) box.setAttribute(LEVEL, '');
  row.forEach(({ element, place }, i) => {
    element.style.cssText = isPlain ? '' : columnStyle(widths[i], place.line?.isInline);
  });
  for (const [i, { element }] of isPlain ? [] : row.entries()) {
    yield;
    const [own, last] = [boxOf(element), row[i - 1] && boxOf(row[i - 1].element)];
    const top = last?.[isStacked ? 'bottom' : 'top'] ?? Math.max(own.top, below());
    const shift = starts[i] - startOf(element) - (starts[i] && paddingOf(element, 'Start'));
    yield;
    element.style.cssText += `inset-inline-start:${shift}px;margin-top:${top - own.top}px;min-height:${(last?.bottom ?? top) - top}px`;
  }
  yield;
  // A margin or a gap below a field would leave its message nearer to the next one.
  const space = boxOf(row[0].element).top - below();
  if (space <= GAP || space > MAX_MARGIN) return;
  yield;
  for (const { element } of row) element.style.cssText += `position:relative;top:-${space}px`;
}

/** Whether a cell's content moves down when its row grows. */
function sinks(cell: Element): boolean {
  return /middle|bottom/.test(styleOf(cell, 'vertical-align'));
}

function paddingOf(element: Element, side: 'Start' | 'End'): number {
  return parseFloat(getComputedStyle(element)[`paddingInline${side}`]);
}

/** What is in an inline element, as most components are, reaches out of its box. */
function bottomOf(node: Node): number {
  const inner = node instanceof Element && !node.clientWidth ? Array.from(node.children) : [];
  const { width, bottom } = boxOf(node);
  return Math.max(width ? bottom : -Infinity, ...inner.map(bottomOf));
}

/** The end margin takes the width back, so that a message widens no column and no line of text. */
function columnStyle(width: number, isInline?: boolean): string {
  return (
    `display:${isInline ? 'inline-' : ''}block!important;position:relative;grid-column:1/-1;flex:none;` +
    `vertical-align:top;align-self:start;width:${width}px;max-width:none;margin-top:0;` +
    `box-sizing:border-box;padding-inline-end:8px;` +
    `margin-inline:0 calc(${isInline ? 0 : 100}% - ${width}px)`
  );
}
