import type { AbstractControl } from '@angular/forms';
import { deepCopy, hasKeys } from '../../common/data';
import { childrenOf, entriesOf, kindOf } from '../../controls/traversal';
import { idOf, idOfRow } from '../record/ids';
import { anyTieOf, tieWithin } from '../record/start';

/**
 * The user's version of a record: the form's values, and for each row where it came from.
 * Plain data could not say that, since a row may have no id and may have been moved and edited.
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
  /** The row's index in the record that the draft is based on. It is `undefined` if the user added the row. */
  readonly origin: number | undefined;
  readonly id: string | undefined;
  /** The row's control. It is `undefined` for a row that only the server has. */
  readonly control?: AbstractControl;
}

/** Takes a draft of what a control holds now, based on its baseline. */
export function readDraft(control: AbstractControl): Draft {
  const tie = anyTieOf(control);
  const kind = kindOf(control);
  if (kind === 'value') {
    // An unedited control may hold the record's value in another form, such as a Date for a string.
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

/** A draft as plain data. Each row has its id, even if the form has no control for it. */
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
 * Takes two drafts that are based on the same record, and bases the later one on the earlier one.
 * Each row's `origin` becomes its index in the earlier draft.
 */
export function basedOn(earlier: Draft | undefined, later: Draft): Draft {
  if (earlier?.kind === 'group' && later.kind === 'group') {
    const fields = [...later.fields].map(
      ([key, field]) => [key, basedOn(earlier.fields.get(key), field)] as const,
    );
    return { kind: 'group', fields: new Map(fields) };
  }
  if (earlier?.kind !== 'array' || later.kind !== 'array') return later;

  // `reset()` reuses controls for other rows, so only a new row can be recognised by its control.
  const identityOf = (row: DraftRow): unknown => row.origin ?? row.control;
  const indexes = new Map(earlier.rows.map((row, index) => [identityOf(row), index]));
  const rows = later.rows.map((row) => {
    const origin = indexes.get(identityOf(row));
    const draft = origin === undefined ? row.draft : basedOn(earlier.rows[origin].draft, row.draft);
    return { ...row, origin, draft };
  });
  return { kind: 'array', rows };
}

/** The reverse of `basedOn`: takes a draft that is based on `earlier`, and bases it on the record of `earlier`. */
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
