import type { AbstractControl } from '@angular/forms';
import type { ObjectSchema } from 'joi';
import { valueAt } from '../common/data';
import { isSchema } from '../schema/joi-internals';
import { joiValidator } from '../validator/joi-validator';
import type { JoiValidatorOptions } from '../validator/options';
import { buildChildren } from './build';
import { rememberOwnStart } from './controls/arguments';
import { takeAsStart } from './record/start';
import { SchemaGroup } from './schema-group';
import { shapeOf } from './shape/shape';
import { assertWithinLimits } from './shape/shaped-data';
import type { JoiGroup, KeyOf, PartOf } from './types';

export interface JoiGroupOptions<T, Own = unknown> extends JoiValidatorOptions {
  /** Where the form starts, and where `reset()` returns to. */
  value?: PartOf<T>;
  /** Your own control for a top-level key, such as a multi-select's `FormControl`. */
  controls?: Own &
    (unknown extends T
      ? Record<string, AbstractControl>
      : { [K in KeyOf<T>]?: AbstractControl } & Record<Exclude<keyof Own, KeyOf<T>>, never>);
  updateOn?: 'change' | 'blur' | 'submit';
}

/**
 * Builds a typed `FormGroup` from a schema, with `joiValidator` on it. An object with keys becomes a
 * group, an array a `JoiArray`, and anything else a control.
 *
 * ```ts
 * form = joiGroup(orderSchema, { value: { rows: [{ quantity: 1 }] } });
 * ```
 */
export function joiGroup<T, Own = unknown>(
  schema: ObjectSchema<T>,
  options?: JoiGroupOptions<NoInfer<T>, Own>,
): JoiGroup<T, Own>;
export function joiGroup(schema: ObjectSchema, options: JoiGroupOptions<unknown> = {}): unknown {
  if (!isSchema(schema)) throw new TypeError('joiGroup needs a schema, such as Joi.object({ … }).');
  const { updateOn } = options;
  const value: unknown = options.value;
  const own = Object.entries(options.controls ?? {}).filter(([, control]) => control);
  const rawValues = (): Record<string, unknown> =>
    Object.fromEntries(own.map(([key, control]) => [key, control.getRawValue()]));
  const shape = shapeOf(schema, rawValues());
  assertWithinLimits(shape, value, 0);
  const form = new SchemaGroup(shape, [...buildChildren(shape, value), ...own], { updateOn });
  if (own.length) {
    form.patchValue(Object.fromEntries(own.map(([key]) => [key, valueAt(value, key)])));
    for (const [, control] of own) rememberOwnStart(control);
  }
  form.setValidators(joiValidator(schema, options));
  form.updateValueAndValidity({ emitEvent: false });
  takeAsStart(form);
  return form;
}
