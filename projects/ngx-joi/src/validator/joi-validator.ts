import { computed, effect, untracked } from '@angular/core';
import { AbstractControl, type ValidatorFn } from '@angular/forms';
import type { Schema } from 'joi';
import { stateOf } from '../controls/control-state';
import { assertSchema, createRunner } from '../schema/run/runner';
import { currentInjector } from './current-injector';
import type { JoiValidatorOptions } from './options';
import { Validation, type ValidatorConfig } from './validation';

/**
 * A validator for a group, record, array or lone control that puts each of the schema's errors on
 * the control it concerns, and takes it off when its cause goes.
 *
 * ```ts
 * form = this.fb.group({ title: '' }, { validators: joiValidator(schema) });
 * ```
 *
 * @param schema A Joi schema, or a function that returns one. A function may read signals.
 */
export function joiValidator(
  schema: Schema | (() => Schema),
  options: JoiValidatorOptions = {},
): ValidatorFn {
  const { prefs, blanks, context, debounce = 0 } = options;
  if (typeof schema !== 'function') assertSchema(schema);
  // Weak, so that a long-lived validator keeps no form alive.
  let followers: WeakRef<Validation>[] | undefined;

  const validations = new WeakMap<AbstractControl, Validation>();
  const validate = (host: AbstractControl): ReturnType<ValidatorFn> => {
    const { errors, fields } = stateOf(host);
    if (errors.isWriting) {
      return errors.forAngular(fields.filter((field) => field.isValidatorsHost));
    }
    let validation = validations.get(host);
    if (!validation?.tree.root.state) {
      validations.set(host, (validation = new Validation(host, config)));
      followers?.push(new WeakRef(validation));
    }
    return validation.validate();
  };
  // UI libraries call a validator with `{}`, to see whether it says `required`.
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
  // `FormBuilder.group` takes a function for its options, and reads their `validator`.
  return Object.assign(validator, { validator });
}

function readSignals(...options: unknown[]): object {
  try {
    for (const option of options) if (typeof option === 'function') (option as () => unknown)();
  } catch {
    // The validation calls it again, and fails with what it throws.
  }
  return {};
}
