import { focusedElement } from '../../submit/user-activity';

/**
 * Keeps the user's focus and caret when a record from the server has reordered an array's rows.
 * Angular's next render moves the rows' DOM elements, and a moved input loses the focus. This waits
 * for that render, and then focuses the input again.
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
