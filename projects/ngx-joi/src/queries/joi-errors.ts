import type { AbstractControl } from '@angular/forms';
import { NONE } from '../common/collections';
import type { JoiIssue } from '../common/issue';
import { fieldsOf } from '../controls/control-field';
import { existingStateOf, stateOf } from '../controls/control-state';
import { subtreeOf } from '../controls/traversal';
import type { Visit } from '../schema/visit';

type List = 'issues' | 'warnings';

/**
 * Lists the errors of a control that come from Joi or from a server. Angular's `control.errors` holds
 * only the first error of each type, and this list holds them all.
 *
 * A template or `computed` that calls `joiErrors` is updated when the errors change.
 *
 * @param control Any control of the form.
 * @param options Pass `{ deep: true }` to include the control's descendants, in the form's order.
 * @returns The errors. The array is empty if there are none, or if the control is disabled.
 *
 * @example
 * ```ts
 * import { FormControl, FormGroup } from '@angular/forms';
 * import Joi from 'joi';
 * import { joiErrors, joiValidator } from 'ngx-joi';
 *
 * const schema = Joi.object({ name: Joi.string().required() });
 * const form = new FormGroup({ name: new FormControl('') }, joiValidator(schema));
 *
 * console.log(joiErrors(form.controls.name)[0].message); // 'Name is required'
 * console.log(joiErrors(form, { deep: true })[0].path); // ['name']
 * ```
 */
export function joiErrors(
  control: AbstractControl,
  options?: {
    /** Set it to include the control's descendants. */
    deep?: boolean;
  },
): readonly JoiIssue[] {
  return read(control, 'issues', options?.deep);
}

/**
 * Lists the warnings of a control, which come from Joi's `warn()` and `warning()`. A warning never
 * makes a form invalid.
 *
 * A template or `computed` that calls `joiWarnings` is updated when the warnings change.
 *
 * @param control Any control of the form.
 * @param options Pass `{ deep: true }` to include the control's descendants, in the form's order.
 * @returns The warnings. The array is empty if there are none, or if the control is disabled.
 *
 * @example
 * ```ts
 * import { FormControl } from '@angular/forms';
 * import Joi from 'joi';
 * import { joiValidator, joiWarnings } from 'ngx-joi';
 *
 * const quantity = new FormControl(500, joiValidator(Joi.number().max(100).warn()));
 *
 * console.log(quantity.valid); // true
 * console.log(joiWarnings(quantity)[0].type); // 'number.max'
 * ```
 */
export function joiWarnings(
  control: AbstractControl,
  options?: {
    /** Set it to include the control's descendants. */
    deep?: boolean;
  },
): readonly JoiIssue[] {
  return read(control, 'warnings', options?.deep);
}

/**
 * Says whether the user has to fill in a control now, with `when()` conditions resolved. Use it to
 * show an asterisk beside a label.
 *
 * A template or `computed` that calls `joiRequired` is updated when the answer changes.
 *
 * @param control The control that has `joiValidator`, or any of its descendants.
 * @returns `true` if the schema refuses the control when it is empty. For an array, empty means that
 * it has no items.
 *
 * @example
 * ```ts
 * import { FormControl } from '@angular/forms';
 * import Joi from 'joi';
 * import { joiRequired, joiValidator } from 'ngx-joi';
 *
 * const email = new FormControl('', joiValidator(Joi.string().required()));
 * const label = joiRequired(email) ? 'Email *' : 'Email';
 * ```
 */
export function joiRequired(control: AbstractControl): boolean {
  stateOf(control).errors.own.track();
  return isRequired(control);
}

export function isRequired(control: AbstractControl): boolean {
  return fieldsOf(control).some((field) => field.visit?.required);
}

/**
 * Returns what Joi found out about a control in the last validation, such as its label and whether
 * it is required. The array has one entry, unless the form has several `joiValidator`s.
 *
 * An effect that calls this reruns when the label or the required state changes.
 */
export function visitsTo(control: AbstractControl): Visit[] {
  stateOf(control).errors.own.track();
  return fieldsOf(control).flatMap((field) => field.visit ?? NONE);
}

/**
 * Returns a control's own errors or warnings, without those of its descendants.
 *
 * An effect that calls this does not rerun when the errors change. Use `joiErrors` if you need
 * that. The effect does rerun when an array row moves, because the errors' paths change.
 */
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
