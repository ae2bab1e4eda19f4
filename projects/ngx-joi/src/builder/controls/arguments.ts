// Angular's `patchValue` and `reset` expect their argument to have the form's shape, and throw or
// write nonsense otherwise. Data from a server or from storage may have any shape. These functions
// turn such data into an argument that Angular can take.

import type { AbstractControl, FormControl } from '@angular/forms';
import { isObject } from '../../common/collections';
import { valueAt } from '../../common/data';
import type { Key } from '../../common/field';
import { entriesOf, kindOf } from '../../controls/traversal';

export type WriteMethod = 'setValue' | 'patchValue' | 'reset';

/** The options of Angular's `setValue`, `patchValue` and `reset`. */
export interface LoadOptions {
  /** Set it to leave the control's ancestors as they are. */
  onlySelf?: boolean;
  /** Set it to `false` to emit no `valueChanges` and no `statusChanges`. */
  emitEvent?: boolean;
  /** For `reset`: makes the value the one that later resets return to. */
  overwriteDefaultValue?: boolean;
}

const takersOfAnyData = /* @__PURE__ */ new WeakSet<AbstractControl>();
const ownStarts = /* @__PURE__ */ new WeakMap<AbstractControl, unknown>();

/** Marks one of our own groups or arrays, whose methods take data of any shape as it is. */
export function markAsTakingAnyData(control: AbstractControl): void {
  takersOfAnyData.add(control);
}

export function takesAnyData(control: AbstractControl): boolean {
  return takersOfAnyData.has(control);
}

/**
 * Makes the present value of a control from the `controls` option its start. A nullable
 * `FormControl` does not remember its first value, and would reset to `null`.
 */
export function rememberOwnStart(control: AbstractControl): void {
  ownStarts.set(control, control.getRawValue());
}

export function hasOwnStart(control: AbstractControl): boolean {
  return ownStarts.has(control);
}

/** The value that a reset gives the control if the data has nothing for it. */
export function startOf(control: AbstractControl): unknown {
  return ownStarts.has(control) ? ownStarts.get(control) : (control as FormControl).defaultValue;
}

/**
 * A `FormControl`'s constructor and `reset` read `{ value, disabled }` as the control's state.
 * A value that happens to have those keys, such as an option of a select, has to be wrapped.
 */
export function asFormState(value: unknown, disabled: boolean): unknown {
  return isObject(value) && 'disabled' in value ? { value, disabled } : value;
}

/** Calls one of the control's methods with data of any shape. */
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

/** The argument for Angular's own method on a group or array. It has only keys that have a control. */
export function cutToShape(method: WriteMethod, parent: AbstractControl, data: unknown): never {
  const isArray = kindOf(parent) === 'array';
  const rows: unknown[] = Array.isArray(data) ? data : [];
  // Without a prototype, a control named `valueOf` does not get Object's method as its value.
  const argument = (isArray ? [] : Object.create(null)) as Record<Key, unknown>;
  const children = new Map(entriesOf(parent));
  // Angular patches in the order of the data's keys. That matters if a subscriber sets another control.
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
