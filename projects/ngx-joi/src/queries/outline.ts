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
   * The child controls, keyed by the names that the server knows them by. Joi's `rename()` or
   * `sort()` can make such a key differ from the control's name or index. A renamed control is
   * listed under both names.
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
