import type { AbstractControl } from '@angular/forms';
import type { Field } from '../common/field';
import { LIMITS } from '../common/limits';
import { readable } from '../common/names';
import { entriesOf, kindOf } from '../controls/traversal';
import { describeControl } from './describe';
import { visitsTo } from './joi-errors';

/**
 * A snapshot of a form's tree of controls, taken when a request is sent. We look up the server's
 * error paths in this snapshot, so an error finds the right row even if the user has since
 * reordered the rows.
 */
export interface Outline {
  readonly control: AbstractControl;
  readonly kind: Field['kind'];
  readonly name: string;
  /**
   * The child controls, by their keys in the data that was sent. If Joi's `rename()` has changed a
   * key, the control is listed under both the old and the new key. If `sort()` has moved a row, the
   * row is listed under its new index.
   */
  readonly children: ReadonlyMap<string, Outline>;
}

export function outlineOf(
  control: AbstractControl,
  name = describeControl(control).label,
  depth = 0,
): Outline {
  const children = new Map<string, Outline>();
  for (const [key, child] of depth < LIMITS['joi.depth'] ? entriesOf(control) : []) {
    const [visit] = visitsTo(child);
    const outline = outlineOf(
      child,
      visit?.label ?? (typeof key === 'string' ? readable(key) : name),
      depth + 1,
    );
    if (typeof key === 'string' && !children.has(key)) children.set(key, outline);
    children.set(String(visit?.key ?? key), outline);
  }
  return { control, kind: kindOf(control), name, children };
}
