import { NONE, remember } from '../../common/collections';
import type { Field } from '../../common/field';
import type { Checked, Helpers, Result, Schema } from '../joi-internals';
import { fieldAt } from '../issues/targets';
import { cachedVisitOf } from '../reuse/cache';
import { outputFor } from '../reuse/copies';
import { isSelfContained } from '../reuse/reach';
import { byJoi, type Check, type Run, type Visit } from '../visit';

/**
 * Runs Joi's type check for an array.
 *
 * If the schema has `sort()`, Joi passes in the sorted items. We then work out which row of the
 * `FormArray` each item came from, so that errors show on the right row.
 */
export function validateArray(check: Check<Checked>, value: unknown): Checked {
  const { visit } = check;
  const { field, validated } = visit;
  if (value !== validated && hasRows(visit) && Array.isArray(value)) {
    const byValue = new Map<unknown, Field[]>();
    for (const row of field.children) {
      remember(byValue, (validated as unknown[])[row.index], (): Field[] => []).push(row);
    }
    // Find each sorted item's row control by its value. Joi's sort keeps equal items in order, so
    // `shift()` gives each duplicate the right row.
    const rows = value.map((row, i) => byValue.get(row)?.shift() ?? field.children[i]);
    visit.fieldAt = (key) => rows[Number(key)];
  }
  return byJoi(check, value);
}

function hasRows({ field, rest, validated }: Visit): boolean {
  return field.kind === 'array' && !rest.length && Array.isArray(validated);
}

/**
 * A faster version of Joi's `items()` rule, for the usual array that has one schema for all rows.
 * It gives the same result, but takes unchanged rows straight from the cache. Joi's own loop does
 * set-up work for every row, which costs far more than the cache lookup.
 */
export function validateRows(check: Check, value: unknown): unknown {
  const { run, visit, helpers } = check;
  const { field, scope, children } = visit;
  const rows = value as unknown[];
  if (!hasRows(visit)) return byJoi(check, value);
  const item = scope && !visit.fieldAt && soleItemOf(helpers);
  if (!item) {
    followStrips(run, visit, rows);
    return byJoi(check, value);
  }

  const { schema, state, error, errorsArray } = helpers;
  const isSparse = schema._flags['sparse'];
  const mayBeKept = isSelfContained(item);
  const errors = errorsArray();
  for (let i = 0; i < rows.length; i++) {
    const kept = mayBeKept ? cachedVisitOf(field.children[i], item, rows[i], scope, i) : undefined;
    children[i] = kept;
    const isHole = rows[i] === undefined && !isSparse;
    let result = kept && outputFor(visit, kept);
    if (!result && !isHole) result = validateRow(item, rows, i, helpers);
    if (result?.errors) for (const report of result.errors) errors.push(report);
    else if (result?.value !== undefined || isSparse) rows[i] = result?.value;
    else {
      const path = [...state.path, i];
      const context = { key: i, path, pos: i, value: undefined };
      errors.push(error('array.sparse', context, state.localize(path, null)));
    }
  }
  // With `items(schema.required())`, Joi adds an error on the array if no row is valid. Our fast
  // loop does not create that error, so fall back to Joi's own rule.
  const isUnmet =
    item._flags['presence'] === 'required' && !children.some((row) => row && !row.result.errors);
  if (isUnmet) return byJoi(check, value);
  return errors.length ? errors : rows;
}

/**
 * Returns the item schema if the array is simple enough for our fast loop over the rows. Returns
 * `undefined` if Joi's own loop is needed, for example for several item schemas or `abortEarly`.
 */
function soleItemOf({ schema, prefs }: Helpers): Schema | undefined {
  const { items = NONE, ordered = NONE } = schema.$_terms;
  const mayGo = typeof prefs.stripUnknown === 'object';
  if (items.length !== 1 || ordered.length || mayGo || prefs.abortEarly) return undefined;
  const { presence, result } = items[0]._flags;
  return presence === 'forbidden' || result ? undefined : items[0];
}

function validateRow(item: Schema, rows: unknown[], i: number, { state, prefs }: Helpers): Result {
  const local = state.localize([...state.path, i], [rows, ...state.ancestors], item);
  local.snapshot();
  const result = item.$_validate(rows[i], local, prefs);
  if (result.errors) local.restore();
  else local.commit();
  return result;
}

/**
 * Keeps track of which row each of Joi's indexes means. When `strip()` removes an item, Joi shifts
 * all the later items down by one, so its indexes no longer match the `FormArray`.
 */
function followStrips(run: Run, visit: Visit, working: readonly unknown[]): void {
  const rows = working.map((_, i) => fieldAt(visit, i));
  visit.fieldAt = (key) => {
    if (working.length < rows.length) rows.splice(rows.indexOf(run.last?.field), 1);
    return rows[Number(key)];
  };
}
