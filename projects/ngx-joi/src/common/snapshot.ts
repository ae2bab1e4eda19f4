import { isDate, isObject, isPlain, sameItems } from './collections';

/** A flat record of a value's content. Comparing two with `sameItems` shows a change made in place. */
export type Snapshot = readonly unknown[];

/**
 * Takes each object in once, so that a graph with cycles costs no more than its size.
 *
 * @param describe What to record for a class instance, whose content may be private.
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
