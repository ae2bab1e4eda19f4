/** Detects whether the user has typed or moved the focus since this object was created. */
export class UserActivity {
  private readonly focusedAtStart = focusedElement();
  private hasTyped = false;
  private readonly onInput = (): void => {
    this.hasTyped = true;
  };

  constructor() {
    // One listener is enough: to type anywhere else, the user has to move the focus first.
    this.focusedAtStart?.addEventListener('input', this.onInput, { once: true });
  }

  /** Focus that was merely lost does not count, as when the app disables its submit button. */
  hasMovedOn(): boolean {
    const focused = focusedElement();
    return this.hasTyped || (!!focused && focused !== this.focusedAtStart);
  }

  stop(): void {
    this.focusedAtStart?.removeEventListener('input', this.onInput);
  }
}

/** The focused element, also inside an open shadow root. Undefined on a server, or if nothing has the focus. */
export function focusedElement(): Element | undefined {
  if (typeof document === 'undefined') return undefined;
  let focused = document.activeElement;
  while (focused?.shadowRoot?.activeElement) focused = focused.shadowRoot.activeElement;
  return focused && focused !== document.body ? focused : undefined;
}
