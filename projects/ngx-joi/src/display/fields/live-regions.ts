import { afterDelay } from '../../common/after-delay';
import { remember } from '../../common/collections';
import { BOUND } from '../../workarounds/bound-elements';

/**
 * How long we silence an error message, so that a screen reader does not announce it. This must
 * outlast the few hundred milliseconds that the browser may take to report a DOM change.
 */
const MUTE_MS = 1000;
/**
 * The delay between adding a live region and writing its text. A screen reader ignores text that
 * arrives together with the region.
 */
const WRITE_AFTER_MS = 100;
/**
 * How long a temporary live region stays in the DOM, so that a screen reader has time to fetch its
 * text.
 */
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
    // Set `aria-live="off"` on the message and on its live ancestors, such as Material's wrapper
    // around a <mat-error>. Stop at an ancestor that also contains inputs.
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

/**
 * Sets `aria-live="off"` on a live region. The region is unmuted when its text changes, or when the
 * returned function is called.
 */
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

/**
 * Makes a screen reader speak a text without any visible change, through a short-lived live region.
 */
class Announcer {
  private lastRegion: Element | undefined;
  private count = 0;

  constructor(private readonly document: Document) {}

  /**
   * Makes a screen reader speak `text`, replacing any earlier announcement. Call this outside
   * Angular's zone.
   */
  announce(text: string): void {
    this.lastRegion?.remove();
    const region = this.addRegion();
    this.lastRegion = region;

    // The Orca screen reader skips an announcement that equals the previous announcement. So we
    // alternate between one and two trailing spaces.
    this.count++;
    const padding = '\u00a0'.repeat(1 + (this.count % 2));
    afterDelay(WRITE_AFTER_MS, () => (region.textContent = text + padding));
  }

  /**
   * Makes the Orca screen reader notice changed `aria-live` attributes, by adding an empty element.
   * Orca caches the attribute, and reads it again only when an element is added or removed.
   */
  clearScreenReaderCache(): void {
    this.addRegion();
  }

  private addRegion(): Element {
    const { document } = this;
    const region = document.createElement('div');
    region.setAttribute('aria-live', 'polite');
    const host = document.createElement('div');
    host.style.cssText = VISUALLY_HIDDEN;
    // Put the live region in a closed shadow root. Otherwise an app's test that searches for an
    // error's text would find both the visible message and this hidden copy.
    host.attachShadow({ mode: 'closed' }).append(region);

    // If the focus is in a <dialog>, add the region there. A screen reader ignores everything
    // outside a modal dialog.
    (document.activeElement?.closest('dialog') ?? document.body).append(host);
    afterDelay(REMOVE_AFTER_MS, () => host.remove());
    return region;
  }
}
