import { remember } from '../../common/collections';
import { containsField } from '../placement/place-of';

/** A screen reader ignores a live region's first text if it arrives together with the region. */
const WRITE_AFTER_MS = 100;
/** Long enough for a screen reader to fetch the text. */
const REMOVE_AFTER_MS = 3000;

const VISUALLY_HIDDEN =
  'position:fixed;top:0;width:1px;height:1px;overflow:hidden;clip-path:inset(50%);white-space:nowrap';

/** Whether a screen reader speaks changes to this element. */
export function isLive(element: Element): boolean {
  const region = element.closest('[aria-live],[role=alert],[role=status]');
  return !!region && region.getAttribute('aria-live') !== 'off';
}

/**
 * Keeps a screen reader from speaking the text that a message has just received. Call this in the
 * same task as the change, because the browser reports changes only after the task has ended.
 * The message's next change makes it live again, and is spoken.
 */
export function muteUntilNextChange(message: Element): void {
  // Live regions can be nested: Material has its own around each <mat-error>.
  let region = message.closest('[aria-live=polite]');
  while (region && !containsField(region)) {
    muteRegion(region);
    region = region.closest('[aria-live=polite]');
  }
}

function muteRegion(region: Element): void {
  const mutedText = region.textContent;
  const observer = new MutationObserver(() => {
    if (region.textContent === mutedText) return;
    observer.disconnect();
    region.setAttribute('aria-live', 'polite');
  });
  observer.observe(region, { subtree: true, childList: true, characterData: true });
  region.setAttribute('aria-live', 'off');
}

const announcers = /* @__PURE__ */ new WeakMap<Document, Announcer>();

export function announcerOf(document: Document): Announcer {
  return remember(announcers, document, () => new Announcer(document));
}

/** Makes a screen reader speak a text without any visible change, through a short-lived live region. */
class Announcer {
  private host: Element | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private count = 0;

  constructor(private readonly document: Document) {}

  /** Call this outside Angular's zone. */
  announce(text: string): void {
    const { document } = this;
    this.cancel();

    const region = document.createElement('div');
    region.setAttribute('aria-live', 'polite');
    const host = document.createElement('div');
    host.style.cssText = VISUALLY_HIDDEN;
    // The closed shadow root keeps an app's tests from finding the message's text twice.
    host.attachShadow({ mode: 'closed' }).append(region);
    // Everything outside a modal <dialog> is inert, and so is not spoken.
    (document.activeElement?.closest('dialog') ?? document.body).append(host);
    this.host = host;

    // Orca skips a text that equals the last live text, so end each in a different number of spaces.
    this.count++;
    const padding = '\u00a0'.repeat(1 + (this.count % 2));
    this.timer = setTimeout(() => {
      region.textContent = text + padding;
      this.timer = setTimeout(() => this.cancel(), REMOVE_AFTER_MS);
    }, WRITE_AFTER_MS);
  }

  private cancel(): void {
    clearTimeout(this.timer);
    this.host?.remove();
    this.host = undefined;
  }
}
