// A three-way merge of the user's edits into a record from the server:
//
// - A field that the user has edited keeps the user's value. Any other field gets the server's.
// - A row that either side has added is there. A row that the user has removed is gone.
// - A row that the server has removed is gone, unless the user has edited it.
// - The rows are in the server's order, unless the user has reordered them.

import { arrayOrEmpty, valueAt } from '../../common/data';
import { looksAlike } from '../record/baseline';
import { idOf } from '../record/ids';
import { dataOf, mapFields, type FormSnapshot, type RowSnapshot } from './form-snapshot';
import { cellsOf, hasAllCells } from './likeness';
import { matchRows } from './match-rows';

/**
 * Merges the user's edits into a record from the server. It does not touch the form.
 *
 * @param before The values that the user started from.
 * @param mine The form's current values. Each row's `origin` is its index in `before`.
 * @param theirs The server's values.
 * @returns The merged values. Each row's `origin` is its index in `theirs`.
 */
export function merge(before: unknown, mine: FormSnapshot, theirs: unknown): FormSnapshot {
  if (mine.kind === 'value') {
    const isEdit = !looksAlike(mine.value, before);
    return { kind: 'value', value: isEdit ? mine.value : theirs, isEdit };
  }
  if (mine.kind === 'array') {
    return {
      kind: 'array',
      rows: mergeRows(arrayOrEmpty(before), mine.rows, arrayOrEmpty(theirs)),
    };
  }
  return mapFields(mine, (field, key) => merge(valueAt(before, key), field, valueAt(theirs, key)));
}

function mergeRows(
  before: readonly unknown[],
  mine: readonly RowSnapshot[],
  theirs: readonly unknown[],
): RowSnapshot[] {
  const serverIndexes = matchRows(before, theirs);
  const known = new Set(serverIndexes);
  const addedByServer = new Set([...theirs.keys()].filter((index) => !known.has(index)));
  const origins = originsIn(before, mine);

  const inMyOrder: RowSnapshot[] = [];
  mine.forEach((row, position) => {
    const origin = origins[position];
    const old = origin === undefined ? undefined : before[origin];
    const index =
      origin === undefined ? findOnServer(row, addedByServer, theirs) : serverIndexes[origin];
    if (index !== undefined) {
      addedByServer.delete(index);
      const snapshot = merge(old, row.snapshot, theirs[index]);
      inMyOrder.push({ snapshot, origin: index, id: idOf(theirs[index]), control: row.control });
    } else if (origin === undefined || isEdited(old, row.snapshot)) {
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

/**
 * For each row in the form (`mine`), returns the row's index in the array that the user started
 * from (`before`). If the user removed a row and added it again, the row is recognised by its id.
 */
function originsIn(
  before: readonly unknown[],
  mine: readonly RowSnapshot[],
): (number | undefined)[] {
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

/**
 * Checks whether the server already has a row that the user added, as happens if a save succeeded
 * but its reply was lost. Returns the row's index in the server's array. Only the indexes in
 * `candidates` are searched.
 */
function findOnServer(
  row: RowSnapshot,
  candidates: ReadonlySet<number>,
  theirs: readonly unknown[],
): number | undefined {
  if (!candidates.size) return undefined;
  if (row.id !== undefined) return [...candidates].find((index) => idOf(theirs[index]) === row.id);
  const cells = cellsOf(dataOf(row.snapshot));
  return [...candidates].find((index) => hasAllCells(cellsOf(theirs[index]), cells));
}

function serverRow(theirs: readonly unknown[], index: number): RowSnapshot {
  return {
    snapshot: { kind: 'value', value: theirs[index] },
    origin: index,
    id: idOf(theirs[index]),
  };
}

function isEdited(before: unknown, mine: FormSnapshot): boolean {
  if (mine.kind === 'value') return !looksAlike(mine.value, before);
  if (mine.kind === 'group') {
    return [...mine.fields].some(([key, field]) => isEdited(valueAt(before, key), field));
  }
  const rows = arrayOrEmpty(before);
  return (
    rows.length !== mine.rows.length ||
    mine.rows.some(
      ({ origin, snapshot }, index) => origin !== index || isEdited(rows[index], snapshot),
    )
  );
}

function isReordered(origins: readonly (number | undefined)[]): boolean {
  const kept = origins.filter((origin) => origin !== undefined);
  return kept.some((origin, position) => position > 0 && origin < kept[position - 1]);
}

/**
 * Merges two lists of rows. The rows of `leading` keep their order, and each row that only `other`
 * has is inserted after its previous neighbour. For example, merging `[B, A]` with `[A, X, B]` gives
 * `[B, A, X]`. Rows that were appended to the end of `other` go to the end of the result.
 */
function interleave(leading: readonly RowSnapshot[], other: readonly RowSnapshot[]): RowSnapshot[] {
  const inLeading = new Set(leading);
  const followers = new Map<RowSnapshot | undefined, RowSnapshot[]>();
  let previous: RowSnapshot | undefined;
  let pending: RowSnapshot[] = [];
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
