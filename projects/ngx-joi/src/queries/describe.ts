import type { AbstractControl } from '@angular/forms';
import { pathTo } from '../common/field';
import type { JoiIssue } from '../common/issue';
import { readable, UNNAMED } from '../common/names';
import { kindOf, pathOf } from '../controls/traversal';
import { nameOf } from '../schema/issues/targets';
import { visitsTo } from './joi-errors';

/**
 * Returns a control's untranslated label, and its path from the control that has `joiValidator`. If
 * no schema covers the control, the label is made from its key. An effect that calls this reruns
 * when the label changes.
 */
export function describeControl(control: AbstractControl): {
  label: string;
  path: JoiIssue['path'];
} {
  const named = visitsTo(control).find(({ label, nameKey }) => label ?? nameKey);
  if (named) return { label: nameOf(named), path: pathTo(named.field) };
  const path = pathOf(control);
  const key = path.filter((each) => typeof each === 'string').pop();
  return { label: key ? readable(key) : UNNAMED[kindOf(control)], path };
}
