import { isDate, isObject, NONE, remember } from '../../common/collections';
import { partAt } from '../../common/field';
import type { Report, Rule, UniqueArgs } from '../joi-internals';
import { placeAll } from '../issues/place-report';
import { descend } from '../issues/targets';
import { byJoi, isVisit, type Check, type Target, type Visit } from '../visit';

/** Replaces Joi's `unique()` rule, to report every duplicate. Joi reports only the first. */
export function validateUnique(check: Check, value: unknown): unknown {
  const { run, visit } = check;
  const rows = value as unknown[];
  const { comparator, options } = check.args as UniqueArgs;
  const { path = NONE } = check.rule as Rule;
  const { state, prefs, error, errorsArray } = check.helpers;
  const compare = typeof comparator === 'function' ? comparator : undefined;
  const hasFailed = compare && failedRows(visit);
  const targetAt = (index: number): Target => descend(visit, [index, ...path]);
  // To compare two objects exactly as Joi does, run Joi's own rule on an array of just those two.
  const areEqual = (a: unknown, b: unknown): boolean =>
    compare ? compare(a, b) : !Array.isArray(byJoi(check, [a, b]));

  const reports: Report[] = [];
  const report = (pos: number, dupePos: number): void => {
    const target = targetAt(pos);
    if (target.field.disabled || (isVisit(target) && target.absent && target.result.errors)) return;
    const local = { pos, value: rows[pos], dupePos, dupeValue: rows[dupePos] };
    const at = state.localize([...state.path, pos], [rows, ...state.ancestors]);
    const keyed = path.length ? { ...local, path: comparator, keyPath: path } : local;
    reports.push(error('array.unique', keyed, at));
  };

  const firsts = new Map<unknown, number[]>();
  const markedFirsts = new Set<number>();
  rows.forEach((row, index) => {
    const item = partAt(row, path);
    if (hasFailed ? hasFailed(index) : item === undefined && options.ignoreUndefined) return;
    const alike = remember(firsts, compare ? 0 : digestOf(item), (): number[] => []);
    const isExact = !compare && !isObject(item);
    const first = alike.find((other) => isExact || areEqual(rows[other], row));
    if (first === undefined) alike.push(index);
    else if (!targetAt(index).field.disabled) report(index, first);
    else if (!markedFirsts.has(first) && markedFirsts.add(first)) report(first, index);
  });
  const errors = errorsArray();
  for (const placed of placeAll(reports, run.stack)) errors.push(placed);
  if (prefs.abortEarly) errors.splice(1);
  return errors.length ? errors : value;
}

/**
 * Returns a function that tells whether the row at an index is invalid. Invalid rows are not passed
 * to the app's `unique()` comparator, because the comparator might throw on bad data.
 */
function failedRows(visit: Visit): (index: number) => boolean {
  if (!visit.schema.$_getRule('items')) return () => false;
  const parts = new Map(visit.parts.map((part) => [part.key, part]));
  return (index) => {
    const row = parts.get(index) ?? descend(visit, [index]);
    return isVisit(row) && row.failed;
  };
}

/**
 * Returns a cheap hash of a value. Equal values have the same hash, so only values that share a
 * hash need a deep comparison.
 */
export function digestOf(value: unknown, depth = 0): unknown {
  if (!isObject(value)) return typeof value === 'string' ? `"${value}` : value;
  if (isDate(value)) return `@${value.getTime()}`;
  if (depth > 2) return '{';
  const keys = Object.keys(value).sort();
  return `{${keys.map((key) => String(digestOf(value[key], depth + 1))).join()}`;
}
