import { isPlain, remember } from '../../common/collections';
import type { Visit } from '../visit';
import { digestOf } from './unique';

/**
 * For each row of a list as `custom()` has left it, the visit to the row that it was made from.
 * A rule may filter, sort, copy and change rows, so a row is known by the keys that it left alone.
 */
export function traceRows(visits: Visit[], rows: unknown[]): (Visit | undefined)[] {
  const cell = (row: unknown, key: string): string =>
    String(digestOf(isPlain(row) ? row[key] : row));
  const keys = isPlain(rows[0]) ? Object.keys(rows[0]) : [''];
  const unchanged = keys.filter((key) => {
    const before = new Set(visits.map(({ result }) => cell(result.value, key)));
    return rows.slice(0, visits.length).every((row) => before.has(cell(row, key)));
  });
  // Plain values that have only been converted have nothing else to be known by than their place.
  if (!unchanged.length) return !isPlain(rows[0]) && rows.length === visits.length ? visits : [];

  const nameOf = (row: unknown): string => unchanged.map((key) => cell(row, key)).join();
  const byName = new Map<string, Visit[]>();
  for (const visit of visits) remember(byName, nameOf(visit.result.value), () => []).push(visit);
  return rows.map((row) => byName.get(nameOf(row))?.shift());
}
