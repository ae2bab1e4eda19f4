// Reads a field's limits for `joiLimits`:
// 1. Find the schema that applies to the field now.
// 2. Turn each rule, such as `min()` or `positive()`, into inclusive bounds, and keep the tightest.
// 3. List the `valid()` values as the options.
import { isBlank } from '../../common/data';
import type { Field } from '../../common/field';
import { boundsOf, resolveReference } from '../bounds';
import { declared, isRef, type Prefs, type Schema, type State } from '../joi-internals';
import { isConfirmation } from '../rules/blanks';
import { discriminatorOf, selectableBranches } from '../rules/discriminator';
import type { Outcome } from '../run/runner';
import {
  applyWhens,
  declaredSchemaOf,
  resolveSchema,
  schemaOf,
  stateAt,
  valueOf,
} from './field-schema';

/** The limits that the schema sets for a control, as `joiLimits` returns them. */
export interface JoiLimits {
  /**
   * The smallest allowed number or date, or the shortest length of a string or array. Inclusive.
   */
  min?: number | Date;
  /** The largest allowed number or date, or the greatest length of a string or array. Inclusive. */
  max?: number | Date;
  /**
   * The `valid()` values, without `''` and `null`. For an array, these are the values that its
   * items may have.
   */
  options?: readonly unknown[];
}

export function limitsOf(field: Field, outcome: Outcome): JoiLimits {
  const choices = discriminatorOptions(field, outcome);
  const schema = schemaOf(field, outcome);
  if (!schema) return choices ? { options: choices } : {};

  const { prefs } = outcome;
  const value = valueOf(field);
  const state = stateAt(field, outcome);
  const bounds = boundsOf(schema, value, state, prefs);
  const options = choices ?? optionsOf(schema, value, state, prefs);

  const limits: JoiLimits = {};
  for (const side of ['min', 'max'] as const) {
    const bound = bounds[side];
    if (bound !== undefined) limits[side] = schema.type === 'date' ? new Date(bound) : bound;
  }
  if (options) limits.options = options;
  return limits;
}

/**
 * Returns the schema's `valid()` values, as the options for a select. For an array schema, returns
 * the `valid()` values of its items.
 */
function optionsOf(
  schema: Schema,
  value: unknown,
  state: State,
  prefs: Prefs,
): unknown[] | undefined {
  const items = schema.$_terms.items?.filter(({ _flags }) => _flags['presence'] !== 'forbidden');
  if (items?.length && !schema._flags['only']) {
    const inRow = state.localize([...state.path, 0], [value, ...state.ancestors]);
    return optionsOfAll(items, undefined, inRow, prefs);
  }

  if (!schema._flags['only'] || !schema._valids) return undefined;
  const valids = schema._valids.values().filter((each) => !isBlank(each));
  // A confirmation field has `valid(Joi.ref('password'))`. Do not offer the password as an option.
  if (isConfirmation(valids)) return undefined;
  return valids
    .flatMap((valid) => {
      const option = resolveReference(valid, value, state, prefs);
      return isRef(valid) && valid.in ? option : [option];
    })
    .filter((option) => !isBlank(option));
}

/**
 * Returns the `valid()` values of all the schemas in one list. Returns `undefined` if any of the
 * schemas is not limited to fixed values.
 */
function optionsOfAll(
  schemas: Schema[],
  value: unknown,
  state: State,
  prefs: Prefs,
): unknown[] | undefined {
  const lists = schemas.map((schema) =>
    optionsOf(resolveSchema(schema, value, state, prefs), value, state, prefs),
  );
  return lists.includes(undefined) ? undefined : [...new Set(lists.flat())];
}

/**
 * Returns the options for a control that chooses between the branches of an `alternatives()`. For
 * example, if `method` is `valid('card')` in one branch and `valid('iban')` in another, returns
 * `['card', 'iban']`. Returns `undefined` for any other control.
 */
function discriminatorOptions(field: Field, outcome: Outcome): unknown[] | undefined {
  const { parent } = field;
  const source = parent && declaredSchemaOf(parent, outcome);
  if (!parent || !source) return undefined;

  const group = applyWhens(source, valueOf(parent), stateAt(parent, outcome), outcome.prefs);
  const branches = selectableBranches(group);
  if (discriminatorOf(branches) !== field.key) return undefined;
  const schemas = branches.flatMap((branch) => declared(branch, field.key) ?? []);
  return optionsOfAll(schemas, valueOf(field), stateAt(field, outcome), outcome.prefs);
}
