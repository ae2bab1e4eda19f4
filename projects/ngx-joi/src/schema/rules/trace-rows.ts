import { isPlain, remember } from '../../common/collections';
import type { Visit } from '../visit';
import { digestOf } from './unique';

/**
 * A `custom()` rule on an array may filter, sort, copy or change the items. For each item that the
 * rule returned (`rows`), this finds Joi's result for the form row that the item came from. Items
 * are recognised by the properties that the rule left unchanged.
 */
export function traceRows(visits: Visit[], rows: unknown[]): (Visit | undefined)[] {
  const cell = (row: unknown, key: string): string =>
    String(digestOf(isPlain(row) ? row[key] : row));
  const keys = isPlain(rows[0]) ? Object.keys(rows[0]) : [''];
  const unchanged = keys.filter((key) => {
    const before = new Set(visits.map(({ result }) => cell(result.value, key)));
    return rows.slice(0, visits.length).every((row) => before.has(cell(row, key)));
  });
  // The `custom()` rule has changed every property, so the items cannot be recognised by value. If
  // the items are primitives, such as strings, and there are as many as before, assume that the
  // order is unchanged. Otherwise return no matches.
  if (!unchanged.length) return !isPlain(rows[0]) && rows.length === visits.length ? visits : [];

  const nameOf = (row: unknown): string => unchanged.map((key) => cell(row, key)).join();
  const byName = new Map<string, Visit[]>();
  for (const visit of visits) remember(byName, nameOf(visit.result.value), () => []).push(visit);
  return rows.map((row) => byName.get(nameOf(row))?.shift());
}
