import type { AbstractControl, FormControl } from '@angular/forms';
import { isDate, isObject, isPlain, remember } from '../../common/collections';
import type { Key } from '../../common/field';
import { entriesOf, kindOf } from '../../controls/traversal';

// Angular's `patchValue` and `reset` trust their argument to have the form's shape. Data from a
// server or from storage may not, so it is cut to that shape first.

export type LoadMethod = 'setValue' | 'patchValue' | 'reset';

export interface LoadOptions {
  onlySelf?: boolean;
  emitEvent?: boolean;
  overwriteDefaultValue?: boolean;
}

/** What a group's data has for a key. Data that is no object has nothing. */
export function valueAt(data: unknown, key: string): unknown {
  if (!isObject(data) || Array.isArray(data)) return undefined;
  return key in Object.prototype && !Object.hasOwn(data, key) ? undefined : data[key];
}

/** A value for a `FormControl`'s constructor or `reset`, which take `{ value, disabled }` apart. */
export function boxed(value: unknown, disabled: boolean): unknown {
  return isObject(value) && 'disabled' in value ? { value, disabled } : value;
}

/** The argument for a control's method. What the data lacks is left out, or on `reset` is the start. */
export function argumentFor(method: LoadMethod, control: AbstractControl, data: unknown): unknown {
  // Our own groups and arrays cut their data themselves, as a list has to make its rows first.
  if (method === 'setValue' || 'isSelfLoading' in control) return data;
  if (kindOf(control) !== 'value') return cutToShape(method, control, data);
  if (method === 'patchValue') return data;
  return boxed(data === undefined ? (control as FormControl).defaultValue : data, control.disabled);
}

/** The argument for Angular's own method of a group or array. */
export function cutToShape(method: LoadMethod, parent: AbstractControl, data: unknown): never {
  const isList = kindOf(parent) === 'array';
  const items: unknown[] = Array.isArray(data) ? data : [];
  // Without a prototype, so that a control named `valueOf` is not given Object's method.
  const result = (isList ? [] : Object.create(null)) as Record<Key, unknown>;
  const children = new Map(entriesOf(parent));
  // Angular patches in the data's order, which matters where a subscriber sets another control.
  const first = method === 'patchValue' && !isList && isObject(data) ? Object.keys(data) : [];
  for (const key of new Set([...first, ...children.keys()])) {
    const child = children.get(key);
    if (!child) continue;
    const value = isList ? items[key as number] : valueAt(data, key as string);
    if (value !== undefined || method === 'reset') result[key] = argumentFor(method, child, value);
  }
  return result as never;
}

/** Copies plain objects, lists and dates, at any depth and with their cycles. */
export function deepCopy(value: unknown): unknown {
  if (!isObject(value)) return value;
  const copies = new Map<object, Record<string, unknown>>();
  const copyOf = (part: unknown): unknown => {
    if (!isPlain(part)) return isDate(part) ? new Date(part) : part;
    return remember(copies, part, () =>
      Array.isArray(part) ? (part.slice() as never) : { ...part },
    );
  };
  const whole = copyOf(value);
  for (const copy of copies.values()) {
    for (const key of Object.keys(copy)) if (isObject(copy[key])) copy[key] = copyOf(copy[key]);
  }
  return whole;
}
