/** One range is reused, because the browser updates every live range on each DOM change. */
let range: Range | undefined;

/** A node's rectangle. Text, and an element with `display: contents`, are measured by their contents. */
export function rectOf(node: Node): DOMRect {
  const rect = (node as Partial<Element>).getBoundingClientRect?.();
  if (rect?.width) return rect;
  range ??= new Range();
  range.selectNodeContents(node);
  return range.getBoundingClientRect();
}

/** A computed style. Prefers `computedStyleMap()`, which does not force a layout. Firefox lacks it. */
export function styleOf(element: Element, property: string): string {
  const value = element.computedStyleMap?.().get(property);
  return String(value ?? getComputedStyle(element).getPropertyValue(property));
}

export function paddingOf(element: Element, side: 'Start' | 'End'): number {
  return parseFloat(getComputedStyle(element)[`paddingInline${side}`]);
}

/** The factor by which transforms scale an element, as while a dialog opens. Rectangles include it, and styles do not. */
export function scaleOf(element: Element): number {
  const { offsetWidth } = element as HTMLElement;
  const { width } = element.getBoundingClientRect();
  // `offsetWidth` is rounded, so a small difference is no scaling.
  return offsetWidth && width && Math.abs(width - offsetWidth) > 1 ? width / offsetWidth : 1;
}
