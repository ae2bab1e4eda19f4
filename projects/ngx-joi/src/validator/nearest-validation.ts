import { untracked } from '@angular/core';
import type { AbstractControl } from '@angular/forms';
import type { ControlField } from '../controls/control-field';
import { lineageOf } from '../controls/traversal';
import { validationsOver, type Validation } from './validation';

/**
 * Finds the nearest `joiValidator`, on the control or an ancestor, and returns its `Validation`
 * after validating any pending change. Throws if there is no `joiValidator`.
 *
 * @param caller The name of the public function, for the error message.
 */
export function nearestValidation(
  control: AbstractControl,
  caller: string,
): { validation: Validation; field: ControlField } {
  return untracked(() => {
    if (!validationsOver(control).length) startValidatorsOfDisabled(control);
    const [nearest] = validationsOver(control).sort(([, a], [, b]) => a.depth - b.depth);
    if (!nearest) {
      throw new Error(
        `${caller} needs the control that carries joiValidator, or one inside it. If you added the validator later, call updateValueAndValidity() first.`,
      );
    }
    const [validation, field] = nearest;
    validation.update(field);
    return { validation, field };
  });
}

/**
 * Sets up `joiValidator` on a form that was created disabled. The set-up happens in the validator's
 * first call, and Angular never calls the validators of a disabled control. So this calls them, for
 * the control and each disabled ancestor.
 */
function startValidatorsOfDisabled(control: AbstractControl): void {
  for (const each of lineageOf(control)) if (each.disabled) each.validator?.(each);
}
