import { isDate, isObject, isPlain, sameItems } from './collections';

/**
 * A value's content as a flat array. To detect a change made in place, compare two snapshots with
 * `sameItems`.
 */
export type Snapshot = readonly unknown[];

/**
 * Takes a snapshot of a value. Each object is read only once, so cyclic data is safe.
 *
 * @param describe Returns what to record for a class instance, whose content may be private. By
 * default that is the instance itself.
 */
export function snapshotOf(
  value: unknown,
  describe: (instance: object) => unknown = (instance) => instance,
): Snapshot {
  if (!isObject(value)) return [value];
  if (isDate(value)) return [Date, value.getTime()];
  const snapshot: unknown[] = [];
  const seen = new Map<object, number>();
  const queue: unknown[] = [value];
  for (const item of queue) {
    if (!isObject(item) || isDate(item)) snapshot.push(...snapshotOf(item));
    else if (item instanceof Blob) snapshot.push(item);
    else if (!isPlain(item)) snapshot.push(describe(item));
    else if (seen.has(item)) snapshot.push(Map, seen.get(item));
    else {
      seen.set(item, seen.size);
      const keys = Array.isArray(item) ? Object.keys(item) : Object.keys(item).sort();
      snapshot.push(Array.isArray(item) ? Array : Object, keys.length);
      for (const key of keys) {
        snapshot.push(key);
        queue.push(item[key]);
      }
    }
  }
  return snapshot;
}

export function sameContent(a: unknown, b: unknown): boolean {
  return a === b || sameItems(snapshotOf(a), snapshotOf(b));
}
