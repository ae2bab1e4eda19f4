import { isDate, isObject, isPlain } from '../../common/collections';
import type { Field } from '../../common/field';
import type { Result } from '../joi-internals';
import type { Visit } from '../visit';

// The app's code may mutate the values that we give it: the argument of a `custom()` rule, or the
// result of `joiValue`. That must not change our cached results, or a `Date` or array that a
// control holds. So this file copies those values. Any other object that a control holds, such as a
// selected option, is passed on without copying.

/**
 * The objects that Joi has created or renamed, such as a `default({})`, each with the control that
 * it belongs to. `copy` copies these objects, but must not copy the app's own objects, such as a
 * selected option. This map lets `copy` tell the two kinds apart.
 */
const origins = new WeakMap<object, Field>();

/**
 * Prepares Joi's output for one value, so that we can store it. The output may share objects, such
 * as a `Date`, with the controls. If a `custom()` rule could later mutate a shared object, the
 * object is replaced with a copy.
 */
export function outputOf(visit: Visit, value: unknown): unknown {
  if (!isObject(value)) return value;
  const hasNoPrototype = visit.field.kind === 'group' && !Object.getPrototypeOf(value);
  const output = hasNoPrototype ? { ...value } : value;
  if (isMadeByJoi(visit, output)) origins.set(output, visit.field);
  return visit.isSelfContained || visit.hasRunCustom ? output : withoutShared(visit, output);
}

/**
 * Whether Joi created this output object, so that we may copy it. The answer is no for an object
 * that may belong to the app: the control's value, a `valid()` value, or the result of a `custom()`
 * rule.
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
 * Returns Joi's result for a child, for use in validating its parent. The value is copied if the
 * parent may run the app's code, such as a `custom()` rule, which could mutate the cached value.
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
 * Copies a value before the app gets it, so that the app cannot mutate our cached data. The values
 * of groups and arrays are copied, as are dates and objects that Joi created. Any other object that
 * a control holds, such as a selected option, keeps its identity.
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
