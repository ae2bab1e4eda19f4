import { FormArray, FormControl, FormGroup } from '@angular/forms';
import { joiErrors, joiValidator } from 'ngx-joi';
import { pathOf, subtreeOf } from '../controls/traversal';

/**
 * Builds controls for a value: a `FormGroup` for an object, a `FormArray` for an array, and a
 * `FormControl` for anything else. A value that is already a control is used as it is.
 */
export function controlsFor(value): any {
  if (value instanceof FormControl || value instanceof FormGroup || value instanceof FormArray)
    return value;
  if (Array.isArray(value)) return new FormArray(value.map(controlsFor));
  if (value && Object.getPrototypeOf(value) === Object.prototype) {
    return new FormGroup(
      Object.fromEntries(Object.entries(value).map(([key, each]) => [key, controlsFor(each)])),
    );
  }
  return new FormControl(value);
}

export function formOf(schema, value, options?): any {
  const form = controlsFor(value);
  form.addValidators(joiValidator(schema, options));
  form.updateValueAndValidity();
  return form;
}

export function disabled(value) {
  const control = controlsFor(value);
  control.disable();
  return control;
}

function byControl(form, read) {
  return Object.fromEntries(
    subtreeOf(form)
      .map((control) => [pathOf(control, form).join('.'), read(control)])
      .filter(([, found]) => found.length),
  );
}

/**
 * Returns the error keys of each invalid control, by the control's dotted path. The key `joi` is
 * left out.
 */
export function errorKeys(form) {
  return byControl(form, (control) =>
    Object.keys(control.errors ?? {}).filter((key) => key !== 'joi'),
  );
}

export function messages(form) {
  return byControl(form, (control) => joiErrors(control).map(({ message }) => message));
}

/** Subscribes to an observable, and returns an array that collects its values. */
export function record(observable) {
  const values: any[] = [];
  observable.subscribe((value) => values.push(value));
  return values;
}

/** Returns an async rule whose calls stay pending until the test resolves or rejects them. */
export function deferredRule() {
  const calls: any[] = [];
  const rule = (value, helpers) =>
    new Promise((resolve, reject) => calls.push({ value, helpers, resolve, reject }));
  return Object.assign(rule, { calls, values: () => calls.map(({ value }) => value) });
}

export function nextTask(ms = 0) {
  return new Promise((resolve) => setTimeout(resolve, ms));
}
