import type { AbstractControl } from '@angular/forms';
import { deepCopy, hasKeys } from '../../common/data';
import { childrenOf, entriesOf, kindOf } from '../../controls/traversal';
import { idOf, idOfRow } from '../record/ids';
import { anyTieOf, tieWithin } from '../record/start';

/**
 * A snapshot of the form's values, plus each row's index in the loaded record. Say the user moves
 * and edits a row that has no id. Only that index tells us which of the server's rows it is.
 */
export type Draft = DraftValue | DraftGroup | DraftArray;

export interface DraftValue {
  readonly kind: 'value';
  readonly value: unknown;
  /** In the result of a merge: whether the value is the user's edit, and not the server's value. */
  readonly isEdit?: boolean;
}

export interface DraftGroup {
  readonly kind: 'group';
  readonly fields: ReadonlyMap<string, Draft>;
}

export interface DraftArray {
  readonly kind: 'array';
  readonly rows: readonly DraftRow[];
}

export interface DraftRow {
  readonly draft: Draft;
  /**
   * The row's index in the record that this snapshot is compared with, or `undefined` if the user
   * added the row.
   */
  readonly origin: number | undefined;
  readonly id: string | undefined;
  /** The row's control. It is `undefined` for a row that only the server has. */
  readonly control?: AbstractControl;
}

/** Takes a snapshot of a control's current values, with each row's index in the loaded record. */
export function readDraft(control: AbstractControl): Draft {
  const tie = anyTieOf(control);
  const kind = kindOf(control);
  if (kind === 'value') {
    // If the control is unedited, use the loaded value. The control may hold the same value in
    // another type, such as a `Date` for an ISO string.
    return { kind, value: tie && !tie.isEdited() ? tie.baseline.shown : deepCopy(control.value) };
  }
  if (kind === 'group') {
    const fields = entriesOf(control).map(([key, child]) => [`${key}`, readDraft(child)] as const);
    return { kind, fields: new Map(fields) };
  }
  const rows = childrenOf(control).map((row) => ({
    draft: readDraft(row),
    origin: tieWithin(tie, row)?.baseline.key as number | undefined,
    id: idOfRow(row),
    control: row,
  }));
  return { kind, rows };
}

/**
 * Converts a snapshot of the form to plain data. If a row's id has no control, the id is added to
 * the row's data under the key `id`.
 *
 * This relies on `id` being first in `ID_KEYS`: `idOf` must find the added `id`, even if the row
 * also has an `_id`.
 */
export function dataOf(draft: Draft): unknown {
  if (draft.kind === 'value') return draft.value;
  if (draft.kind === 'group') {
    return Object.fromEntries([...draft.fields].map(([key, field]) => [key, dataOf(field)]));
  }
  return draft.rows.map(({ draft: row, id }) => {
    const data = dataOf(row);
    return id !== undefined && hasKeys(data) && idOf(data) !== id ? { ...data, id } : data;
  });
}

/**
 * Prepares the snapshot `later` for comparison with the snapshot `earlier`. Say a row is at index 3
 * in the loaded record, so it has `origin: 3`, and it is row 0 of `earlier`. In the returned copy
 * of `later`, the row has `origin: 0`.
 */
export function basedOn(earlier: Draft | undefined, later: Draft): Draft {
  if (earlier?.kind === 'group' && later.kind === 'group') {
    const fields = [...later.fields].map(
      ([key, field]) => [key, basedOn(earlier.fields.get(key), field)] as const,
    );
    return { kind: 'group', fields: new Map(fields) };
  }
  if (earlier?.kind !== 'array' || later.kind !== 'array') return later;

  // Find the same row in both snapshots. A row that the user added is identified by its control. A
  // loaded row is identified by its index in the record (`origin`), because after a `reset()` its
  // control may be showing a different row.
  const identityOf = (row: DraftRow): unknown => row.origin ?? row.control;
  const indexes = new Map(earlier.rows.map((row, index) => [identityOf(row), index]));
  const rows = later.rows.map((row) => {
    const origin = indexes.get(identityOf(row));
    const draft = origin === undefined ? row.draft : basedOn(earlier.rows[origin].draft, row.draft);
    return { ...row, origin, draft };
  });
  return { kind: 'array', rows };
}

/**
 * The reverse of `basedOn`. Say a row of `later` has `origin: 0`, meaning row 0 of the snapshot
 * `earlier`, and that row is at index 3 in the server's record. In the returned copy of `later`,
 * the row has `origin: 3`.
 */
export function basedOnRecordOf(earlier: Draft | undefined, later: Draft): Draft {
  if (earlier?.kind === 'value' && later.kind === 'value') {
    // An edit that is still being saved is not the server's value yet, so it remains an edit.
    return { ...later, isEdit: later.isEdit || earlier.isEdit };
  }
  if (earlier?.kind === 'group' && later.kind === 'group') {
    const fields = [...later.fields].map(
      ([key, field]) => [key, basedOnRecordOf(earlier.fields.get(key), field)] as const,
    );
    return { kind: 'group', fields: new Map(fields) };
  }
  if (earlier?.kind !== 'array' || later.kind !== 'array') return later;

  const rows = later.rows.map((row) => {
    if (row.origin === undefined) return row;
    const { origin, draft } = earlier.rows[row.origin];
    return { ...row, origin, draft: basedOnRecordOf(draft, row.draft) };
  });
  return { kind: 'array', rows };
}
