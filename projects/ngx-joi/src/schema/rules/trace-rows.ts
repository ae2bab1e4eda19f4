import { isPlain, remember } from '../../common/collections';
import type { Visit } from '../visit';
import { digestOf } from './unique';

/**
 * Finds out which original row each row came from, after a `custom()` rule has returned a new
 * array. The rule may have filtered, sorted, copied or changed the rows. So rows are matched by the
 * keys whose values the rule has not changed.
 */
export function traceRows(visits: Visit[], rows: unknown[]): (Visit | undefined)[] {
  const cell = (row: unknown, key: string): string =>
    String(digestOf(isPlain(row) ? row[key] : row));
  const keys = isPlain(rows[0]) ? Object.keys(rows[0]) : [''];
  const unchanged = keys.filter((key) => {
    const before = new Set(visits.map(({ result }) => cell(result.value, key)));
    return rows.slice(0, visits.length).every((row) => before.has(cell(row, key)));
  });
  // The rule has changed the values of every key, so rows cannot be matched by value. Match
  // primitive rows, such as strings, by index if their number is unchanged. Otherwise give up.
  if (!unchanged.length) return !isPlain(rows[0]) && rows.length === visits.length ? visits : [];

  const nameOf = (row: unknown): string => unchanged.map((key) => cell(row, key)).join();
  const byName = new Map<string, Visit[]>();
  for (const visit of visits) remember(byName, nameOf(visit.result.value), () => []).push(visit);
  return rows.map((row) => byName.get(nameOf(row))?.shift());
}
