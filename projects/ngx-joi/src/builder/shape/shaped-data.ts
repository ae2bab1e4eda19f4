import { NONE } from '../../common/collections';
import { deepCopy, valueAt } from '../../common/data';
import { LIMITS } from '../../common/limits';
import { isBlank } from '../../schema/rules/blanks';
import type { Shape } from './shape';

/** What a form holds for some data: where that has nothing, the schema's default or a blank. */
export function rawValueOf(shape: Shape, data: unknown = deepCopy(shape.start)): unknown {
  const { keys, row } = shape;
  if (row) return Array.from(rowsIn(data, shape), (each) => rawValueOf(row, each));
  if (!keys) return data;
  // The app may have added controls that the shape does not know.
  const value: Record<string, unknown> = { ...(data as object) };
  for (const [key, each] of keys) value[key] = rawValueOf(each, valueAt(data, key));
  return value;
}

/** Throws for data that calls for more controls, or more levels of them, than a form can have. */
export function assertWithinLimits(whole: Shape, data: unknown, depthOfWhole: number): void {
  let size = 0;
  const count = (shape: Shape, value: unknown, depth: number): void => {
    const limit =
      depth > LIMITS['joi.depth'] ? 'joi.depth' : ++size > LIMITS['joi.size'] && 'joi.size';
    if (limit) {
      const unit = limit === 'joi.size' ? 'controls' : 'levels';
      throw new RangeError(`The data is past ${limit}: a form can have ${LIMITS[limit]} ${unit}.`);
    }
    for (const [key, each] of shape.keys ?? NONE) count(each, valueAt(value, key), depth + 1);
    if (shape.row) for (const row of rowsIn(value, shape)) count(shape.row, row, depth + 1);
  };
  count(whole, data, depthOfWhole);
}

function rowsIn(data: unknown, { isSingle }: Shape): readonly unknown[] {
  if (Array.isArray(data)) return data;
  return isSingle && !isBlank(data) ? [data] : NONE;
}
