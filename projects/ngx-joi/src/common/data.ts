import { isDate, isObject, isPlain, remember } from './collections';

/** Whether a value is an object with keys: not an array, and not `null`. */
export function hasKeys(value: unknown): value is Record<string, unknown> {
  return isObject(value) && !Array.isArray(value);
}

/** Whether a value is an object literal: not an array, and not a class instance. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  return isPlain(value) && hasKeys(value);
}

/**
 * Whether a value is a "blank": `''`, `null` or `undefined`, as in the control of an empty input.
 */
export function isBlank(value: unknown): boolean {
  return value === '' || value === null || value === undefined;
}

export function arrayOrEmpty(value: unknown): readonly unknown[] {
  return Array.isArray(value) ? value : [];
}

/**
 * Safely reads `data[key]`. Returns `undefined` if `data` is not an object, or if the key is only
 * inherited from `Object.prototype`, such as `valueOf`.
 */
export function valueAt(data: unknown, key: string): unknown {
  if (!hasKeys(data)) return undefined;
  return key in Object.prototype && !Object.hasOwn(data, key) ? undefined : data[key];
}

/**
 * Copies plain objects, arrays and dates at any depth, cycles included. Class instances are not
 * copied.
 */
export function deepCopy(value: unknown): unknown {
  if (!isObject(value)) return value;
  const copies = new Map<object, Record<string, unknown>>();
  const shallowCopyOf = (part: unknown): unknown => {
    if (!isPlain(part)) return isDate(part) ? new Date(part) : part;
    return remember(copies, part, () =>
      Array.isArray(part) ? (part.slice() as never) : { ...part },
    );
  };

  const whole = shallowCopyOf(value);
  // Iterating a `Map` also visits entries that are added during the loop. Each nested object is
  // added to `copies` when it is found, so this one loop handles any depth without recursion.
  for (const copy of copies.values()) {
    for (const key of Object.keys(copy)) {
      if (isObject(copy[key])) copy[key] = shallowCopyOf(copy[key]);
    }
  }
  return whole;
}
