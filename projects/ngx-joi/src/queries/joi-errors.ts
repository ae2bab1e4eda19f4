import type { AbstractControl } from '@angular/forms';
import { NONE } from '../common/collections';
import type { JoiIssue } from '../common/issue';
import { fieldsOf } from '../controls/control-field';
import { existingStateOf, stateOf } from '../controls/control-state';
import { subtreeOf } from '../controls/traversal';
import type { Visit } from '../schema/visit';

type List = 'issues' | 'warnings';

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
  stateOf(control).errors.own.track();
  return isRequired(control);
}

export function isRequired(control: AbstractControl): boolean {
  return fieldsOf(control).some((field) => field.visit?.required);
}

/** What each validator over a control last made of it. Tracks its name and its need for a value. */
export function visitsTo(control: AbstractControl): Visit[] {
  stateOf(control).errors.own.track();
  return fieldsOf(control).flatMap((field) => field.visit ?? NONE);
}

/** A control's own issues. It tracks only the moves of rows, which change their paths. */
export function issuesOn(control: AbstractControl, list: List): readonly JoiIssue[] {
  const issues = existingStateOf(control)?.errors[list];
  if (!issues?.length || control.disabled) return NONE;
  for (const { tree } of fieldsOf(control)) tree.writer.moves.track();
  return issues;
}

function read(control: AbstractControl, list: List, deep = false): readonly JoiIssue[] {
  stateOf(control).errors[deep ? 'deep' : 'own'].track();
  const found = (deep ? subtreeOf(control) : [control]).flatMap((each) => issuesOn(each, list));
  return found.length ? found : NONE;
}
