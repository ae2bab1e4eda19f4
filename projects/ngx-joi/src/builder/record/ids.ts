import { FormGroup, type AbstractControl } from '@angular/forms';
import { valueAt } from '../../common/data';
import { isBlank } from '../../schema/rules/blanks';
import { overlayOf } from './tie';

/** The keys that may hold a row's id. If a row has a value for both, `id` is used. */
export const ID_KEYS = ['id', '_id'];

/** The id in a row's data. It is a string, so that `7` and `'7'` are the same id. */
export function idOf(data: unknown): string | undefined {
  const id = ID_KEYS.map((key) => valueAt(data, key)).find((value) => !isBlank(value));
  if (id === undefined) return undefined;
  return typeof id === 'string'
    ? id
    : typeof id === 'object'
      ? JSON.stringify(id)
      : `${id as number}`;
}

/**
 * Returns the id of a row in the form. If the row has no control for its id, the id comes from the
 * loaded keys that have no control (`hidden`).
 */
export function idOfRow(row: AbstractControl): string | undefined {
  if (!(row instanceof FormGroup)) return undefined;
  const hidden = overlayOf(row)?.hidden;
  const entries = ID_KEYS.map((key) => [key, row.controls[key]?.value ?? hidden?.[key]] as const);
  return idOf(Object.fromEntries(entries));
}
