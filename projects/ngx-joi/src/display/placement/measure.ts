/**
 * The `Range` that `rectOf` reuses for every measurement. Creating a new one each time would slow
 * the page down, because the browser updates every existing `Range` on each DOM change.
 */
let range: Range | undefined;

/**
 * A node's rectangle. Text, and an element with `display: contents`, are measured by their
 * contents.
 */
export function rectOf(node: Node): DOMRect {
  const rect = (node as Partial<Element>).getBoundingClientRect?.();
  if (rect?.width) return rect;
  range ??= new Range();
  range.selectNodeContents(node);
  return range.getBoundingClientRect();
}

/**
 * Returns the computed value of a CSS property. Uses `computedStyleMap()`, which does not force a
 * layout, and falls back to `getComputedStyle()` in browsers without it, such as Firefox.
 */
export function styleOf(element: Element, property: string): string {
  const value = element.computedStyleMap?.().get(property);
  return String(value ?? getComputedStyle(element).getPropertyValue(property));
}

export function paddingOf(element: Element, side: 'Start' | 'End'): number {
  return parseFloat(getComputedStyle(element)[`paddingInline${side}`]);
}

/**
 * Returns the factor by which CSS transforms scale an element, for example during a dialog's
 * opening animation. Divide a measured distance by this factor before using it in a style.
 */
export function scaleOf(element: Element): number {
  const { offsetWidth } = element as HTMLElement;
  const { width } = element.getBoundingClientRect();
  // `offsetWidth` is rounded to whole pixels, so a difference of up to 1px does not mean scaling.
  return offsetWidth && width && Math.abs(width - offsetWidth) > 1 ? width / offsetWidth : 1;
}
