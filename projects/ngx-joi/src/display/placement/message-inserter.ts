import { NONE } from '../../common/collections';
import { overrideStyles } from './override-styles';
import { elementFrom, isInserted } from './page-nodes';
import type { Place } from './place-of';
import type { LostStyles, SiblingRules } from './sibling-rules';

/** Besides `class` and `data-*`, the attributes by which apps commonly switch styles. */
const STYLING_ATTRIBUTES = ['hidden', 'open', 'disabled', 'dir', 'aria-expanded', 'aria-hidden'];

export interface Insertion {
  readonly element: HTMLElement;
  readonly place: Place;
}

/**
 * Inserts, moves and removes message elements. If a message makes a neighbour lose a rule such as
 * `.row + .row`, this copies the lost styles inline for as long as the message is there.
 */
export class MessageInserter {
  /** For each message that has made us copy styles, the function that removes them. */
  private readonly copies = new Map<Element, () => void>();
  /** The messages that need copied styles now or did earlier. A class may switch the broken rule on again. */
  private readonly watched = new Set<Element>();
  /** Exists once a style has been copied. */
  private attributeObserver: MutationObserver | undefined;

  /** @param onOutdated Called with the messages whose copied styles may no longer match the app's CSS. */
  constructor(
    private readonly form: Element,
    private readonly onOutdated: (messages: ReadonlySet<Element>) => void,
  ) {}

  hasNeededCopies(message: Element): boolean {
    return this.watched.has(message);
  }

  /**
   * Moves each message that is not in its place. Messages that share a place keep the given order.
   *
   * @param rules Undefined on a server, which has no styles.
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

    // Read all styles before inserting anything, so that the browser need not style each new message at once.
    const losses = moves.map(({ element, place }) => rules?.lostStyles(place, element) ?? NONE);
    for (const [index, { element, place, previous }] of moves.entries()) {
      if (previous) previous.parentNode?.insertBefore(element, previous.nextSibling);
      else place.inside?.appendChild(element);
      if (losses[index].length) this.copyStyles(element, losses[index]);
    }
    return new Set(moves.map(({ element }) => element));
  }

  /** Removes a message for good. */
  discard(message: Element): void {
    this.remove(message);
    this.watched.delete(message);
  }

  private remove(message: Element): void {
    const restore = this.copies.get(message);
    if (restore) {
      this.copies.delete(message);
      // If another message stays in the same gap, the neighbours still need their styles.
      const heir = [message.previousSibling, message.nextSibling].find(isInserted);
      if (heir && !this.copies.has(heir)) this.keepCopies(heir, restore);
      else restore();
    }
    message.remove();
  }

  /** Removes a message and those directly beside it, so that the app's own styles can be read again there. */
  clearGap(message: Element): void {
    const messages = [message];
    for (const side of ['previousSibling', 'nextSibling'] as const) {
      for (let other = message[side]; isInserted(other); other = other[side]) messages.push(other);
    }
    // Removing the form's list of errors would take the focus from its link.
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

  /** An inline style would win over a class that the app adds later, so such a change needs a new copy. */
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

/** Leaves out Angular's status classes, which change on the whole form as the user types. */
function appClasses(className: string | null): string {
  const names = className?.match(/\S+/g) ?? NONE;
  return names.filter((name) => !name.startsWith('ng-')).join(' ');
}
