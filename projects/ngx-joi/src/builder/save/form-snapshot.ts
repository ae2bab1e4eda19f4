import type { AbstractControl } from '@angular/forms';
import { deepCopy, hasKeys } from '../../common/data';
import { childrenOf, entriesOf, kindOf } from '../../controls/traversal';
import { idOf, idOfRow } from '../record/ids';
import { recordOrStartLinkOf, linkWithin } from '../record/start';

/**
 * A copy of the form's values at one moment, for merging with a record from the server. Each array
 * row also remembers its original index, so that we can still identify a row that the user has
 * moved.
 */
export type FormSnapshot = ValueSnapshot | GroupSnapshot | ArraySnapshot;

export interface ValueSnapshot {
  readonly kind: 'value';
  readonly value: unknown;
  /**
   * True if the user has edited this value. It is set when we merge the form with a server's reply.
   */
  readonly isEdit?: boolean;
}

export interface GroupSnapshot {
  readonly kind: 'group';
  readonly fields: ReadonlyMap<string, FormSnapshot>;
}

export interface ArraySnapshot {
  readonly kind: 'array';
  readonly rows: readonly RowSnapshot[];
}

export interface RowSnapshot {
  readonly snapshot: FormSnapshot;
  /**
   * The index that the row had before the user's edits, or `undefined` if the user has added the
   * row.
   */
  readonly origin: number | undefined;
  readonly id: string | undefined;
  /** The row's control. It is `undefined` for a row that only the server has. */
  readonly control?: AbstractControl;
}

/**
 * Takes a snapshot of a control's current values. For each array row, it also records the index at
 * which the row was loaded.
 */
export function takeSnapshot(control: AbstractControl): FormSnapshot {
  const link = recordOrStartLinkOf(control);
  const kind = kindOf(control);
  if (kind === 'value') {
    // For an unedited control, use the value as the server sent it. The control may hold a `Date`
    // where the server sent a string, and that must not look like an edit.
    return {
      kind,
      value: link && !link.isEdited() ? link.baseline.shown : deepCopy(control.value),
    };
  }
  if (kind === 'group') {
    const fields = entriesOf(control).map(
      ([key, child]) => [`${key}`, takeSnapshot(child)] as const,
    );
    return { kind, fields: new Map(fields) };
  }
  const rows = childrenOf(control).map((row) => ({
    snapshot: takeSnapshot(row),
    origin: linkWithin(link, row)?.baseline.key as number | undefined,
    id: idOfRow(row),
    control: row,
  }));
  return { kind, rows };
}

/** Returns a copy of a group's snapshot, in which each child is replaced by the result of `map`. */
export function mapFields(
  group: GroupSnapshot,
  map: (field: FormSnapshot, key: string) => FormSnapshot,
): GroupSnapshot {
  const fields = new Map<string, FormSnapshot>();
  for (const [key, field] of group.fields) fields.set(key, map(field, key));
  return { kind: 'group', fields };
}

/**
 * Converts a snapshot of the form to plain data. Each row's data gets the row's id under the key
 * `id`, even if the form has no control for the id.
 */
export function dataOf(snapshot: FormSnapshot): unknown {
  if (snapshot.kind === 'value') return snapshot.value;
  if (snapshot.kind === 'group') {
    return Object.fromEntries([...snapshot.fields].map(([key, field]) => [key, dataOf(field)]));
  }
  return snapshot.rows.map(({ snapshot: row, id }) => {
    const data = dataOf(row);
    return id !== undefined && hasKeys(data) && idOf(data) !== id ? { ...data, id } : data;
  });
}

/**
 * Prepares two snapshots of a form for comparison. Returns a copy of the newer snapshot in which
 * each array row says at which index it was in the older snapshot.
 */
export function basedOn(earlier: FormSnapshot | undefined, later: FormSnapshot): FormSnapshot {
  if (earlier?.kind === 'group' && later.kind === 'group') {
    return mapFields(later, (field, key) => basedOn(earlier.fields.get(key), field));
  }
  if (earlier?.kind !== 'array' || later.kind !== 'array') return later;

  // A loaded row is identified by the index at which it was loaded. A row that the user has added
  // has no such index, so it is identified by its control.
  const identityOf = (row: RowSnapshot): unknown => row.origin ?? row.control;
  const indexes = new Map(earlier.rows.map((row, index) => [identityOf(row), index]));
  const rows = later.rows.map((row) => {
    const origin = indexes.get(identityOf(row));
    const snapshot =
      origin === undefined ? row.snapshot : basedOn(earlier.rows[origin].snapshot, row.snapshot);
    return { ...row, origin, snapshot };
  });
  return { kind: 'array', rows };
}

/**
 * Renumbers the rows of a snapshot so that they refer to the server's data.
 *
 * Each row of `later` knows its index in `earlier`, and each row of `earlier` knows its index on
 * the server. In the returned copy of `later`, each row knows its index on the server.
 */
export function basedOnRecordOf(
  earlier: FormSnapshot | undefined,
  later: FormSnapshot,
): FormSnapshot {
  if (earlier?.kind === 'value' && later.kind === 'value') {
    // A value that was an unsaved edit in the older snapshot is still unsaved.
    return { ...later, isEdit: later.isEdit || earlier.isEdit };
  }
  if (earlier?.kind === 'group' && later.kind === 'group') {
    return mapFields(later, (field, key) => basedOnRecordOf(earlier.fields.get(key), field));
  }
  if (earlier?.kind !== 'array' || later.kind !== 'array') return later;

  const rows = later.rows.map((row) => {
    if (row.origin === undefined) return row;
    const { origin, snapshot } = earlier.rows[row.origin];
    return { ...row, origin, snapshot: basedOnRecordOf(snapshot, row.snapshot) };
  });
  return { kind: 'array', rows };
}
