import type { AbstractControl } from '@angular/forms';
import type { Field } from '../common/field';
import { LIMITS } from '../common/limits';
import { readable } from '../common/names';
import { entriesOf, kindOf } from '../controls/traversal';
import { describeControl } from './describe';
import { visitsTo } from './joi-errors';

/**
 * A snapshot of a form's structure. A server's error paths are looked up in it, so they still find
 * the right row after rows have moved.
 */
export interface Outline {
  readonly control: AbstractControl;
  readonly kind: Field['kind'];
  readonly name: string;
  /**
   * The child controls, by their keys in Joi's output. After `rename()` or `sort()`, such a key can
   * differ from the control's name or index. A renamed control is listed under both names.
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
