import { afterDelay } from '../../common/after-delay';
import { remember } from '../../common/collections';
import { BOUND } from '../../workarounds/bound-elements';

/** Long enough for the browser to report a change, which it may put off by a few hundred milliseconds. */
const MUTE_MS = 1000;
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
 * Keeps a screen reader from speaking messages that have just been written or moved. Call this in the
 * same task as the change, because the browser reports changes only after the task has ended.
 * Each message becomes live again after a second, or as soon as its text changes.
 */
export function muteBriefly(messages: readonly Element[]): void {
  const unmutes: (() => void)[] = [];
  for (const message of messages) {
    // Live regions can be nested: Material has its own around each <mat-error>.
    let region = message.closest('[aria-live=polite]');
    while (region && !region.querySelector(BOUND)) {
      unmutes.push(muteRegion(region));
      region = region.closest('[aria-live=polite]');
    }
  }
  if (!unmutes.length) return;

  const announcer = announcerOf(messages[0].ownerDocument);
  announcer.clearScreenReaderCache();
  afterDelay(MUTE_MS, () => {
    for (const unmute of unmutes) unmute();
    if (messages.some(({ isConnected }) => isConnected)) announcer.clearScreenReaderCache();
  });
}

/** Returns the function that makes the region live again. */
function muteRegion(region: Element): () => void {
  let isMuted = true;
  const unmute = (): void => {
    if (isMuted) region.setAttribute('aria-live', 'polite');
    isMuted = false;
    observer.disconnect();
  };
  const mutedText = region.textContent;
  const observer = new MutationObserver(() => region.textContent !== mutedText && unmute());
  observer.observe(region, { subtree: true, childList: true, characterData: true });
  region.setAttribute('aria-live', 'off');
  return unmute;
}

const announcers = /* @__PURE__ */ new WeakMap<Document, Announcer>();

export function announcerOf(document: Document): Announcer {
  return remember(announcers, document, () => new Announcer(document));
}

/** Makes a screen reader speak a text without any visible change, through a short-lived live region. */
class Announcer {
  private lastRegion: Element | undefined;
  private count = 0;

  constructor(private readonly document: Document) {}

  /** Replaces any earlier announcement. Call this outside Angular's zone. */
  announce(text: string): void {
    this.lastRegion?.remove();
    const region = this.addRegion();
    this.lastRegion = region;

    // Orca skips a text that equals the last live text, so end each in a different number of spaces.
    this.count++;
    const padding = '\u00a0'.repeat(1 + (this.count % 2));
    afterDelay(WRITE_AFTER_MS, () => (region.textContent = text + padding));
  }

  /** Orca caches each element's `aria-live`, and reads it again only when an element is added or removed. */
  clearScreenReaderCache(): void {
    this.addRegion();
  }

  private addRegion(): Element {
    const { document } = this;
    const region = document.createElement('div');
    region.setAttribute('aria-live', 'polite');
    const host = document.createElement('div');
    host.style.cssText = VISUALLY_HIDDEN;
    // The closed shadow root keeps an app's tests from finding a message's text twice.
    host.attachShadow({ mode: 'closed' }).append(region);

    // Everything outside a modal <dialog> is inert, and so is not spoken.
    (document.activeElement?.closest('dialog') ?? document.body).append(host);
    afterDelay(REMOVE_AFTER_MS, () => host.remove());
    return region;
  }
}
