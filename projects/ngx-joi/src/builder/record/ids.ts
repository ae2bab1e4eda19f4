import { FormGroup, type AbstractControl } from '@angular/forms';
import { isBlank, valueAt } from '../../common/data';
import { overlayOf } from './record-link';

/**
 * The keys that may hold the id of a whole record or of an array row. The first key with a value is
 * used. Keep `id` first, because `dataOf` in `save/form-snapshot.ts` relies on that order.
 */
export const ID_KEYS = ['id', '_id'];

/**
 * Returns the id of a whole record or of an array row, or `undefined` if the data has none. The id
 * is converted to a string, so that `7` and `'7'` are the same id.
 */
export function idOf(data: unknown): string | undefined {
  const id = ID_KEYS.map((key) => valueAt(data, key)).find((value) => !isBlank(value));
  if (id === undefined) return undefined;
  return typeof id === 'object' ? JSON.stringify(id) : `${id as string | number}`;
}

/**
 * Returns the id of an array row. That is the value of the row's `id` or `_id` control. If the row
 * has no such control, it is the id that came with the row's data.
 */
export function idOfRow(row: AbstractControl): string | undefined {
  if (!(row instanceof FormGroup)) return undefined;
  const hidden = overlayOf(row)?.hidden;
  const entries = ID_KEYS.map((key) => [key, row.controls[key]?.value ?? hidden?.[key]] as const);
  return idOf(Object.fromEntries(entries));
}
