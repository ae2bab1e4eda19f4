import { afterDelay } from '../../common/after-delay';
import { NONE, remember } from '../../common/collections';
import { BOUND } from '../../workarounds/bound-elements';
import { widgetOf } from '../fields/aria';
import { muteBriefly } from '../fields/live-regions';
import { align, type Row } from './align';
import type { InsertedMessage } from './inserted-message';
import { placeByLayout } from './layout';
import { LayoutWatcher } from './layout-watcher';
import { MessageInserter } from './message-inserter';
import { draggableAround } from './page-nodes';
import { Placement } from './placement';
import { saveScrollPositions } from './scroll-positions';
import { SiblingRules } from './sibling-rules';

/**
 * Visible messages push the fields around, so we hide them while we measure the page. For speed, we
 * hide only this many on each side of the field that we are measuring.
 */
const NEARBY_COUNT = 20;
/** How long a screen reader may need to pick up a message's new text. */
const SPEECH_DELAY_MS = 500;

/**
 * Positions the error messages that `joiForm` inserts into one form. Each update takes these steps:
 *
 * 1. Find the messages whose text or surroundings have changed.
 * 2. Hide them and the messages near them, so that the page looks as the app wrote it.
 * 3. Measure the page, and choose a position for each message.
 * 4. Insert the messages, and align them under their fields.
 * 5. Watch each visible message's surroundings for changes.
 *
 * A valid field has a message element too, with no text. We position it in advance, because a
 * screen reader does not announce a live region that moves just as it gets its text.
 */
export class Placer {
  /** A counter that is incremented whenever the width of the form or the window changes. */
  resizeCount = 0;
  readonly enteredViewport = new WeakSet<Element>();
  private placements = new Map<InsertedMessage, Placement>();
  /** The visible messages, grouped so that the messages of side-by-side fields are together. */
  private readonly rows = new Map<Node | undefined, Row>();
  /**
   * The groups of side-by-side messages that must be aligned again, because one of their messages
   * has changed or gone.
   */
  private readonly changedLines = new Set<Node | undefined>();
  private readonly inserter: MessageInserter;
  private readonly viewportObserver: IntersectionObserver | undefined;
  private readonly widthObserver: ResizeObserver | undefined;
  private layoutWatcher: LayoutWatcher | undefined;
  private isUpdateScheduled = false;

  /**
   * @param mutations The `MutationObserver` that watches the form's element. It is undefined during
   * server-side rendering, where nothing can be measured.
   */
  constructor(
    readonly form: Element,
    readonly mutations: MutationObserver | undefined,
  ) {
    this.inserter = new MessageInserter(form, (elements) => this.checkStylesOf(elements));
    if (typeof IntersectionObserver !== 'function' || typeof ResizeObserver !== 'function') return;
    this.viewportObserver = new IntersectionObserver((entries) => this.onViewportChange(entries));
    this.widthObserver = this.observeWidths();
  }

  /** Sets the messages that belong on the page, in the order of their controls, and places them. */
  setMessages(messages: readonly InsertedMessage[]): void {
    const before = this.placements;
    this.placements = new Map();
    for (const message of messages) {
      this.placements.set(message, before.get(message) ?? new Placement(message, this));
    }
    for (const [message, placement] of before) {
      if (!this.placements.has(message)) this.discard(placement);
    }
    this.update();
  }

  update(): void {
    const all = [...this.placements.values()];
    const outdated = this.findOutdated(all);
    if (!outdated.length) return this.undoAlignment();

    const toMeasure = new Set(outdated.filter((each) => this.needsMeasuring(each.message)));
    const nearby = showingNear(toMeasure, all);
    const restoreScroll = saveScrollPositions(
      [...toMeasure, ...nearby].filter(({ watch }) => watch).map(({ message }) => message.element),
    );
    this.undoAlignment();
    for (const placement of outdated) this.removeForStyleCheck(placement);

    for (const { message } of toMeasure) message.collapse();
    const expanders = nearby.map(({ message }) => message.collapse());
    for (const placement of outdated) this.choosePlace(placement, toMeasure.has(placement));
    for (const expand of expanders) expand();

    this.insert(outdated, all);
    for (const { message, place } of toMeasure) {
      if (!place.line || !message.isShowing) message.resetStyle();
    }
    const aligned = this.alignLines(outdated, all);
    restoreScroll();

    for (const placement of new Set([...outdated, ...aligned])) this.startWatching(placement);
  }

