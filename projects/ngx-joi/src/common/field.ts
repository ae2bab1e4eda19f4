export type Key = string | number;

export type Blanks = 'absent' | 'keep' | 'null';

/** The error for text that an input could not parse, and so did not hand to its control. */
export type Unreadable = 'number.base' | 'date.base';

/**
 * What was last read from one control. `controls/` keeps a tree of these up to date and `schema/`
 * validates it, so that neither has to know the other's library.
 */
export interface Field {
  readonly kind: 'value' | 'group' | 'array';
  readonly parent: Field | undefined;
  readonly depth: number;
  /** A row keeps its field when it moves, so these two can change. */
  readonly key: Key;
  readonly index: number;
  readonly children: readonly Field[];
  readonly value: unknown;
  readonly disabled: boolean;
  readonly unreadable: Unreadable | undefined;
  /** These two are from `joiGroup`. */
  readonly loaded: object | undefined;
  readonly state: { holdsDefault?: () => boolean } | undefined;
  /** For `schema/`: results that it may reuse. Emptied when anything in the field changes. */
  cache: unknown;
  /** For `schema/`: what the last run made of this field. */
  visit: unknown;
  child(key: Key): Field | undefined;
}

/** The keys that lead from the host to a field. */
export function pathTo(field: Field): Key[] {
  const path: Key[] = [];
  for (; field.parent; field = field.parent) path.push(field.key);
  return path.reverse();
}

export function partAt(value: unknown, path: readonly Key[]): unknown {
  return path.reduce((part, key) => (part as Record<Key, unknown> | undefined)?.[key], value);
}

/** Sorts fields as they stand in the form, a parent before its children. */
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
