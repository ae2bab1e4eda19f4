import { computed, effect, untracked } from '@angular/core';
import { AbstractControl, type ValidatorFn } from '@angular/forms';
import type { Schema } from 'joi';
import { stateOf } from '../controls/control-state';
import { assertSchema, createRunner } from '../schema/run/runner';
import { currentInjector } from './current-injector';
import type { JoiValidatorOptions } from './options';
import { Validation, type ValidatorConfig } from './validation';

/**
 * Makes an Angular validator from a Joi schema. Put it on a `FormGroup`, `FormRecord`, `FormArray`
 * or single `FormControl`. Each error appears on the nested control that it concerns, and is
 * removed when the user fixes it. The key in `errors` is Joi's error type, such as `string.min`.
 *
 * @param schema A Joi schema, or a function that returns one. If the function reads signals, the
 * form is validated again when they change.
 * @param options Joi's own options, the context, and how empty fields and async rules are handled.
 * @returns A validator for the control's `validators` option. It also runs `external()` rules.
 * @throws If `schema` is neither a Joi schema nor a function.
 *
 * @example
 * ```ts
 * import { FormBuilder } from '@angular/forms';
 * import Joi from 'joi';
 * import { joiValidator } from 'ngx-joi';
 *
 * const schema = Joi.object({ title: Joi.string().min(3).required() });
 * const form = new FormBuilder().group({ title: 'Hi' }, { validators: joiValidator(schema) });
 *
 * console.log(form.controls.title.hasError('string.min')); // true
 * ```
 */
export function joiValidator(
  schema: Schema | (() => Schema),
  options: JoiValidatorOptions = {},
): ValidatorFn {
  const { prefs, blanks, context, debounce = 0 } = options;
  if (typeof schema !== 'function') assertSchema(schema);
  // The forms to revalidate when a signal changes. The references are weak, so that a shared
  // validator keeps no destroyed form in memory.
  let followers: WeakRef<Validation>[] | undefined;

  const validations = new WeakMap<AbstractControl, Validation>();
  const validate = (host: AbstractControl): ReturnType<ValidatorFn> => {
    const { errors, fields } = stateOf(host);
    if (errors.isWriting) {
      return errors.forAngular(fields.filter((field) => field.hasJoiValidator));
    }
    let validation = validations.get(host);
    if (!validation?.tree.root.state) {
      validations.set(host, (validation = new Validation(host, config)));
      followers?.push(new WeakRef(validation));
    }
    return validation.validate();
  };
  // Return `null` if the argument is not a real control. Some UI libraries call a validator with
  // `{}`, to find out whether the field is required.
  const validator: ValidatorFn = (host) =>
    host instanceof AbstractControl ? untracked(() => validate(host)) : null;

  const config: ValidatorConfig = {
    validator,
    debounce,
    run: createRunner(prefs, blanks),
    schema: () => assertSchema(typeof schema === 'function' ? schema() : schema),
    context: () => (typeof context === 'function' ? (context as () => object)() : context),
    signals: computed(() => readSignals(schema, context)),
  };

  const mayReadSignals = typeof schema === 'function' || typeof context === 'function';
  const injector = mayReadSignals ? (options.injector ?? currentInjector()) : undefined;
  if (injector) {
    followers = [];
    const follow = (): void => {
      config.signals();
      followers = followers?.filter((ref) => ref.deref());
      for (const ref of followers ?? []) untracked(() => ref.deref()?.refresh('edit'));
    };
    untracked(() => effect(follow, { injector }));
  }
  // Give the function a `validator` property, so that `fb.group(controls, joiValidator(schema))`
  // works. `FormBuilder` treats its second argument as an options object, and reads `.validator`.
  return Object.assign(validator, { validator });
}

function readSignals(...options: unknown[]): object {
  try {
    for (const option of options) if (typeof option === 'function') (option as () => unknown)();
  } catch {
    // Ignore an exception from the app's `schema` or `context` function. The validation calls that
    // function again, and reports the exception.
  }
  return {};
}