  destroy(): void {
    this.setMessages(NONE);
    this.inserter.destroy();
    this.viewportObserver?.disconnect();
    this.widthObserver?.disconnect();
  }

  /**
   * Returns the messages that need a new position. If two fields stand side by side and one field's
   * message needs a new position, the other field's visible message is returned too, because the
   * two are aligned together.
   */
  private findOutdated(all: readonly Placement[]): Placement[] {
    const outdated = new Set<Placement>();
    for (const placement of all) {
      if (!placement.isOutdated()) continue;
      if (this.isBeingDragged(placement.message)) {
        placement.markOutdated();
        continue;
      }
      outdated.add(placement);
      if (placement.watch) this.changedLines.add(placement.lineKey);
    }
    this.changedLines.delete(undefined);
    return all.filter(
      (each) =>
        outdated.has(each) || (each.message.isShowing && this.changedLines.has(each.lineKey)),
    );
  }

  /**
   * Whether the message's field is in a row that the user is dragging. The CDK keeps such a row
   * hidden in `<body>` until the drop, so it cannot be measured.
   */
  private isBeingDragged({ field, element }: InsertedMessage): boolean {
    if (!element.parentNode || !this.mutations) return false;
    return draggableAround(field, this.form)?.parentNode === field.ownerDocument.body;
  }

  private needsMeasuring({ isShowing, field }: InsertedMessage): boolean {
    return !!this.mutations && (isShowing || this.enteredViewport.has(field));
  }

  /**
   * Removes the styles that we set on the app's elements when we last aligned their messages, such
   * as extra padding. Call this before aligning those messages again.
   */
  private undoAlignment(): void {
    for (const key of this.changedLines) {
      for (const restore of this.rows.get(key)?.restores ?? NONE) restore();
      this.rows.delete(key);
    }
    this.changedLines.clear();
  }

  /**
   * Removes a message from the DOM for a moment, so that we can see how the app's CSS would style
   * its neighbours without it. For example, `.row + .row` matches only if no message is in between.
   *
   * A message that has just appeared is removed a little later, after a screen reader has announced
   * it.
   */
  private removeForStyleCheck(placement: Placement): void {
    const { element } = placement.message;
    const isNeeded =
      placement.needsStyleCheck ||
      placement.hasNewNeighbours ||
      (placement.wasResized && this.inserter.hasNeededCopies(element));
    placement.needsStyleCheck = false;
    if (!isNeeded || !this.mutations || !element.parentNode) return;

    if (!placement.hasNewText) this.inserter.removeAdjacentMessages(element);
    else afterDelay(SPEECH_DELAY_MS, () => this.checkStylesOf(new Set([element])));
  }

  private choosePlace(placement: Placement, canMeasure: boolean): void {
    const { markupPlace, field } = placement.message;
    const hasLayout =
      canMeasure && [field, field.parentElement].some((each) => each?.getClientRects().length);
    placement.place = hasLayout ? placeByLayout(markupPlace, this.form) : markupPlace;
    if (hasLayout) this.viewportObserver?.unobserve(field);
    else this.viewportObserver?.observe(field);
  }

  private insert(outdated: readonly Placement[], all: readonly Placement[]): void {
    const rules = this.mutations && new SiblingRules(this.form);
    for (const placement of outdated) {
      const { place, message } = placement;
      placement.place = rules?.keepSiblingsTogether(place, message.element) ?? place;
    }
    const insertions = all.map(({ message, place }) => ({ element: message.element, place }));
    const moved = this.inserter.insertAll(insertions, rules);

    // A screen reader announces a live region again when it moves, so mute the moved messages
    // briefly. Do not mute a message whose text is so new that it may not have been announced yet.
    const spokenBefore = performance.now() - SPEECH_DELAY_MS;
    const alreadySpoken = all
      .filter(
        ({ message, watch }) =>
          watch && moved.has(message.element) && message.textChangedAt < spokenBefore,
      )
      .map(({ message }) => message.element);
    muteBriefly(alreadySpoken);
  }

  /**
   * Aligns each visible message in `outdated` under its field. The messages of any fields beside
   * that field are aligned again too. Returns all the messages that were aligned.
   */
  private alignLines(outdated: readonly Placement[], all: readonly Placement[]): Placement[] {
    for (const { message, lineKey } of outdated) {
      if (message.isShowing && lineKey) this.changedLines.add(lineKey);
    }
    const aligned = all.filter(
      (each) => each.message.isShowing && this.changedLines.has(each.lineKey),
    );
    this.undoAlignment();

    const rows = new Set<Row>();
    for (const { message, place, lineKey } of aligned) {
      const { line, skipped = NONE } = place;
      if (!line) continue;
      const row = remember(this.rows, lineKey, (): Row => ({
        line,
        messages: [],
        skipped: [],
        restores: [],
      }));
      row.messages.push(message);
      row.skipped.push(...skipped);
      rows.add(row);
      message.collapse();
    }
    align([...rows]);
    return aligned;
  }

