import { NONE } from '../../common/collections';
import { overrideStyles } from './override-styles';
import { elementFrom, isInserted } from './page-nodes';
import type { Place } from './place-of';
import type { LostStyles, SiblingRules } from './sibling-rules';

/**
 * Attributes that CSS selectors often depend on. A change to one of these attributes, or to `class`
 * or `data-*`, may change an element's styles.
 */
const STYLING_ATTRIBUTES = ['hidden', 'open', 'disabled', 'dir', 'aria-expanded', 'aria-hidden'];

export interface Insertion {
  readonly element: HTMLElement;
  readonly place: Place;
}

/**
 * Inserts, moves and removes message elements. An inserted message can stop a CSS selector such as
 * `.row + .row` from matching the element beside it. This class then sets the lost styles inline on
 * that element, for as long as the message is there.
 */
export class MessageInserter {
  /**
   * For each message, a function that removes the inline styles that we have set on its neighbours.
   * Those styles replace a CSS rule, such as `.row + .row`, that the message has stopped from matching.
   */
  private readonly copies = new Map<Element, () => void>();
  /**
   * The messages that have stopped a CSS rule such as `.row + .row` from matching. We have restored
   * that rule's effect with inline styles, and must update those if the row's classes change.
   */
  private readonly watched = new Set<Element>();
  /**
   * Watches the form for class and attribute changes. It is needed only after we have copied CSS
   * rules into an element's inline styles, which a new class could make outdated.
   */
  private attributeObserver: MutationObserver | undefined;

  /**
   * @param onOutdated Called when an element beside a message may have new styles, for example from
   * a new class. The callback receives the affected messages.
   */
  constructor(
    private readonly form: Element,
    private readonly onOutdated: (messages: ReadonlySet<Element>) => void,
  ) {}

  hasNeededCopies(message: Element): boolean {
    return this.watched.has(message);
  }

  /**
   * Inserts or moves each message that is not yet where it belongs. Messages with the same position
   * keep the given order.
   *
   * @param rules Detects whether a message would stop a CSS rule such as `.row + .row` from
   * matching. It is undefined on a server.
   * @returns The messages that were inserted or moved.
   */
  insertAll(insertions: readonly Insertion[], rules: SiblingRules | undefined): Set<Element> {
    const lastAfter = new Map<Node, Node>();
    const moves: (Insertion & { previous: Node | undefined })[] = [];
    for (const { element, place } of insertions) {
      const previous = place.after && (lastAfter.get(place.after) ?? place.after);
      if (place.after) lastAfter.set(place.after, element);
      const isInPlace = previous
        ? previous.nextSibling === element
        : element.parentNode === place.inside;
      if (isInPlace) continue;
      this.remove(element);
      moves.push({ element, place, previous });
    }

    // Read all styles before inserting any message. Alternating reads and insertions would force
    // the browser to recalculate styles for every message.
    const losses = moves.map(({ element, place }) => rules?.lostStyles(place, element) ?? NONE);
    for (const [index, { element, place, previous }] of moves.entries()) {
      if (previous) previous.parentNode?.insertBefore(element, previous.nextSibling);
      else place.inside?.appendChild(element);
      if (losses[index].length) this.copyStyles(element, losses[index]);
    }
    return new Set(moves.map(({ element }) => element));
  }

  /** Removes a message from the page, and stops watching its neighbours' styles. */
  discard(message: Element): void {
    this.remove(message);
    this.watched.delete(message);
  }

  private remove(message: Element): void {
    const restore = this.copies.get(message);
    if (restore) {
      this.copies.delete(message);
      // If a second message stands between the same two rows, `.row + .row` still does not match.
      // Then keep the inline styles with which we imitate that rule.
      const heir = [message.previousSibling, message.nextSibling].find(isInserted);
      if (heir && !this.copies.has(heir)) this.keepCopies(heir, restore);
      else restore();
    }
    message.remove();
  }

  /**
   * Removes a message, and any messages directly beside it, from the DOM. CSS rules such as
   * `.row + .row` then match again, so we can read the styles that the app intended.
   */
  removeAdjacentMessages(message: Element): void {
    const messages = [message];
    for (const side of ['previousSibling', 'nextSibling'] as const) {
      for (let other = message[side]; isInserted(other); other = other[side]) messages.push(other);
    }
    // Leave the messages in place if the focus is inside one of them, as on a link in the form's
    // list of errors. Removing that message would lose the focus.
    if (messages.some((each) => each.firstChild && each.matches(':focus-within'))) return;
    for (const each of messages) this.remove(each);
  }

  destroy(): void {
    this.attributeObserver?.disconnect();
  }

  private copyStyles(message: Element, losses: readonly LostStyles[]): void {
    const restores = losses.map(({ element, styles }) => overrideStyles(element, styles));
    this.keepCopies(message, () => restores.forEach((restore) => restore()));
  }

  private keepCopies(message: Element, restore: () => void): void {
    this.copies.set(message, restore);
    this.watched.add(message);
    if (this.attributeObserver) return;
    this.attributeObserver = new MutationObserver((records) => this.onAttributes(records));
    this.attributeObserver.observe(this.form, { subtree: true, attributeOldValue: true });
  }

  /**
   * Calls `onOutdated` when an element next to a message gets a new class or attribute. We may have
   * copied that element's CSS into inline styles, and those would override the new class.
   */
  private onAttributes(records: MutationRecord[]): void {
    const changed = new Set(records.filter(mayChangeStyles).map(({ target }) => target));
    if (!changed.size) return;
    const isAffected = (element: Element | null): boolean =>
      !!element && (changed.has(element) || isAffected(element.parentElement));

    const outdated = new Set<Element>();
    for (const message of this.watched) {
      const around = [elementFrom(message, 'previousSibling'), elementFrom(message, 'nextSibling')];
      if (around.some(isAffected)) outdated.add(message);
    }
    if (outdated.size) this.onOutdated(outdated);
  }
}

function mayChangeStyles({ target, attributeName, oldValue }: MutationRecord): boolean {
  if (isInserted(target)) return false;
  const name = attributeName ?? '';
  const value = (target as Element).getAttribute(name);
  if (name === 'class') return appClasses(value) !== appClasses(oldValue);
  return value !== oldValue && (name.startsWith('data-') || STYLING_ATTRIBUTES.includes(name));
}

/**
 * Returns a class list without Angular's `ng-*` status classes, which keep changing as the user
 * types.
 */
function appClasses(className: string | null): string {
  const names = className?.match(/\S+/g) ?? NONE;
  return names.filter((name) => !name.startsWith('ng-')).join(' ');
}
