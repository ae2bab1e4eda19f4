import { NONE } from '../../common/collections';
import { deepCopy, isBlank, valueAt } from '../../common/data';
import { LIMITS } from '../../common/limits';
import type { Shape } from './shape';

/**
 * Returns what `getRawValue()` would give for a form that is filled with `data`. Each key that the
 * data lacks gets the schema's default, or else an empty value such as `''`.
 */
export function rawValueOf(shape: Shape, data: unknown = deepCopy(shape.start)): unknown {
  const { keys, row } = shape;
  if (row) return Array.from(rowsIn(data, shape), (each) => rawValueOf(row, each));
  if (!keys) return data;
  // Keep the keys that the schema does not declare, because the app may have added controls for
  // them.
  const value: Record<string, unknown> = { ...(data as object) };
  for (const [key, each] of keys) value[key] = rawValueOf(each, valueAt(data, key));
  return value;
}

/**
 * Throws a `RangeError` if the data is too large or too deeply nested for a form. The limits are in
 * `LIMITS`.
 */
export function assertWithinLimits(whole: Shape, data: unknown, depthOfWhole: number): void {
  let size = 0;
  const count = (shape: Shape, value: unknown, depth: number): void => {
    size++;
    if (depth > LIMITS['joi.depth']) throw limitError('joi.depth', 'levels');
    if (size > LIMITS['joi.size']) throw limitError('joi.size', 'controls');
    for (const [key, each] of shape.keys ?? NONE) count(each, valueAt(value, key), depth + 1);
    if (shape.row) for (const row of rowsIn(value, shape)) count(shape.row, row, depth + 1);
  };
  count(whole, data, depthOfWhole);
}

function limitError(limit: keyof typeof LIMITS, unit: string): RangeError {
  return new RangeError(`The data is past ${limit}: a form can have ${LIMITS[limit]} ${unit}.`);
}

function rowsIn(data: unknown, { isSingle }: Shape): readonly unknown[] {
  if (Array.isArray(data)) return data;
  return isSingle && !isBlank(data) ? [data] : NONE;
}
