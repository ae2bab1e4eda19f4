// Works out which of the server's rows is which of the form's rows. Each step pairs some of the
// rows that are left:
//
// 1. Pair the rows that have the same id.
// 2. Pair the rows that have the same values.
// 3. Pair the rows that have similar values, because the server may have changed some values.
// 4. Pair our new rows, which have no id yet, with the server's remaining ids, in order.
// 5. If the rows have no ids at all, pair the rows that have the same index.

import { groupBy, remember } from '../../common/collections';
import { idOf } from '../record/ids';
import { cellsOf, hasAllCells, likeness, normalised, type Cells } from './likeness';

/**
 * To find a form row in the server's reply, we compare it with every row of the reply, up to this
 * many rows. In a longer reply, we compare it only with the rows that share a value with it.
 */
const MOST_ROWS_TO_COMPARE = 100;
/**
 * When looking for similar rows in a long array, ignore a value that occurs in more than this many
 * rows. A common value such as `quantity: 1` does not help to identify a row.
 */
const MOST_ROWS_WITH_ONE_VALUE = 20;

interface Row {
  readonly index: number;
  readonly id: string | undefined;
  readonly cells: Cells;
}

/**
 * For each of the form's rows (`ours`), returns the index of the same row in the server's array, or
 * `undefined` if the server does not have the row.
 */
export function matchRows(
  ours: readonly unknown[],
  servers: readonly unknown[],
): (number | undefined)[] {
  const matching = new Matching(ours, servers);
  matching.byValues();
  matching.byLikeness();
  matching.newIdsInOrder();
  matching.byIndex();
  return matching.result;
}

class Matching {
  readonly result: (number | undefined)[];
  /** The form's rows and the server's rows for which we have not found a partner yet. */
  private readonly ours = new Set<Row>();
  private readonly servers = new Set<Row>();

  /** Starts by pairing each of the form's rows with the server's row that has the same id. */
  constructor(ours: readonly unknown[], servers: readonly unknown[]) {
    const indexesById = groupBy(servers.keys(), (index) => idOf(servers[index]));
    indexesById.delete(undefined);
    this.result = ours.map((row) => indexesById.get(idOf(row))?.shift());

    const matched = new Set(this.result);
    ours.forEach((row, index) => {
      if (this.result[index] === undefined && row !== undefined) this.ours.add(rowOf(row, index));
    });
    servers.forEach((row, index) => {
      if (!matched.has(index)) this.servers.add(rowOf(row, index));
    });
  }

  byValues(): void {
    const textOf = ({ cells }: Row): string => [...cells].join();
    // Group the server's rows by their values. The list is reversed so that `pop` returns the first
    // of several identical rows first.
    const byText = groupBy([...this.servers].reverse(), textOf);
    for (const row of this.ours) this.pair(row, byText.get(textOf(row))?.pop());
  }

  byLikeness(): void {
    if (!this.ours.size) return;
    const candidatesFor = this.candidateFinder();
    const pairs = [...this.ours].flatMap((row) =>
      candidatesFor(row)
        // Say the form's row has id 7, and the reply has no row with that id. Some servers give
        // every row a new id on each save. So a row of the reply is a match if it has all the same
        // values.
        .filter((server) => row.id === undefined || hasAllCells(server.cells, row.cells))
        .map((server) => ({ row, server, score: likeness(row.cells, server.cells) }))
        .filter(({ score }) => score > 0),
    );
    // Pair the most similar rows first. Pairs with equal scores stay in the order of the rows.
    for (const { row, server } of pairs.sort((a, b) => b.score - a.score)) {
      if (this.ours.has(row) && this.servers.has(server)) this.pair(row, server);
    }
  }

  newIdsInOrder(): void {
    const withId = [...this.servers].filter(({ id }) => id !== undefined);
    const withoutId = [...this.ours].filter(({ id }) => id === undefined);
    withoutId.forEach((row, position) => this.pair(row, withId.at(position)));
  }

  byIndex(): void {
    const byIndex = new Map([...this.servers].map((server) => [server.index, server]));
    for (const row of this.ours) if (row.id === undefined) this.pair(row, byIndex.get(row.index));
  }

  /**
   * Returns a function that lists the server's rows to compare with a given row of the form. In a
   * short array, that is every unmatched row. In a long array, it is only the rows that share a
   * value with the given row.
   */
  private candidateFinder(): (row: Row) => Row[] {
    const all = [...this.servers];
    if (all.length <= MOST_ROWS_TO_COMPARE) return () => all;

    const tokensOf = ({ cells }: Row): string[] =>
      [...cells].map(([path, cell]) => `${path}=${normalised(cell)}`);
    const byToken = new Map<string, Row[]>();
    for (const server of all) {
      for (const token of tokensOf(server)) remember(byToken, token, (): Row[] => []).push(server);
    }
    return (row) => {
      const sharing = tokensOf(row).map((token) => byToken.get(token) ?? []);
      return [
        ...new Set(sharing.filter(({ length }) => length <= MOST_ROWS_WITH_ONE_VALUE).flat()),
      ];
    };
  }

  private pair(row: Row, server: Row | undefined): void {
    if (!server) return;
    this.result[row.index] = server.index;
    this.ours.delete(row);
    this.servers.delete(server);
  }
}

function rowOf(data: unknown, index: number): Row {
  return { index, id: idOf(data), cells: cellsOf(data) };
}
