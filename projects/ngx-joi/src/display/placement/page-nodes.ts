// Helpers for walking the DOM as the app wrote it, that is, without the messages that we inserted.

import { BOUND } from '../../workarounds/bound-elements';

/** The attribute on each message that `joiForm` inserted. */
export const INSERTED = 'data-joi-inserted';

export type Side = 'nextSibling' | 'previousSibling';

export function isInserted(node: Node | null): node is HTMLElement {
  return node?.nodeType === 1 && (node as Element).hasAttribute(INSERTED);
}

/**
 * Whether a node is one of the app's elements or texts, and not a comment, white space or inserted
 * message.
 */
export function isContent(node: Node): boolean {
  if (node.nodeType === 1) return !isInserted(node);
  return node.nodeType === 3 && !!node.nodeValue?.trim();
}

/**
 * Returns the next or previous sibling, skipping comments, white space and our inserted messages.
 */
export function neighbourOf(node: Node, side: Side = 'nextSibling'): Node | null {
  let next = node[side];
  while (next && !isContent(next)) next = next[side];
  return next;
}

/**
 * Returns the first element found by walking from `start` through its siblings in one direction.
 * `start` itself is included, and the messages that we inserted are skipped.
 */
export function elementFrom(start: Node | null, side: Side): Element | null {
  let node = start;
  while (node && (node.nodeType !== 1 || isInserted(node))) node = node[side];
  return node as Element | null;
}

/** Whether a node is a form field, or has one inside. */
export function containsField(node: Node): boolean {
  const element = node as Partial<Element>;
  const fields = `${BOUND},input`;
  return !!(element.matches?.(fields) || element.querySelector?.(fields));
}

export function hasLaterSibling(node: Node, isSought: (sibling: Node) => boolean): boolean {
  let next = neighbourOf(node);
  while (next && !isSought(next)) next = neighbourOf(next);
  return !!next;
}

/**
 * Returns the nearest draggable element that contains a node, such as a `cdkDrag` row. A draggable
 * element that contains the whole form, such as a dialog, is ignored.
 */
export function draggableAround(node: Node, form: Element): Element | undefined {
  const element = node.nodeType === 1 ? (node as Element) : node.parentElement;
  const draggable = element?.closest('.cdk-drag,[draggable=true]');
  return draggable && !draggable.contains(form) ? draggable : undefined;
}
