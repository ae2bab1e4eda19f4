import type { Helpers, Report, Result, RuleValidator, Schema, State } from './internals';
import { currentVisit, reusable, type Walk } from './visit';

interface ArrayHelpers extends Helpers {
  error: (code: string, local: object, state: State) => Report;
  errorsArray: () => Report[];
}

/**
 * `items()` for the usual list of rows. Joi's own loop does the same, but what it sets up for each
 * row costs many times more than finding that the row is unchanged.
 */
export function validateRows(
  walk: Walk,
  base: RuleValidator,
  value: unknown,
  helpers: Helpers,
  ...rest: unknown[]
): unknown {
  const { field, scope, children, rest: inside } = currentVisit(walk);
  const item = scope && field.kind === 'array' && !inside.length && soleItemOf(helpers);
  const rows = value as unknown[];
  if (!item || rows.length !== field.children.length) return base(value, helpers, ...rest);

  const { schema, state, error, errorsArray } = helpers as ArrayHelpers;
  const errors = errorsArray();
  const probe = [...state.path, 0];
  for (let i = 0; i < rows.length; i++) {
    probe[probe.length - 1] = i;
    const isHole = rows[i] === undefined && !schema._flags['sparse'];
    const kept = (children[i] = reusable(field.children[i], item, rows[i], scope, probe));
    const result = isHole ? undefined : (kept?.result ?? validateRow(item, rows, i, helpers));
    if (result?.errors) for (const report of result.errors) errors.push(report);
    else if (result?.value !== undefined || schema._flags['sparse']) rows[i] = result?.value;
    else {
      const path = [...probe];
      const context = { key: i, path, pos: i, value: undefined };
      errors.push(error('array.sparse', context, state.localize(path, null)));
    }
  }
  // Joi has more to say when no row satisfies a required item.
  const isUnmet =
    item._flags['presence'] === 'required' && !children.some((row) => row && !row.result.errors);
  if (isUnmet) return base(value, helpers, ...rest);
  return errors.length ? errors : rows;
}

/** The schema of every row, unless rows can move, go, end the run early or match several. */
function soleItemOf({ schema, prefs }: Helpers): Schema | undefined {
  const { items = [], ordered = [] } = schema.$_terms;
  const mayMove = typeof prefs.stripUnknown === 'object' || schema.$_getRule('sort');
  if (items.length !== 1 || ordered.length || mayMove || prefs.abortEarly) return undefined;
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
