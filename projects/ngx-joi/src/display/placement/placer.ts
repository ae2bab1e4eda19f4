import { NONE, sameItems } from '../../common/collections';
import { align, type Row } from './align';
import { AT_REST, type InsertedMessage } from './inserted-message';
import { settle } from './layout';
import { neighboursOf, putAll } from './put';

/** Keeps one form's messages in their places. It reads the layout for those that show or are in sight. */
export class Placer {
  messages: readonly InsertedMessage[] = NONE;
  private readonly inSight = new WeakSet<Element>();
  private readonly sights: IntersectionObserver | undefined;
  private readonly resizes: ResizeObserver | undefined;
  private resized = 0;

  /** @param mutations Leads to `update`. None on a server. */
  constructor(
    private readonly form: Element,
    readonly mutations: MutationObserver | undefined,
  ) {
    if (typeof IntersectionObserver !== 'function' || typeof ResizeObserver !== 'function') return;
    this.sights = new IntersectionObserver((entries) => {
      for (const each of entries) this.inSight[each.isIntersecting ? 'add' : 'delete'](each.target);
      this.update();
    });
    let before: string | undefined;
    this.resizes = new ResizeObserver(() => {
      // Media queries go by the window's.
      const widths = `${form.clientWidth} ${innerWidth}`;
      if ((before ??= widths) === widths) return;
      before = widths;
      this.resized++;
      requestAnimationFrame(() => this.update());
    });
    for (const each of [form, document.documentElement]) this.resizes.observe(each);
  }

  update(): void {
    const { messages, form, mutations } = this;
    const stale = messages.filter(
      (each) => !each.facts.length || !sameItems(this.factsOf(each), each.facts),
    );
    if (!stale.length) return;
    const isDue = ({ element, under }: InsertedMessage): boolean =>
      !!mutations && (!!element.firstChild || this.inSight.has(under));
    const due = stale.filter(isDue);
    for (const { element } of due) element.style.cssText = AT_REST;
    for (const message of stale) {
      const { start, under } = message;
      const hasLayout =
        isDue(message) && [under, under.parentElement].some((each) => each?.getClientRects()[0]);
      message.place = hasLayout ? settle(start, form) : start;
      this.sights?.[hasLayout ? 'unobserve' : 'observe'](under);
    }
    putAll(messages, !!mutations);
    for (const { element, place } of due) {
      if (element.firstChild && !place.line) element.style.cssText = '';
    }
    const rows = new Map<unknown, Row>(stale.map(({ place }) => [place.line?.nodes.at(-1), []]));
    for (const message of messages) {
      const { element, place } = message;
      if (place.line && element.firstChild) rows.get(place.line.nodes.at(-1))?.push(message);
    }
    align([...rows.values()].filter((row) => row.length));
    for (const message of stale) {
      message.facts = this.factsOf(message);
      if (!form.contains(message.element)) mutations?.observe(message.element, { childList: true });
    }
  }

  destroy(): void {
    this.messages = NONE;
    this.sights?.disconnect();
    this.resizes?.disconnect();
  }

  /** What a message's place depends on, as far as that is known without the layout. */
  private factsOf({ element, start, under, place }: InsertedMessage): unknown[] {
    const text = element.firstChild;
    // One more cell in a grid shifts all the later lines.
    const cells = text && place.line?.nodes[1] && place.line.box.childElementCount;
    const field = [start.after, under.parentNode, this.inSight.has(under)];
    return neighboursOf(element).concat(text, cells, this.resized, field);
  }
}
