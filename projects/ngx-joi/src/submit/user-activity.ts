/** Detects whether the user has typed or moved the focus since this object was created. */
export class UserActivity {
  private readonly focusedAtStart = focusedElement();
  private hasTyped = false;
  private readonly onInput = (): void => {
    this.hasTyped = true;
  };

  constructor() {
    // Listen only on the focused element. To type anywhere else the user has to move the focus,
    // which `hasMovedOn` detects.
    this.focusedAtStart?.addEventListener('input', this.onInput, { once: true });
  }

  /**
   * Whether the user has typed or focused another element. Returns false if the focus was only
   * lost, as when the app disables its submit button.
   */
  hasMovedOn(): boolean {
    const focused = focusedElement();
    return this.hasTyped || (!!focused && focused !== this.focusedAtStart);
  }

  stop(): void {
    this.focusedAtStart?.removeEventListener('input', this.onInput);
  }
}

/**
 * The focused element, also inside an open shadow root. Undefined on a server, or if nothing has
 * the focus.
 */
export function focusedElement(): Element | undefined {
  if (typeof document === 'undefined') return undefined;
  let focused = document.activeElement;
  while (focused?.shadowRoot?.activeElement) focused = focused.shadowRoot.activeElement;
  return focused && focused !== document.body ? focused : undefined;
}
