/** The value under `key`, made and stored on first use. */
export function remember<K, V>(
  store: { get(key: K): V | undefined; set(key: K, value: V): unknown },
  key: K,
  make: (key: K) => V,
): V {
  let value = store.get(key);
  if (value === undefined) store.set(key, (value = make(key)));
  return value;
}

export function sameItems(a: readonly unknown[], b: readonly unknown[]): boolean {
  if (a === b) return true;
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i] && !Object.is(a[i], b[i])) return false;
  return true;
}

/** What is left of both lists without their common start and end. */
export function differences<T>(a: readonly T[], b: readonly T[]): T[] {
  const most = Math.min(a.length, b.length);
  let [start, end] = [0, 0];
  while (start < most && a[start] === b[start]) start++;
  while (start + end < most && a[a.length - 1 - end] === b[b.length - 1 - end]) end++;
  return a.slice(start, a.length - end).concat(b.slice(start, b.length - end));
}

/** Replaces an object's list by one with `item` at its end. Returns the way to take it out again. */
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

/** An array or an object literal, as opposed to a class instance. */
export function isPlain(value: unknown): value is Record<string, unknown> {
  if (!isObject(value)) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === Array.prototype || prototype === null;
}

/** Not one of a subclass, nor what Joi's `object()` makes of a Date, which has only its prototype. */
export function isDate(value: unknown): value is Date {
  return (
    value instanceof Date &&
    value.constructor === Date &&
    Object.prototype.toString.call(value) === '[object Date]'
  );
}

export const NONE: readonly never[] = [];
