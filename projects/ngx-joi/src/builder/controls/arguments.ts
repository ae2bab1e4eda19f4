// Angular's `patchValue` and `reset` expect their argument to have the form's shape, and throw or
// write nonsense otherwise. Data from a server or from storage may have any shape. These functions
// turn such data into an argument that Angular can take.

import type { AbstractControl, FormControl } from '@angular/forms';
import { isObject } from '../../common/collections';
import { arrayOrEmpty, valueAt } from '../../common/data';
import type { Key } from '../../common/field';
import { entriesOf, kindOf } from '../../controls/traversal';

export type WriteMethod = 'setValue' | 'patchValue' | 'reset';

/** The options that Angular's `setValue`, `patchValue` and `reset` take. */
export interface LoadOptions {
  /** Set it to `true` to update only this control, and not its ancestors. */
  onlySelf?: boolean;
  /** Set it to `false` to emit no `valueChanges` and no `statusChanges`. */
  emitEvent?: boolean;
  /** For `reset`: makes the given value the new default, which a later `reset()` restores. */
  overwriteDefaultValue?: boolean;
}

const takersOfAnyData = /* @__PURE__ */ new WeakSet<AbstractControl>();
const ownStarts = /* @__PURE__ */ new WeakMap<AbstractControl, unknown>();

/**
 * Marks a group or array as one of ours. Unlike Angular's, our `patchValue` and `reset` do not
 * throw if the data has the wrong structure.
 */
export function markAsTakingAnyData(control: AbstractControl): void {
  takersOfAnyData.add(control);
}

export function takesAnyData(control: AbstractControl): boolean {
  return takersOfAnyData.has(control);
}

/**
 * Remembers the current value of a control that the app passed in `joiGroup`'s `controls` option,
 * so that resetting the form restores that value. Angular alone would reset a nullable
 * `FormControl` to `null`.
 */
export function rememberOwnStart(control: AbstractControl): void {
  ownStarts.set(control, control.getRawValue());
}

export function hasOwnStart(control: AbstractControl): boolean {
  return ownStarts.has(control);
}

/** Returns the control's initial value. `reset(data)` uses it if `data` lacks the control's key. */
export function startOf(control: AbstractControl): unknown {
  return ownStarts.has(control) ? ownStarts.get(control) : (control as FormControl).defaultValue;
}

/**
 * Protects a value that looks like Angular's `{ value, disabled }` argument, such as a select
 * option with those two keys. `FormControl` would unwrap such a value, so we wrap it once more.
 */
export function asFormState(value: unknown, disabled: boolean): unknown {
  return isObject(value) && 'disabled' in value ? { value, disabled } : value;
}

/**
 * Calls the control's `setValue`, `patchValue` or `reset`. For the last two, data that does not
 * match the control's structure is adapted first, so that Angular does not throw.
 */
export function writeData(
  control: AbstractControl,
  method: WriteMethod,
  data: unknown,
  options?: LoadOptions,
): void {
  control[method](argumentFor(method, control, data), options);
}

function argumentFor(method: WriteMethod, control: AbstractControl, data: unknown): unknown {
  if (method === 'setValue') return data;
  const value = method === 'reset' && data === undefined ? startOf(control) : data;
  if (takesAnyData(control)) return value;
  if (kindOf(control) !== 'value') return cutToShape(method, control, value);
  return method === 'reset' ? asFormState(value, control.disabled) : value;
}

/**
 * Adapts data for Angular's own `patchValue` or `reset` on a group or array. The result has only
 * keys that have a control.
 */
export function cutToShape(method: WriteMethod, parent: AbstractControl, data: unknown): never {
  const isArray = kindOf(parent) === 'array';
  const rows = arrayOrEmpty(data);
  // Use an object without a prototype. Otherwise a control named `valueOf` would get
  // `Object.prototype.valueOf` as its value.
  const argument = (isArray ? [] : Object.create(null)) as Record<Key, unknown>;
  const children = new Map(entriesOf(parent));
  // Keep the data's key order, because Angular patches the controls in that order. The order
  // matters if one control's subscriber sets another control.
  const keysInData = method === 'patchValue' && !isArray && isObject(data) ? Object.keys(data) : [];

  for (const key of new Set([...keysInData, ...children.keys()])) {
    const child = children.get(key);
    const value = isArray ? rows[key as number] : valueAt(data, key as string);
    if (child && (value !== undefined || method === 'reset')) {
      argument[key] = argumentFor(method, child, value);
    }
  }
  return argument as never;
}
