/**
 * Saves the scroll positions of the elements' ancestors, and returns a function that restores those
 * positions. We hide messages while we measure, which briefly makes the page shorter. The browser
 * may then scroll the page up.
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
