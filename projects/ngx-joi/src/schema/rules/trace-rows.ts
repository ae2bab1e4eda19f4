import { isPlain, remember } from '../../common/collections';
import type { Visit } from '../visit';
import { digestOf } from './unique';

/**
 * Works out which row of the form each item came from, after an array's `custom()` rule has
 * filtered, sorted or changed the items. An item is recognised by the properties that the rule has
 * left unchanged.
 *
 * @param visits Joi's results for the rows of the form.
 * @param rows The items that the rule has returned.
 */
export function traceRows(visits: Visit[], rows: unknown[]): (Visit | undefined)[] {
  const cell = (row: unknown, key: string): string =>
    String(digestOf(isPlain(row) ? row[key] : row));
  const keys = isPlain(rows[0]) ? Object.keys(rows[0]) : [''];
  const unchanged = keys.filter((key) => {
    const before = new Set(visits.map(({ result }) => cell(result.value, key)));
    return rows.slice(0, visits.length).every((row) => before.has(cell(row, key)));
  });
  // The `custom()` rule has changed every property, so we cannot match its rows to the form's rows
  // by value. For strings or numbers, assume that the order is the same if the length is.
  if (!unchanged.length) return !isPlain(rows[0]) && rows.length === visits.length ? visits : [];

  const nameOf = (row: unknown): string => unchanged.map((key) => cell(row, key)).join();
  const byName = new Map<string, Visit[]>();
  for (const visit of visits) remember(byName, nameOf(visit.result.value), () => []).push(visit);
  return rows.map((row) => byName.get(nameOf(row))?.shift());
}
