import { isDate, isObject, isPlain } from '../../common/collections';
import type { Field } from '../../common/field';
import type { Result } from '../joi-internals';
import type { Visit } from '../visit';

// A `custom()` rule may change its argument in place, and the app may change the result of
// `joiValue`. Neither must alter a cached result, or a `Date` or array in a control. So they get
// copies. Other objects in a control keep their identity.

/**
 * Maps an object that Joi has built from one control's value, or moved to another key, to that
 * control. Without this, `copy` would mistake it for one of the app's objects, and not copy it.
 */
const origins = new WeakMap<object, Field>();

/**
 * Prepares Joi's output for one value to be stored. If a `custom()` rule further up could mutate
 * the output, any objects that it shares with the input are copied first.
 */
export function outputOf(visit: Visit, value: unknown): unknown {
  if (!isObject(value)) return value;
  const hasNoPrototype = visit.field.kind === 'group' && !Object.getPrototypeOf(value);
  const output = hasNoPrototype ? { ...value } : value;
  if (isMadeByJoi(visit, output)) origins.set(output, visit.field);
  return visit.isSelfContained || visit.hasRunCustom ? output : withoutShared(visit, output);
}

/**
 * Whether Joi built this object. It is false if the object may be the control's own, one of the
 * `valid()` values, or the result of a `custom()` rule.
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
 * Copies the parts of an output that are still the input's own objects, such as unknown keys that
 * Joi passed through.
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
 * Returns the field of the control whose whole value was validated. Returns `undefined` if the
 * validated value is only a part of a control's value.
 */
export function ownFieldOf({ field, rest }: Visit): Field | undefined {
  return rest.length ? undefined : field;
}

/**
 * Copies a value for the app. Groups, arrays, dates and objects that Joi built are copied. Any
 * other object that a control holds is not.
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
