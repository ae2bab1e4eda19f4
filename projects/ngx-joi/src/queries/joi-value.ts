import type { AbstractControl } from '@angular/forms';
import { partAt, pathTo } from '../common/field';
import type { HasOutput } from '../common/has-output';
import type { ControlField } from '../controls/control-field';
import { copy } from '../schema/reuse/copies';
import { walkExternals, rootInputOf } from '../schema/rules/external-inputs';
import { guessInput } from '../schema/run/input';
import { inputToSend } from '../schema/run/input-to-send';
import { nearestValidation } from '../validator/nearest-validation';
import type { Validation } from '../validator/validation';

/**
 * Returns Joi's output for a control, with conversions, defaults and `strip()` applied. Its numbers
 * and dates have their real types, even if the user typed them as text. For a server that runs the
 * same schema, send {@link joiInput} instead.
 *
 * Empty fields are left out, and the values of disabled controls are included.
 *
 * @typeParam T The type of the output. It is inferred for a form that `joiGroup` has built.
 * @param control The control that has `joiValidator`, or any of its descendants.
 * @returns The output, or `undefined` while the control is invalid, pending or disabled.
 * @throws If neither the control nor one of its ancestors has a `joiValidator`.
 *
 * @example
 * ```ts
 * import { FormControl, FormGroup } from '@angular/forms';
 * import Joi from 'joi';
 * import { joiValidator, joiValue } from 'ngx-joi';
 *
 * const schema = Joi.object({ age: Joi.number() });
 * const form = new FormGroup({ age: new FormControl('42') }, joiValidator(schema));
 *
 * console.log(joiValue<{ age: number }>(form)); // { age: 42 }
 * ```
 */
export function joiValue<T>(control: AbstractControl & HasOutput<T>): T | undefined {
  return control.disabled ? undefined : (validOutput(control, 'joiValue')?.value as T | undefined);
}

/**
 * Returns a control's value as the user entered it, ready for a server that runs the same schema.
 * Joi's conversions, defaults and `strip()` are not applied.
 *
 * Empty fields are left out. A disabled control is left out too if its key is `forbidden()`, or if
 * it is optional and its value is invalid.
 *
 * @param control The control that has `joiValidator`, or any of its descendants.
 * @returns The value, whether the control is valid or not.
 * @throws If neither the control nor one of its ancestors has a `joiValidator`.
 *
 * @example
 * ```ts
 * import { FormControl, FormGroup } from '@angular/forms';
 * import Joi from 'joi';
 * import { joiInput, joiValidator } from 'ngx-joi';
 *
 * const schema = Joi.object({ age: Joi.number(), note: Joi.string() });
 * const controls = { age: new FormControl('42'), note: new FormControl('') };
 * const form = new FormGroup(controls, joiValidator(schema));
 *
 * console.log(joiInput(form)); // { age: '42' }
 * ```
 */
export function joiInput(control: AbstractControl): unknown {
  const { validation, field } = nearestValidation(control, 'joiInput');
  return inputOf(validation, field);
}

export function validOutput(
  control: AbstractControl,
  caller: string,
): { value: unknown } | undefined {
  const { validation, field } = nearestValidation(control, caller);
  if (!control.valid || !validation.outcome) return undefined;
  const visit = field.visit;
  // Joi did not validate this control separately, for example because it is inside a `Joi.any()`.
  // Nothing was converted, so return the value as it was entered.
  if (!visit) return { value: inputOf(validation, field) };
  if (visit.result.errors) return undefined;
  // Apply the cached results of the async `external()` rules to the output. As in Joi's
  // `validateAsync()`, a value that such a rule returned replaces the original value.
  const { value } = walkExternals(rootInputOf(visit), (input) => validation.checks.answerTo(input));
  return { value: copy(value, field) };
}

function inputOf({ outcome, tree }: Validation, field: ControlField): unknown {
  const whole = outcome ? outcome.visit.corrected : guessInput(tree.root, undefined, 'absent');
  return inputToSend(field, partAt(whole, pathTo(field)));
}
