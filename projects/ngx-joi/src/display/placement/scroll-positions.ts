/**
 * Records how far the ancestors of some elements are scrolled, and returns a function that scrolls
 * them back. While messages are collapsed for measuring, the page is shorter, and the browser
 * reduces a scroll position that is near the end.
 */
export function saveScrollPositions(elements: readonly Element[]): () => void {
  const positions = new Map<Element, number>();
  for (const element of elements) {
    let ancestor = element.parentElement;
    while (ancestor && !positions.has(ancestor)) {
      positions.set(ancestor, ancestor.scrollTop);
      const host = (ancestor.parentNode as Partial<ShadowRoot> | null)?.host;
      ancestor = ancestor.parentElement ?? (host as HTMLElement | undefined) ?? null;
    }
  }
  return () => {
    for (const [ancestor, top] of positions) {
      if (top && ancestor.scrollTop < top) ancestor.scrollTo({ top, behavior: 'instant' });
    }
  };
}
