import { focusedElement } from '../../submit/user-activity';

/**
 * Gives the focus back to the focused element if Angular's next render moves it, because a moved
 * element loses the focus. Focusing it also restores the caret. Call this when a record from the
 * server has rearranged an array's rows.
 */
export function keepFocusThroughRender(): void {
  const focused = focusedElement();
  if (!focused || typeof MutationObserver !== 'function') return;

  const observer = new MutationObserver((records) => {
    observer.disconnect();
    const wasMoved = records.some(({ addedNodes }) =>
      Array.from(addedNodes).some((node) => node.contains(focused)),
    );
    if (wasMoved && !focusedElement()) (focused as HTMLElement).focus({ preventScroll: true });
  });
  observer.observe(focused.getRootNode(), { subtree: true, childList: true });
}
