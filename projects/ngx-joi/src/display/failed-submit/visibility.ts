import { untracked } from '@angular/core';
import type { AbstractControl } from '@angular/forms';
import { NONE } from '../../common/collections';
import { viewOf } from '../fields/control-view';
import { materialErrorOf } from '../placement/form-messages';

export const CLOSED_DETAILS = 'details:not([open])';

/** Whether the user can see an element, possibly after scrolling to it. */
export function isVisible(element: Element): boolean {
  // jsdom does not compute sizes. Detect that case, and then judge visibility by the styles alone.
  const hasLayout = element.ownerDocument.documentElement.clientWidth > 0;
  if (!(hasLayout ? element.getClientRects().length : element.isConnected)) return false;
  const own = getComputedStyle(element);
  if (own.display === 'none' || ['hidden', 'collapse'].includes(own.visibility)) return false;

  let inner = element;
  for (let outer = parentOf(inner); outer; outer = parentOf(outer)) {
    if (outer.matches(CLOSED_DETAILS) && inner.localName !== 'summary') return false;
    if (isCollapsed(outer, inner, hasLayout)) return false;
    inner = outer;
  }
  return true;
}

/**
 * Whether `outer` hides its child by having no width or height, as a collapsed accordion panel
 * does.
 */
function isCollapsed(outer: Element, child: Element, hasLayout: boolean): boolean {
  if (outer.clientHeight && outer.clientWidth) return false;
  const { display, overflow, position } = getComputedStyle(outer);
  if (!hasLayout) return display === 'none';
  // The child is hidden only if `outer` cuts off what overflows it. That is not so for an inline
  // element, or if an absolutely positioned child escapes from it.
  const escapes = position === 'static' && getComputedStyle(child).position === 'absolute';
  return overflow !== 'visible' && display !== 'inline' && !escapes;
}

/** The parent element, or the host if the element is at the top of a shadow root. */
export function parentOf(element: Element): Element | undefined {
  return element.parentElement ?? (element.parentNode as ShadowRoot | null)?.host;
}

/** The visible elements that show a control's errors. */
export function visibleMessagesOf(control: AbstractControl): Element[] {
  return errorMessagesOf(control).filter(isVisible);
}

/**
 * The elements that contain a control's error text, visible or not. This includes the app's
 * `<mat-error>`.
 */
export function errorMessagesOf(control: AbstractControl): Element[] {
  const view = viewOf(control);
  const ours = untracked(() => view.showing('error'));
  const materials = view.fields.flatMap(({ element }) => materialErrorOf(element, control) ?? NONE);
  return [...ours, ...materials];
}
