// Reads a field's limits for `joiLimits`:
// 1. Find the schema that applies to the field now.
// 2. Turn each rule, such as `min()` or `positive()`, into inclusive bounds, and keep the tightest.
// 3. List the `valid()` values as the options.
import type { Field } from '../../common/field';
import {
  declared,
  isRef,
  isResolvable,
  type Prefs,
  type Rule,
  type Schema,
  type State,
} from '../joi-internals';
import { isBlank, isRepeat } from '../rules/blanks';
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
  /** The smallest allowed number or date, or the shortest length of a string or array. Inclusive. */
  min?: number | Date;
  /** The largest allowed number or date, or the greatest length of a string or array. Inclusive. */
  max?: number | Date;
  /** The `valid()` values, without blanks. For an array, these are the values of its items. */
  options?: readonly unknown[];
}

interface Bounds {
  min?: number;
  max?: number;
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

/** The tightest inclusive bounds of a schema's rules. For a date they are in milliseconds. */
export function boundsOf(schema: Schema, value: unknown, state: State, prefs: Prefs): Bounds {
  const resolve = (item: unknown): unknown => resolveReference(item, value, state, prefs);
  const all = schema._rules.map((rule) => boundsOfRule(rule, schema, resolve));
  const minimums = all.map(({ min }) => min ?? NaN).filter(Number.isFinite);
  const maximums = all.map(({ max }) => max ?? NaN).filter(Number.isFinite);
  return {
    min: minimums.length ? Math.max(...minimums) : undefined,
    max: maximums.length ? Math.min(...maximums) : undefined,
  };
}

function boundsOfRule(
  { name, args = {}, warn }: Rule,
  schema: Schema,
  resolve: (item: unknown) => unknown,
): Bounds {
  if (warn) return {};
  if (name === 'port') return { min: 0, max: 65_535 };
  const limit = name === 'sign' ? 0 : toNumber(resolve(args['limit'] ?? args['date']), schema);

  // `greater(5)` has an inclusive bound only if values come in steps: 6 under `integer()`, or 5.01
  // under `precision(2)`. Otherwise `stepsPerUnit` is NaN, and so is the bound.
  const isWhole = schema.type === 'date' || schema.$_getRule('integer');
  const stepsPerUnit = isWhole ? 1 : 10 ** Number(schema.$_getRule('precision')?.args['limit']);
  const steps = Number((limit * stepsPerUnit).toPrecision(15));

  switch (args['sign'] ?? name) {
    case 'min':
      return { min: limit };
    case 'max':
      return { max: limit };
    case 'length':
      return { min: limit, max: limit };
    case 'greater':
    case 'positive':
      return { min: (Math.floor(steps) + 1) / stepsPerUnit };
    case 'less':
    case 'negative':
      return { max: (Math.ceil(steps) - 1) / stepsPerUnit };
    default:
      return {};
  }
}

function toNumber(limit: unknown, schema: Schema): number {
  if (isBlank(limit)) return NaN;
  if (schema.type !== 'date') return Number(limit);
  return limit === 'now' ? Date.now() : new Date(limit as string).getTime();
}

/** The only values that the schema allows, or that an array schema allows for its items. */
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
  // `valid(Joi.ref('password'))` offers no choice, and listing its value would reveal the password.
  if (isRepeat(valids)) return undefined;
  return valids
    .flatMap((valid) => {
      const option = resolveReference(valid, value, state, prefs);
      return isRef(valid) && valid.in ? option : [option];
    })
    .filter((option) => !isBlank(option));
}

/** The options of several schemas together, or `undefined` if one of them has no fixed values. */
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

/** If the field picks a branch of its group's `alternatives()`, its options in all the branches. */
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

function resolveReference(item: unknown, value: unknown, state: State, prefs: Prefs): unknown {
  if (!isResolvable(item)) return item;
  try {
    return item.resolve(value, state, prefs, null, { in: true });
  } catch {
    // A reference's `adjust` function may throw on a blank form, where Joi would never call it.
    return undefined;
  }
}
