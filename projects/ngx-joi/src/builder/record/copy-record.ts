import { FormArray, FormGroup, type AbstractControl } from '@angular/forms';
import { isObject } from '../../common/collections';
import { deepCopy, hasKeys, valueAt } from '../../common/data';

/**
 * Deep-copies a record, so that our copy stays the same if the app mutates the original. If the
 * form has a `FormGroup` for a class instance, the copy is a plain object. A class instance that is
 * the value of a `FormControl`, such as a `File`, is kept and not copied.
 */
export function copyRecord(control: AbstractControl | undefined, data: unknown): unknown {
  if (!isObject(data)) return data;
  if (control instanceof FormArray) {
    const rows = control.controls;
    if (!Array.isArray(data)) return copyRecord(rows[0], data);
    return Array.from(data, (row, index) => copyRecord(rows[index] ?? rows[0], row));
  }
  if (!(control instanceof FormGroup) || !hasKeys(data) || data instanceof Date) {
    return deepCopy(data);
  }

  const copy: Record<string, unknown> = {};
  const children = control.controls as Record<string, AbstractControl>;
  // `Object.keys` misses the getters of a class, so the controls' keys are read too.
  for (const key of [...Object.keys(data), ...Object.keys(children)]) {
    if (key === '__proto__' || Object.hasOwn(copy, key)) continue;
    const value = valueAt(data, key);
    const child = Object.hasOwn(children, key) ? children[key] : undefined;
    if (value !== undefined) copy[key] = copyRecord(child, value);
  }
  return copy;
}
