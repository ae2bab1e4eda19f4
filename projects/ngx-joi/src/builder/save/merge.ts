// A three-way merge of the user's edits into a record from the server:
//
// - A field that the user has edited keeps the user's value. Any other field gets the server's.
// - A row that either side has added is there. A row that the user has removed is gone.
// - A row that the server has removed is gone, unless the user has edited it.
// - The rows are in the server's order, unless the user has reordered them.

import { valueAt } from '../../common/data';
import { looksAlike } from '../record/baseline';
import { idOf } from '../record/ids';
import { dataOf, type Draft, type DraftRow } from './draft';
import { cellsOf, hasAllCells } from './likeness';
import { matchRows } from './match-rows';

/**
 * Merges three versions of a record. It reads and changes nothing but its arguments and its result.
 *
 * @param before The values that the user started from.
 * @param mine The user's version, based on `before`.
 * @param theirs The server's values.
 * @returns The merged version, based on `theirs`.
 */
export function merge(before: unknown, mine: Draft, theirs: unknown): Draft {
  if (mine.kind === 'value') {
    const isEdit = !looksAlike(mine.value, before);
    return { kind: 'value', value: isEdit ? mine.value : theirs, isEdit };
  }
  if (mine.kind === 'array') {
    return { kind: 'array', rows: mergeRows(rowsIn(before), mine.rows, rowsIn(theirs)) };
  }
  const fields = new Map<string, Draft>();
  for (const [key, field] of mine.fields) {
    fields.set(key, merge(valueAt(before, key), field, valueAt(theirs, key)));
  }
  return { kind: 'group', fields };
}

function mergeRows(
  before: readonly unknown[],
  mine: readonly DraftRow[],
  theirs: readonly unknown[],
): DraftRow[] {
  const serverIndexes = matchRows(before, theirs);
  const known = new Set(serverIndexes);
  const addedByServer = new Set([...theirs.keys()].filter((index) => !known.has(index)));
  const origins = originsIn(before, mine);

  const inMyOrder: DraftRow[] = [];
  mine.forEach((row, position) => {
    const origin = origins[position];
    const old = origin === undefined ? undefined : before[origin];
    const index =
      origin === undefined ? findOnServer(row, addedByServer, theirs) : serverIndexes[origin];
    if (index !== undefined) {
      addedByServer.delete(index);
      const draft = merge(old, row.draft, theirs[index]);
      inMyOrder.push({ draft, origin: index, id: idOf(theirs[index]), control: row.control });
    } else if (origin === undefined || isEdited(old, row.draft)) {
      inMyOrder.push({ ...row, origin: undefined });
    }
  });

  const inTheirOrder = [
    ...inMyOrder.filter(({ origin }) => origin !== undefined),
    ...[...addedByServer].map((index) => serverRow(theirs, index)),
  ].sort((a, b) => (a.origin as number) - (b.origin as number));
  return isReordered(origins)
    ? interleave(inMyOrder, inTheirOrder)
    : interleave(inTheirOrder, inMyOrder);
}

/** For each of the user's rows, its index in `before`. A row that was removed and added again is found by its id. */
function originsIn(before: readonly unknown[], mine: readonly DraftRow[]): (number | undefined)[] {
  const origins = mine.map(({ origin }) =>
    origin !== undefined && origin < before.length ? origin : undefined,
  );
  const taken = new Set(origins);
  const freeById = new Map<string | undefined, number>();
  before.forEach((row, index) => {
    if (!taken.has(index)) freeById.set(idOf(row), index);
  });
  freeById.delete(undefined);

  return origins.map((origin, position) => {
    if (origin !== undefined) return origin;
    const found = freeById.get(mine[position].id);
    freeById.delete(mine[position].id);
    return found;
  });
}

/** The server may already have a row that the user added, for example if the reply to a save was lost. */
function findOnServer(
  row: DraftRow,
  candidates: ReadonlySet<number>,
  theirs: readonly unknown[],
): number | undefined {
  if (!candidates.size) return undefined;
  if (row.id !== undefined) return [...candidates].find((index) => idOf(theirs[index]) === row.id);
  const cells = cellsOf(dataOf(row.draft));
  return [...candidates].find((index) => hasAllCells(cellsOf(theirs[index]), cells));
}

function serverRow(theirs: readonly unknown[], index: number): DraftRow {
  return { draft: { kind: 'value', value: theirs[index] }, origin: index, id: idOf(theirs[index]) };
}

function isEdited(before: unknown, mine: Draft): boolean {
  if (mine.kind === 'value') return !looksAlike(mine.value, before);
  if (mine.kind === 'group') {
    return [...mine.fields].some(([key, field]) => isEdited(valueAt(before, key), field));
  }
  const rows = rowsIn(before);
  return (
    rows.length !== mine.rows.length ||
    mine.rows.some(({ origin, draft }, index) => origin !== index || isEdited(rows[index], draft))
  );
}

function isReordered(origins: readonly (number | undefined)[]): boolean {
  const kept = origins.filter((origin) => origin !== undefined);
  return kept.some((origin, position) => position > 0 && origin < kept[position - 1]);
}

/**
 * Returns the rows of `leading` in their order, with the rows that only `other` has put in between.
 * Such a row follows the row that it follows in `other`. If it is at the end there, it stays at the end.
 */
function interleave(leading: readonly DraftRow[], other: readonly DraftRow[]): DraftRow[] {
  const inLeading = new Set(leading);
  const followers = new Map<DraftRow | undefined, DraftRow[]>();
  let previous: DraftRow | undefined;
  let pending: DraftRow[] = [];
  for (const row of other) {
    if (!inLeading.has(row)) {
      pending.push(row);
      continue;
    }
    if (pending.length) followers.set(previous, pending);
    previous = row;
    pending = [];
  }
  const first = followers.get(undefined) ?? [];
  return [...first, ...leading.flatMap((row) => [row, ...(followers.get(row) ?? [])]), ...pending];
}

function rowsIn(value: unknown): readonly unknown[] {
  return Array.isArray(value) ? value : [];
}
