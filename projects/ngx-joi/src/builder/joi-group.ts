import type { ObjectSchema } from 'joi';
import { isSchema } from '../schema/joi-internals';
import { joiValidator } from '../validator/joi-validator';
import type { JoiValidatorOptions } from '../validator/options';
import { buildChildren } from './build';
import { takeAsStart } from './record/start';
import { SchemaGroup } from './schema-group';
import type { OwnKeys } from './shape/own-controls';
import { shapeOf } from './shape/shape';
import { assertWithinLimits } from './shape/shaped-data';
import type { JoiGroup, NoOtherKeys, OwnControls, PartOf } from './types';

/**
 * The options of {@link joiGroup}: those of `joiValidator`, and three more.
 *
 * @typeParam T The type of the schema's output.
 * @typeParam Own The type of `controls`. It is inferred.
 */
export interface JoiGroupOptions<T, Own = unknown> extends JoiValidatorOptions {
  /**
   * The value that the form starts with, and that `reset()` returns to. Any key may be left out.
   */
  value?: PartOf<T>;
  /**
   * Controls to use instead of the ones that `joiGroup` would build from the schema. For example,
   * `controls: { tags: new FormControl<string[]>([]) }` makes `tags` a single control for a
   * multi-select, instead of a `FormArray`.
   *
   * For a key in a nested group, nest the object: `{ address: { city: new FormControl('') } }`.
   * For a key in each row of an array, give a function that returns the controls of one row:
   * `{ items: () => ({ unit: new FormControl('kg') }) }`.
   */
  controls?: Own & OwnControls<T> & NoOtherKeys<T, Own>;
  /** Angular's `updateOn`, for the whole form. */
  updateOn?: 'change' | 'blur' | 'submit';
}

/**
 * Builds a typed `FormGroup` from a schema, with `joiValidator` on it. An object with keys becomes
 * a group, an array becomes a {@link JoiArray}, and anything else becomes a `FormControl`. The form
 * can also load a record, report its changes and save them.
 *
 * @param schema An object schema. Give it its type with `Joi.object<T>()`. It cannot be a function.
 * @param options The initial value, your own controls, and the options of `joiValidator`.
 * @returns The form.
 *
 * @example
 * ```ts
 * import Joi from 'joi';
 * import { joiGroup } from 'ngx-joi';
 *
 * const schema = Joi.object<{ name: string; tags: string[] }>({
 *   name: Joi.string().required(),
 *   tags: Joi.array().items(Joi.string()),
 * });
 *
 * const form = joiGroup(schema, { value: { name: 'Tea' } });
 * form.controls.tags.add('green');
 * ```
 */
export function joiGroup<T, Own = unknown>(
  schema: ObjectSchema<T>,
  options?: JoiGroupOptions<NoInfer<T>, Own>,
): JoiGroup<T, Own>;
export function joiGroup(schema: ObjectSchema, options: JoiGroupOptions<unknown> = {}): unknown {
  if (!isSchema(schema)) throw new TypeError('joiGroup needs a schema, such as Joi.object({ … }).');
  const own = options.controls as OwnKeys | undefined;
  const start: unknown = options.value;
  const shape = shapeOf(schema, own);
  assertWithinLimits(shape, start, 0);

  const children = buildChildren(shape, { own, start });
  const form = new SchemaGroup(shape, children, { updateOn: options.updateOn });
  form.setValidators(joiValidator(schema, options));
  form.updateValueAndValidity({ emitEvent: false });
  takeAsStart(form);
  return form;
}