  private startWatching(placement: Placement): void {
    const { message, place } = placement;
    const { element, field } = message;
    placement.markUpToDate();
    // The `MutationObserver` normally watches only the form's element. If this message is outside
    // the form, as in a dialog, observe the message too, so that we notice when its text changes.
    if (!this.form.contains(element)) this.mutations?.observe(element, { childList: true });

    const oldWatch = placement.watch;
    placement.watch = undefined;
    const parent = place.line?.container ?? element.parentElement;
    if (message.isShowing && parent && this.widthObserver) {
      this.layoutWatcher ??= new LayoutWatcher(() => this.scheduleUpdate());
      // A group's message sits at the end of the group's element. Do not watch that element's size,
      // which changes often but never affects where the message goes.
      const isAtEndOfGroup = place.inside === field && !place.line;
      const others = [
        element,
        widgetOf(field),
        ...(place.line?.nodes ?? NONE),
        ...(place.skipped ?? NONE),
      ];
      placement.watch = isAtEndOfGroup
        ? this.layoutWatcher.watch(element, NONE, parent)
        : this.layoutWatcher.watch(field, others, parent);
    }
    // Stop the old `Watch` only after the new one has started. Otherwise the elements that both of
    // them watch would be unobserved and then observed again.
    oldWatch?.stop();
  }

  private discard(placement: Placement): void {
    const { element, field } = placement.message;
    if (placement.watch) this.changedLines.add(placement.lineKey);
    placement.watch?.stop();
    this.inserter.discard(element);
    if (!field.isConnected) this.viewportObserver?.unobserve(field);
  }

  private checkStylesOf(elements: ReadonlySet<Element>): void {
    for (const placement of this.placements.values()) {
      if (elements.has(placement.message.element)) placement.needsStyleCheck = true;
    }
    this.update();
  }

  /**
   * Calls `update` in the next animation frame. Changing sizes directly inside a `ResizeObserver`
   * callback would raise the browser's "ResizeObserver loop" error.
   */
  private scheduleUpdate(): void {
    if (this.isUpdateScheduled) return;
    this.isUpdateScheduled = true;
    requestAnimationFrame(() => {
      this.isUpdateScheduled = false;
      this.update();
    });
  }

  private onViewportChange(entries: IntersectionObserverEntry[]): void {
    for (const { target, isIntersecting } of entries) {
      if (isIntersecting) this.enteredViewport.add(target);
      else this.enteredViewport.delete(target);
    }
    this.update();
  }

  /**
   * Schedules an update when the width of the form or the window changes. The window matters
   * because a media query can rearrange a form whose own width stays the same.
   */
  private observeWidths(): ResizeObserver {
    let lastWidths: string | undefined;
    const observer = new ResizeObserver(() => {
      const widths = `${this.form.clientWidth} ${innerWidth}`;
      if (lastWidths !== undefined && widths !== lastWidths) {
        this.resizeCount++;
        this.scheduleUpdate();
      }
      lastWidths = widths;
    });
    observer.observe(this.form);
    observer.observe(document.documentElement);
    return observer;
  }
}

/**
 * Returns the visible messages that could distort a measurement, because they are close to the
 * messages in `measured`. It looks only inside the same form group, so that typing in one row of a
 * `FormArray` does not disturb the other rows.
 */
function showingNear(measured: ReadonlySet<Placement>, all: readonly Placement[]): Placement[] {
  const candidates = all.filter((each) => each.message.isShowing || measured.has(each));
  const near = new Set<Placement>();
  for (const [index, placement] of candidates.entries()) {
    if (!measured.has(placement)) continue;
    const around = candidates.slice(Math.max(0, index - NEARBY_COUNT), index + NEARBY_COUNT + 1);
    const { field, markupPlace } = placement.message;
    const group = markupPlace.inside ?? field.parentElement?.closest(BOUND);
    for (const other of around) {
      if (!measured.has(other) && group?.contains(other.message.element)) near.add(other);
    }
  }
  return [...near];
}
