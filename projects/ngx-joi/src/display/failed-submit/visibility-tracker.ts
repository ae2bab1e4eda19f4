import { BOUND } from '../../workarounds/bound-elements';
import { INSERTED } from '../placement/page-nodes';
import { isVisible } from './visibility';

/**
 * Attributes that never show or hide an element, so a change to them needs no visibility check.
 * This saves time when a row is removed, which often changes the `id` and `name` in every later
 * row.
 */
const IGNORED_ATTRIBUTES = [
  'id',
  'for',
  'name',
  'title',
  'aria-label',
  'aria-labelledby',
  'aria-describedby',
  'aria-live',
];

/**
 * Calls `onChange` whenever a form's fields may have been shown or hidden. It also caches which
 * fields are visible, so that a change in one row does not measure all the others again.
 */
export class VisibilityTracker {
  private readonly knownVisible = new WeakSet<Element>();
  private readonly observer = new MutationObserver((records) => {
    this.forgetChanged(records);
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
    // Listen to these events too, because CSS can hide a section without any DOM mutation, through
    // a transition or a `:checked` rule.
    for (const type of ['transitionend', 'change']) {
      root.addEventListener(type, onEvent, { signal: this.listening.signal });
    }
  }

  isVisible(field: Element): boolean {
    this.forgetChanged(this.observer.takeRecords());
    if (this.knownVisible.has(field) && field.isConnected) return true;
    if (!isVisible(field)) return false;
    this.knownVisible.add(field);
    return true;
  }

  destroy(): void {
    this.observer.disconnect();
    this.listening.abort();
  }

  private forgetChanged(records: MutationRecord[]): void {
    const changed = records.flatMap(({ attributeName, target, addedNodes }) => {
      if (!attributeName) return Array.from(addedNodes);
      const isIgnored =
        IGNORED_ATTRIBUTES.includes(attributeName) ||
        attributeName.startsWith('ng-reflect-') ||
        (target as Element).hasAttribute(INSERTED);
      // Recheck everything inside the changed element's parent, because a CSS rule such as `.closed
      // + .panel` can hide the element's siblings.
      return isIgnored ? [] : (target.parentNode ?? []);
    });
    for (const node of new Set(changed)) if (node instanceof Element) this.forget(node);
  }

  private forget(around: Element): void {
    for (const field of [around, ...Array.from(around.querySelectorAll(BOUND))]) {
      this.knownVisible.delete(field);
    }
  }
}
