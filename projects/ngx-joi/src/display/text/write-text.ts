import { NONE } from '../../common/collections';
import type { JoiIssue } from '../../common/issue';

/**
 * Sets an element's text to the message of the first issue, or empties the element.
 *
 * @returns `[element]` if it now has a text, and otherwise an empty array.
 */
export function writeText(element: Element, issues: readonly JoiIssue[]): readonly Element[] {
  const text = issues.length ? issues[0].message : '';
  // Writing the same text again would make a screen reader repeat it.
  if (element.textContent !== text) element.textContent = text;
  return text ? [element] : NONE;
}
