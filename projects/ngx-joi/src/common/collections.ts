/** Returns the value stored under `key`. If there is none, makes one and stores it. */
export function remember<K, V>(
  store: { get(key: K): V | undefined; set(key: K, value: V): unknown },
  key: K,
  make: (key: K) => V,
): V {
  let value = store.get(key);
  if (value === undefined) store.set(key, (value = make(key)));
  return value;
}

/** Groups the items by key. Each group keeps the order of its items. */
export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) remember(groups, keyOf(item), (): T[] => []).push(item);
  return groups;
}

export function sameItems(a: readonly unknown[], b: readonly unknown[]): boolean {
  if (a === b) return true;
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i] && !Object.is(a[i], b[i])) return false;
  return true;
}

/**
 * Returns the items that may differ between two arrays. It drops the items that the arrays share at
 * the start and at the end, and concatenates what is left of both. For example, `[1, 2, 4]` and
 * `[1, 3, 4]` give `[2, 3]`.
 */
export function differences<T>(a: readonly T[], b: readonly T[]): T[] {
  const most = Math.min(a.length, b.length);
  let [start, end] = [0, 0];
  while (start < most && a[start] === b[start]) start++;
  while (start + end < most && a[a.length - 1 - end] === b[b.length - 1 - end]) end++;
  return a.slice(start, a.length - end).concat(b.slice(start, b.length - end));
}

/**
 * Adds an item to the array `owner[list]`, and returns a function that removes the item again. Both
 * steps assign a new array instead of mutating the old one. So a listener can remove itself while a
 * loop is calling the listeners.
 */
export function enlist<K extends string, T>(
  owner: Record<NoInfer<K>, readonly T[]>,
  list: K,
  item: NoInfer<T>,
): () => void {
  owner[list] = owner[list].concat([item]);
  return () => (owner[list] = owner[list].filter((each) => each !== item));
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null;
}

/** Whether a value is an array or an object literal. A class instance is neither. */
export function isPlain(value: unknown): value is Record<string, unknown> {
  if (!isObject(value)) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === Array.prototype || prototype === null;
}

/**
 * Whether a value is a real `Date`. A subclass does not count. Nor does the copy that
 * `Joi.object()` makes of a date, which has the prototype of `Date` but throws on `getTime()`.
 */
export function isDate(value: unknown): value is Date {
  return (
    value instanceof Date &&
    value.constructor === Date &&
    Object.prototype.toString.call(value) === '[object Date]'
  );
}

/** A shared empty array, which saves making a new one for each valid control. */
export const NONE: readonly never[] = [];
