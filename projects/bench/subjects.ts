import { runInInjectionContext, signal, type Injector } from '@angular/core';
import {
  FormArray,
  FormControl,
  FormGroup,
  type AbstractControl,
  type ValidatorFn,
} from '@angular/forms';
import { form, validateStandardSchema, type FieldTree } from '@angular/forms/signals';
import type Joi from 'joi';
import { joiValidator } from 'ngx-joi';
import type { Case, Value } from './cases';
import { CAP_MS, OverCap, type Act } from './timing';

/**
 * Returns a function that types the next text at each call. We know the expected validity only for
 * the last text, so the function reports that same validity for the other texts.
 */
export function typist(
  { texts, isValid }: Pick<Case, 'texts' | 'isValid'>,
  type: (text: string) => boolean,
): Act {
  let count = 0;
  return () => {
    const verdict = type(texts[count++ % texts.length]);
    return count % texts.length ? isValid : verdict;
  };
}

export function controlsOf(value: unknown, validator?: ValidatorFn): AbstractControl {
  if (Array.isArray(value)) return new FormArray(value.map((row) => controlsOf(row)));
  if (typeof value !== 'object') return new FormControl(value);
  const entries = Object.entries(value as Value).map(([key, each]) => [key, controlsOf(each)]);
  return new FormGroup(Object.fromEntries(entries) as Record<string, AbstractControl>, validator);
}

function typingInto({ typedAt, ...form }: Case, validator?: ValidatorFn): Act {
  const host = controlsOf(form.value());
  host.setValidators(validator ?? null);
  const control = host.get(typedAt) as AbstractControl;
  return typist(form, (text) => {
    control.setValue(text);
    return validator ? host.valid : form.isValid;
  });
}

/** A typical hand-written validator, which clears all errors and then sets the current ones. */
function clearAndSet(schema: Joi.Schema): ValidatorFn {
  let deadline = 0;
  const clear = (control: AbstractControl): void => {
    const { controls } = control as FormGroup;
    if (controls && performance.now() > deadline) throw new OverCap();
    if (controls) Object.values(controls).forEach(clear);
    else control.setErrors(null);
  };
  return (host) => {
    deadline = performance.now() + CAP_MS;
    clear(host);
    const { error } = schema.validate(host.value, { abortEarly: false });
    for (const { path, type, message } of error?.details ?? []) {
      host.get(path)?.setErrors({ [type]: message });
    }
    return error ? { joi: true } : null;
  };
}

function wholeValidate({ schema, ...form }: Case): Act {
  const value = form.value();
  return () => !schema.validate(value, { abortEarly: false }).error;
}

function signalForms({ schema, typedAt, ...given }: Case, injector: Injector): Act {
  const standard = schema.prefs({ abortEarly: false });
  const root = runInInjectionContext(injector, () =>
    form(signal(given.value()), (path) => validateStandardSchema(path, standard as never)),
  );
  const field = typedAt.reduce<unknown>(
    (parent, key) => (parent as Value)[key],
    root,
  ) as FieldTree<string>;
  return typist(given, (text) => {
    field().value.set(text);
    const isFieldValid = field().valid();
    return root().valid() && isFieldValid;
  });
}

/**
 * The approaches to compare. Each function builds a form, and returns a function that types one
 * character into it.
 */
export const SUBJECTS: Record<string, (form: Case, injector: Injector) => Act> = {
  'ngx-joi': (form) => typingInto(form, joiValidator(form.schema)),
  'no validator': (form) => typingInto(form),
  'schema.validate': wholeValidate,
  'clear and set': (form) => typingInto(form, clearAndSet(form.schema)),
  'Signal Forms': signalForms,
};
