import { NONE } from '../../common/collections';
import type { Field, Key } from '../../common/field';
import { readable, UNNAMED } from '../../common/names';
import { declared } from '../joi-internals';
import { isVisit, type Target, type Visit } from '../visit';

export function targetOf(field: Field): Target {
  return { field, rest: NONE, schema: undefined, label: undefined, nameKey: undefined };
}

export function nameOf({ label, nameKey, field }: Target): string {
  return label ?? (nameKey ? readable(nameKey) : UNNAMED[field.kind]);
}

export function isLeftOut(target: Target): target is Visit {
  return isVisit(target) && target.absent;
}

/**
 * Returns the child control (as a `Field`) for one key of Joi's path, or `undefined` if the key has
 * no control.
 */
export function fieldAt(parent: Target, key: Key): Field | undefined {
  if (parent.rest.length) return undefined;
  return isVisit(parent) && parent.fieldAt ? parent.fieldAt(key) : parent.field.child(key);
}

export function targetBelow(parent: Target, key: Key, field: Field | undefined): Target {
  const schema = declared(parent.schema, key);
  const typedKey = field ? field.key : key;
  // A row has no name of its own, so messages use the name of its array.
  const isRow = typeof typedKey === 'number';
  return {
    field: field ?? parent.field,
    rest: field ? NONE : [...parent.rest, key],
    schema,
    label: isRow ? parent.label : (schema?._flags['label'] as string | undefined),
    nameKey: isRow ? parent.nameKey : typedKey,
  };
}

/**
 * Follows the path of a Joi error to the deepest control on that path. If keys are left over,
 * because they point inside that control's value, the result has them in `rest`.
 */
export function descend(from: Target, path: readonly Key[]): Target {
  return path.reduce((parent, key) => {
    if (typeof key === 'object') return parent;
    const field = fieldAt(parent, key);
    const visit = field && isVisit(parent) ? parent.children[field.index] : undefined;
    return visit ?? targetBelow(parent, key, field);
  }, from);
}
