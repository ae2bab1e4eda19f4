import { remember, sameItems } from '../../common/collections';
import type { InsertedMessage } from './inserted-message';
import { styleOf } from './layout';
import { neighbourOf } from './place-of';

/** What rules such as `:last-child` and `input + p` set. Even an empty message changes what those match. */
const KEPT = /* @__PURE__ */ ['top', 'right', 'bottom', 'left']
  .flatMap((side) => [`margin-${side}`, `padding-${side}`, `border-${side}`])
  .concat(
    'border-radius',
    'display',
    'position',
    'font-size',
    'flex',
    'justify-content',
    'text-align',
  );

type Styles = (readonly [property: string, value: string])[];

export function neighboursOf(message: Element): unknown[] {
  return [message.parentNode, neighbourOf(message, 'previousSibling'), neighbourOf(message)];
}

/** Moves each message that is not in its place. Those with one place stand in the order given. */
export function putAll(messages: readonly InsertedMessage[], hasStyles: boolean): void {
  // Beside a new neighbour it starts afresh, unless it shows: it would be read out again.
  for (const message of messages) {
    const { element, neighbours } = message;
    if (!element.firstChild && !sameItems(neighboursOf(element), neighbours)) message.leave();
  }
  const lastAfter = new Map<Node, Element>();
  const losses = new Map<string, Styles>();
  for (const message of messages) {
    const { element, place } = message;
    const anchor = place.after && (lastAfter.get(place.after) ?? (place.after as Element));
    if (place.after) lastAfter.set(place.after, element);
    if (anchor ? anchor.nextSibling === element : element.parentNode === place.inside) continue;
    message.leave();
    const parent = place.inside ?? anchor?.parentElement;
    const insert = (): unknown => parent?.insertBefore(element, anchor?.nextSibling ?? null);
    const neighbour = anchor?.nextElementSibling ?? parent?.lastElementChild;
    if (hasStyles && neighbour) message.restore = keepLook(neighbour, insert, losses);
    if (!element.parentNode) insert();
    message.neighbours = neighboursOf(element);
  }
}

/** Writes into a neighbour's style what `insert` takes from it, as tried once for like markup. Returns the way back. */
function keepLook(
  neighbour: Element,
  insert: () => void,
  losses: Map<string, Styles>,
): (() => void) | undefined {
  const { parentElement, previousElementSibling, nextElementSibling } = neighbour;
  const around = [parentElement, previousElementSibling, neighbour, nextElementSibling];
  const shape = around.map((each) => each && each.localName + each.className).join();
  const lost = remember(losses, shape, () => {
    const before = KEPT.map((name) => [name, styleOf(neighbour, name)] as const);
    insert();
    return before.filter(([name, value]) => styleOf(neighbour, name) !== value);
  });
  if (!lost.length) return undefined;
  const { style } = neighbour as HTMLElement;
  for (const [name, value] of lost) style.setProperty(name, value);
  return () => lost.forEach(([name]) => style.removeProperty(name));
}
