import { focusedElement } from '../../submit/user-activity';

/**
 * Call this when the server has rearranged rows. Angular's next render will move their elements, and
 * a moved element loses the focus. This gives the focus back, which also restores the caret.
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
