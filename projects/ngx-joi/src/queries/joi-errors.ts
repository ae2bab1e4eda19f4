import type { AbstractControl } from '@angular/forms';
import { NONE } from '../common/collections';
import type { JoiIssue } from '../common/issue';
import { fieldsOf } from '../controls/control-field';
import { existingStateOf, stateOf } from '../controls/control-state';
import { subtreeOf } from '../controls/tree';
import { visitOf, type Visit } from '../schema/run/visit';

/**
 * All of a control's own issues, and with `deep` those of its descendants too, in form order.
 * A template or `computed` that calls it tracks changes.
 */
export function joiErrors(
  control: AbstractControl,
  options?: { deep?: boolean },
): readonly JoiIssue[] {
  return read(control, 'issues', options?.deep);
}

/** As `joiErrors`, for what `warn()` and `warning()` report. Warnings never block a form. */
export function joiWarnings(
  control: AbstractControl,
  options?: { deep?: boolean },
): readonly JoiIssue[] {
  return read(control, 'warnings', options?.deep);
}

/** Whether the schema needs a value in this control now, `when()` included. Tracks changes. */
export function joiRequired(control: AbstractControl): boolean {
  return visitsTo(control).some(({ required }) => required);
}

/** What each validator over a control last made of it. Tracks its name and its need for a value. */
export function visitsTo(control: AbstractControl): Visit[] {
  stateOf(control).errors.own.track();
  return fieldsOf(control).flatMap((field) => visitOf(field) ?? NONE);
}

function read(
  control: AbstractControl,
  list: 'issues' | 'warnings',
  deep = false,
): readonly JoiIssue[] {
  stateOf(control).errors[deep ? 'deep' : 'own'].track();
  const issuesOn = (each: AbstractControl): readonly JoiIssue[] => {
    const issues = existingStateOf(each)?.errors[list];
    return issues?.length && each.enabled ? issues : NONE;
  };
  const found = deep ? subtreeOf(control).flatMap(issuesOn) : issuesOn(control);
  if (!found.length) return NONE;
  // The path of an issue follows its row.
  for (const { tree } of fieldsOf(control)) tree.moves.track();
  return [...found];
}
