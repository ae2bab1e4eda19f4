import type { AbstractControl } from '@angular/forms';
import { deepCopy, hasKeys } from '../../common/data';
import { childrenOf, entriesOf, kindOf } from '../../controls/traversal';
import { idOf, idOfRow } from '../record/ids';
import { anyTieOf, tieWithin } from '../record/start';

/**
 * A snapshot of the form's values, which also records each row's index in the loaded record. Plain
 * data is not enough for a merge: a row that has no id, and was moved and edited, could not be
 * recognised.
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
 * Converts a snapshot of the form to plain data. Each row includes its id, even if the form has no
 * control for the id.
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
 * Takes two snapshots of a form, in which each row's `origin` is its index in the same loaded
 * record. Returns a copy of `later` in which `origin` is the row's index in `earlier` instead.
 */
export function basedOn(earlier: Draft | undefined, later: Draft): Draft {
  if (earlier?.kind === 'group' && later.kind === 'group') {
    const fields = [...later.fields].map(
      ([key, field]) => [key, basedOn(earlier.fields.get(key), field)] as const,
    );
    return { kind: 'group', fields: new Map(fields) };
  }
  if (earlier?.kind !== 'array' || later.kind !== 'array') return later;

  // Identify a loaded row by its index in the record, because `reset()` may reuse its control for a
  // different row. A new row has no such index, so identify it by its control.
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
 * The reverse of `basedOn`. In `later`, each row's `origin` is its index in `earlier`. Returns a
 * copy in which `origin` is the row's index in the record that `earlier` refers to.
 */
export function basedOnRecordOf(earlier: Draft | undefined, later: Draft): Draft {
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
