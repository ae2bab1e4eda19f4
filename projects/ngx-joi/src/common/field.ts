import type { RecordOverlay } from '../schema/record-overlay';
import type { FieldCache } from '../schema/reuse/cache';
import type { Visit } from '../schema/visit';

/** The name of a control in its group, or the index of a row in its array. */
export type Key = string | number;

/** What Joi gets for an empty field: no key, the `''` or `null` as it is, or `null`. */
export type Blanks = 'absent' | 'keep' | 'null';

/**
 * The Joi error type for text that a native input could not parse, such as `100-200` in a number
 * input. The browser reports an empty value for such text.
 */
export type Unreadable = 'number.base' | 'date.base';

/**
 * A `Field` is a copy of the state of one Angular control. The code in `controls/` keeps a tree of
 * fields up to date, and the code in `schema/` validates that tree. That way `controls/` does not
 * depend on Joi, and `schema/` does not depend on Angular.
 */
export interface Field {
  readonly kind: 'value' | 'group' | 'array';
  readonly parent: Field | undefined;
  readonly depth: number;
  /** The field's name or index in its parent. It changes when a row moves. */
  readonly key: Key;
  /** The field's position in `parent.children`. It changes when a row moves. */
  readonly index: number;
  readonly children: readonly Field[];
  readonly value: unknown;
  readonly disabled: boolean;
  readonly unreadable: Unreadable | undefined;
  /**
   * The control's original value from `form.load(record)`, which we validate until the user edits
   * the control. It is `undefined` if no record is loaded.
   */
  readonly overlay: RecordOverlay | undefined;
  /**
   * Earlier validation results, for reuse. Any change to this control or a descendant clears them.
   */
  cache: FieldCache | undefined;
  /**
   * Joi's result for this control in the last validation. It is `undefined` if Joi skipped the
   * control, for example because the enclosing group was absent.
   */
  visit: Visit | undefined;
  child(key: Key): Field | undefined;
  /** Whether the control still holds the schema's default, which `joiGroup` gave it initially. */
  holdsDefault(): boolean;
}

/**
 * Returns the path to a control, such as `['rows', 1, 'quantity']`. The path starts at the group or
 * array that has `joiValidator`.
 */
export function pathTo(field: Field): Key[] {
  const path: Key[] = [];
  for (; field.parent; field = field.parent) path.push(field.key);
  return path.reverse();
}

/** The part of a value at a path, or `undefined` if the path leads nowhere. */
export function partAt(value: unknown, path: readonly Key[]): unknown {
  return path.reduce((part, key) => (part as Record<Key, unknown> | undefined)?.[key], value);
}

/** A comparator that sorts fields in the order of the form. A parent comes before its children. */
export function compareFields(a: Field, b: Field): number {
  const deeper = a.depth - b.depth;
  for (let i = deeper; i > 0; i--) a = a.parent as Field;
  for (let i = deeper; i < 0; i++) b = b.parent as Field;
  while (a.parent !== b.parent) {
    a = a.parent as Field;
    b = b.parent as Field;
  }
  return a.index - b.index || deeper;
}
