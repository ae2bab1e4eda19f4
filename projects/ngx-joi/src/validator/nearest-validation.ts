import { untracked } from '@angular/core';
import type { AbstractControl } from '@angular/forms';
import type { ControlField } from '../controls/control-field';
import { lineageOf } from '../controls/traversal';
import { validationsOver, type Validation } from './validation';

/**
 * Finds the validation on the control, or else on its closest ancestor that has one, and brings it
 * up to date. Throws if there is none.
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
 * Calls the validators of the control and its ancestors where they are disabled. Angular never
 * calls the validators of a form that is created disabled, so its `joiValidator` has not been set
 * up.
 */
function startValidatorsOfDisabled(control: AbstractControl): void {
  for (const each of lineageOf(control)) if (each.disabled) each.validator?.(each);
}
