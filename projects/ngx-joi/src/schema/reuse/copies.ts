import { isDate, isObject, isPlain } from '../../common/collections';
import type { Field } from '../../common/field';
import type { Result } from '../joi-internals';
import type { Visit } from '../visit';

// A rule may change its argument, and a caller what it is returned. Neither may reach a result
// that a later run reuses, nor a control's Date or list. The app's other objects keep their identity.

/** What Joi has made of one control's value or moved to another key: no field's place shows those. */
const origins = new WeakMap<object, Field>();

/** What a visit keeps of the value that Joi has returned. */
export function outputOf(visit: Visit, value: unknown): unknown {
  if (!isObject(value)) return value;
  const hasNoPrototype = visit.field.kind === 'group' && !Object.getPrototypeOf(value);
  const output = hasNoPrototype ? { ...value } : value;
  if (isMadeByJoi(visit, output)) origins.set(output, visit.field);
  return visit.isSelfContained || visit.hasRunCustom ? output : withoutShared(visit, output);
}

/** Not where the value may be the control's own, a `valid()` one or a rule's choice. */
function isMadeByJoi(visit: Visit, value: object): boolean {
  const { field, validated, schema, parts, key } = visit;
  if (value instanceof Date) return false;
  if (field.kind !== 'value' && !visit.rest.length) {
    return typeof key === 'string' && key !== field.key;
  }
  return value !== validated && !visit.hasRunCustom && !schema._valids && !parts[0]?.isBranch;
}

/** A visit's result as its parent gets it: a copy, where the parent may run the app's code. */
export function outputFor(parent: Visit, visit: Visit): Result {
  const { result } = visit;
  if (parent.isSelfContained || !visit.isSelfContained || !isObject(result.value)) return result;
  return { value: copy(result.value, ownFieldOf(visit)), errors: result.errors };
}

/** Copies what Joi has passed on untouched, which `outputFor` never saw. */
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

/** The visit's field, unless the visit is to a part of that field's value. */
export function ownFieldOf({ field, rest }: Visit): Field | undefined {
  return rest.length ? undefined : field;
}

/** Copies the groups and arrays of a field's value, every Date and list, and what else Joi has made. */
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
  // An extension's own kind of value, whose state may be private.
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
