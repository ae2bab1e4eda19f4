// Generated from docs/comparison.md. Do not edit: run `npm run update:docs`.
// three-ways.ts
import { signal } from '@angular/core';
import type { AbstractControl, ValidatorFn } from '@angular/forms';
import { form, validateStandardSchema } from '@angular/forms/signals';
import type Joi from 'joi';
import { joiValidator } from 'ngx-joi';

/** 1. A hand-written validator for a reactive form. */
export function handWritten(schema: Joi.Schema): ValidatorFn {
  return (group: AbstractControl) => {
    const { error } = schema.validate(group.value, { abortEarly: false });
    for (const { path, message } of error?.details ?? []) {
      (group.get(path) ?? group).setErrors({ joi: message });
    }
    return error ? { joi: error.message } : null;
  };
}

/** 2. Signal Forms, with Joi 18 as a Standard Schema. */
export function signalForm(schema: Joi.Schema, value: object) {
  const standardSchema = schema.prefs({ abortEarly: false });
  return form(signal(value), (path) => validateStandardSchema(path, standardSchema as never));
}

/** 3. ngx-joi. */
export function withNgxJoi(schema: Joi.Schema): ValidatorFn {
  return joiValidator(schema);
}
