import { BOUND } from '../../workarounds/bound-elements';
import { INSERTED } from '../placement/place-of';
import { isVisible } from './visibility';

/** Attributes that say what an element is, and that a list rewrites in each row when one goes. */
const DESCRIPTIVE = /^(id|for|name|title|aria-(label|labelledby|describedby)|ng-reflect-.*)$/;

/** Tells of what may show or hide a form's fields, and knows which ones have stayed in sight. */
export class VisibilityTracker {
  private readonly seen = new WeakSet<Element>();
  private readonly observer = new MutationObserver((records) => {
    this.takeIn(records);
    this.onChange();
  });
  private readonly listening = new AbortController();

  constructor(
    root: Element,
    private readonly onChange: () => void,
  ) {
    this.observer.observe(root, { subtree: true, attributes: true, childList: true });
    const onEvent = (): void => {
      this.forget(root);
      onChange();
    };
    // A ticked box can hide a section by CSS alone.
    for (const type of ['transitionend', 'change']) {
      root.addEventListener(type, onEvent, { signal: this.listening.signal });
    }
  }

  has(field: Element): boolean {
    this.takeIn(this.observer.takeRecords());
    if (this.seen.has(field) && field.isConnected) return true;
    return isVisible(field) && !!this.seen.add(field);
  }

  destroy(): void {
    this.observer.disconnect();
    this.listening.abort();
  }

  private takeIn(records: MutationRecord[]): void {
    const changed = records.flatMap(({ attributeName, target, addedNodes }) => {
      if (!attributeName) return Array.from(addedNodes);
      const isIdle = DESCRIPTIVE.test(attributeName) || (target as Element).hasAttribute(INSERTED);
      // A selector can reach an element's siblings.
      return isIdle ? [] : (target.parentNode ?? []);
    });
    for (const node of new Set(changed)) if (node instanceof Element) this.forget(node);
  }

  private forget(around: Element): void {
    for (const field of [around, ...Array.from(around.querySelectorAll(BOUND))]) {
      this.seen.delete(field);
    }
  }
}
