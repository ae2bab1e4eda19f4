import { isDate, isObject, isPlain } from '../../common/collections';
import type { Field } from '../../common/field';
import type { Result } from '../joi-internals';
import type { Visit } from '../visit';

// This file copies a value before we give it to the app, as the argument of a `custom()` rule or as
// the result of `joiValue`. The app may mutate the value, and that must change neither our cached
// results nor a control's `Date` or array.
//
// An object such as a `File` or the selected option of a `<select>` is not copied.

/**
 * Maps each object that Joi has created, such as the result of `default({})`, to its control. We
 * clone these objects before the app gets them. We never clone the app's own objects.
 */
const origins = new WeakMap<object, Field>();

/**
 * Returns Joi's output for one value, ready to be cached. A `Date` that the control itself holds is
 * replaced with a copy, so that a parent's `custom()` rule cannot mutate the control's value.
 */
export function outputOf(visit: Visit, value: unknown): unknown {
  if (!isObject(value)) return value;
  const hasNoPrototype = visit.field.kind === 'group' && !Object.getPrototypeOf(value);
  const output = hasNoPrototype ? { ...value } : value;
  if (isMadeByJoi(visit, output)) origins.set(output, visit.field);
  return visit.isSelfContained || visit.hasRunCustom ? output : withoutShared(visit, output);
}

/**
 * Whether Joi has created this output object. If not, the object may be the app's own, such as a
 * select's option. The app compares those by identity, so we must not clone them.
 */
function isMadeByJoi(visit: Visit, value: object): boolean {
  const { field, validated, schema, parts, key } = visit;
  if (value instanceof Date) return false;
  if (field.kind !== 'value' && !visit.rest.length) {
    return typeof key === 'string' && key !== field.key;
  }
  return value !== validated && !visit.hasRunCustom && !schema._valids && !parts[0]?.isBranch;
}

/**
 * Returns a child's result, to be passed to the parent's schema. If the parent has a `custom()`
 * rule or other app code, it gets a copy of the value. Otherwise that code could mutate the value
 * in our cache.
 */
export function outputFor(parent: Visit, visit: Visit): Result {
  const { result } = visit;
  if (parent.isSelfContained || !visit.isSelfContained || !isObject(result.value)) return result;
  return { value: copy(result.value, ownFieldOf(visit)), errors: result.errors };
}

/**
 * Makes Joi's output safe to mutate. Joi passes some input objects through unchanged, such as the
 * values of unknown keys. This replaces those objects with copies.
 */
export function withoutShared(visit: Visit, value: unknown): unknown {
  const { validated } = visit;
  if (!isObject(value) || value === validated) return copy(value, ownFieldOf(visit));
  if (!isPlain(value) || !isPlain(validated)) return value;
  const field = ownFieldOf(visit);
  if (!field || field.kind === 'value') return value;
  for (const key of Object.keys(validated)) {
    const part = validated[key];
    if (isObject(part) && value[key] === part) value[key] = copy(part, field.child(key));
  }
  return value;
}

/**
 * Returns the control (as a `Field`) that a Joi result belongs to. Returns `undefined` if the
 * result is for something nested in a control's value, such as the `id` of a selected object.
 */
export function ownFieldOf({ field, rest }: Visit): Field | undefined {
  return rest.length ? undefined : field;
}

/**
 * Copies a value before we give it to the app, so that the app cannot mutate our cached data.
 *
 * An object that is a single control's value, such as a selected option, is not copied. The app may
 * compare it with `===`.
 */
export function copy(value: unknown, field?: Field): unknown {
  if (!isObject(value)) return value;
  if (value instanceof Date) return copyIfDate(value);
  const origin = origins.get(value);
  const own = origin ?? (field?.kind === 'value' ? undefined : field);
  if (!own) return Array.isArray(value) ? value.map(copyIfDate) : value;
  const made = copyOfContainer(value, own);
  if (made && origin) origins.set(made, origin);
  return made ?? value;
}

function copyIfDate(value: unknown): unknown {
  return isDate(value) ? new Date(value.getTime()) : value;
}

function copyOfContainer(value: Record<string, unknown>, field: Field): object | undefined {
  if (Array.isArray(value)) return value.map((row, i) => copy(row, field.children[i]));
  if (value instanceof Set) return new Set([...value].map((row) => copy(row, field.children[0])));
  if (value instanceof Map) return new Map(value);
  // A class instance from a Joi extension cannot be copied, because its state may be private.
  if (!isPlain(value)) return undefined;
  const object = { ...value };
  for (const key in object) {
    const part = object[key];
    if (isObject(part)) {
      object[key] = copy(part, part instanceof Date ? undefined : field.child(key));
    }
  }
  return object;
}
