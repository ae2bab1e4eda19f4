import { untracked } from '@angular/core';
import type { AbstractControl } from '@angular/forms';
import { NONE } from '../../common/collections';
import { viewOf } from '../fields/control-view';
import { materialErrorOf } from '../placement/form-messages';

export const CLOSED = 'details:not([open])';

/** Whether a person can see an element, if need be after scrolling. */
export function isVisible(element: Element): boolean {
  // With none, as under jsdom, only the styles can tell.
  const hasLayout = element.ownerDocument.documentElement.clientWidth > 0;
  if (!(hasLayout ? element.getClientRects().length : element.isConnected)) return false;
  const own = getComputedStyle(element);
  if (own.display === 'none' || /hidden|collapse/.test(own.visibility)) return false;
  for (let inner = element, outer; (outer = parentOf(inner)); inner = outer) {
    if (outer.matches(CLOSED) && inner.localName !== 'summary') return false;
    // A panel that is closed by its size alone.
    const isFlat = !outer.clientHeight || !outer.clientWidth;
    if (!isFlat) continue;
    const { display, overflow, position } = getComputedStyle(outer);
    // An inline box clips nothing, and a static one does not clip a child that is positioned absolutely.
    const escapes = position === 'static' && getComputedStyle(inner).position === 'absolute';
    const clips = overflow !== 'visible' && display !== 'inline' && !escapes;
    if (hasLayout ? clips : display === 'none') return false;
  }
  return true;
}

/** From the top of a shadow root, its host. */
export function parentOf(element: Element): Element | undefined {
  return element.parentElement ?? (element.parentNode as ShadowRoot | null)?.host;
}

/** The elements in which a control's errors can be read now. */
export function visibleMessagesOf(control: AbstractControl): Element[] {
  return errorMessagesOf(control).filter(isVisible);
}

/** The elements that hold the text of a control's errors, in sight or not. */
export function errorMessagesOf(control: AbstractControl): Element[] {
  const view = viewOf(control);
  const ours = untracked(() => view.showing('error'));
  const materials = view.fields.flatMap(({ element }) => materialErrorOf(element, control) ?? NONE);
  return [...ours, ...materials];
}
