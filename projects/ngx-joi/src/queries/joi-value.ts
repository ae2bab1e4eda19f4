import type { AbstractControl } from '@angular/forms';
import { partAt, pathTo } from '../common/field';
import type { HasOutput } from '../common/has-output';
import type { ControlField } from '../controls/control-field';
import { copy } from '../schema/reuse/copies';
import { askAll, rootQuestion } from '../schema/rules/questions';
import { guessInput } from '../schema/run/input';
import { inputToSend } from '../schema/run/input-to-send';
import { nearestValidation } from '../validator/nearest-validation';
import type { Validation } from '../validator/validation';

/**
 * Joi's output for a host or a part of it: converted, trimmed, defaults applied, blanks left out and
 * disabled values included. It is `undefined` while that control is invalid, pending or disabled.
 */
export function joiValue<T>(control: AbstractControl & HasOutput<T>): T | undefined {
  return control.disabled ? undefined : (validOutput(control, 'joiValue')?.value as T | undefined);
}

/**
 * The value as the schema is given it, whatever the status: blanks handled, but nothing converted,
 * defaulted or stripped. Send it to a server that runs the same schema, or keep it as a draft.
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
  // Under `Joi.any()` or a key that the schema lacks, Joi has nothing to convert.
  if (!visit) return { value: inputOf(validation, field) };
  if (visit.result.errors) return undefined;
  // What the `external()` rules have returned takes the place of their values.
  const { value } = askAll(rootQuestion(visit), (question) => validation.checks.answerTo(question));
  return { value: copy(value, field) };
}

function inputOf({ outcome, tree }: Validation, field: ControlField): unknown {
  const whole = outcome ? outcome.visit.corrected : guessInput(tree.root, undefined, 'absent');
  return inputToSend(field, partAt(whole, pathTo(field)));
}
