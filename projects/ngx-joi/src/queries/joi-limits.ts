import { computed, untracked, type Signal } from '@angular/core';
import type { AbstractControl } from '@angular/forms';
import { remember } from '../common/collections';
import type { Field } from '../common/field';
import { sameContent } from '../common/snapshot';
import { stateOf } from '../controls/control-state';
import { dateFormatAt, type DateFormat } from '../schema/inspect/date-format';
import { limitsOf, type JoiLimits } from '../schema/inspect/limits';
import type { Outcome } from '../schema/run/runner';
import { validationsOver } from '../validator/validation';

export type { DateFormat };

const limitSignals = /* @__PURE__ */ new WeakMap<AbstractControl, Signal<JoiLimits>>();

/**
 * Reads the limits that the schema sets for a control now, with `when()` branches and references
 * resolved. Use it for a character counter, a picker's `min` and `max`, or a select's options.
 *
 * A template or `computed` that calls it is updated when the limits change.
 *
 * @param control The control that has `joiValidator`, or any control inside that one.
 * @returns The bounds and the allowed values, or `{}` if there are none. The same object is returned
 * until the limits change.
 *
 * @example
 * ```ts
 * import { FormControl } from '@angular/forms';
 * import Joi from 'joi';
 * import { joiLimits, joiValidator } from 'ngx-joi';
 *
 * const guests = new FormControl(2, joiValidator(Joi.number().min(1).max(9)));
 * console.log(joiLimits(guests)); // { min: 1, max: 9 }
 * ```
 */
export function joiLimits(control: AbstractControl): JoiLimits {
  const limits = remember(limitSignals, control, () =>
    computed(() => readLimits(control), { equal: sameContent }),
  );
  return limits();
}

/**
 * Returns the type in which the schema expects a date, such as a `Date` or a timestamp in seconds.
 * An effect that calls this reruns when the type changes.
 */
export function dateFormatOf(control: AbstractControl): DateFormat {
  return inspectSchemas(control, dateFormatAt).find(Boolean) ?? 'date';
}

/**
 * Merges the limits from every `joiValidator` that covers the control. If two validators set the
 * same limit, the first validator wins.
 */
function readLimits(control: AbstractControl): JoiLimits {
  return inspectSchemas(control, limitsOf).reduce((first, next) => ({ ...next, ...first }), {});
}

/**
 * Calls `inspect` with the latest result of each `joiValidator` that covers the control. An effect
 * or `computed` that calls this reruns after each validation.
 */
function inspectSchemas<T>(
  control: AbstractControl,
  inspect: (field: Field, outcome: Outcome) => T,
): T[] {
  stateOf(control).errors.own.track();
  return validationsOver(control).flatMap(([{ outcome, runs }, field]) => {
    runs.track();
    return outcome ? [untracked(() => inspect(field, outcome))] : [];
  });
}
