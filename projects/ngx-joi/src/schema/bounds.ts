import { isBlank } from '../common/data';
import { isResolvable, type Prefs, type Rule, type Schema, type State } from './joi-internals';

interface Bounds {
  min?: number;
  max?: number;
}

/**
 * Returns the inclusive minimum and maximum that satisfy all of a schema's rules, such as `min()`
 * and `positive()`. For a date schema, both are timestamps in milliseconds.
 */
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

  // Convert an exclusive limit to an inclusive one. `greater(5)` gives a minimum of 6 with
  // `integer()`, and 5.01 with `precision(2)`. With neither there is no smallest value, so
  // `stepsPerUnit` is NaN and the bound is ignored.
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

/**
 * Resolves a `Joi.ref()` or `Joi.expression()` to its current value. Returns any other `item`
 * unchanged.
 */
export function resolveReference(
  item: unknown,
  value: unknown,
  state: State,
  prefs: Prefs,
): unknown {
  if (!isResolvable(item)) return item;
  try {
    return item.resolve(value, state, prefs, null, { in: true });
  } catch {
    // The app's function in `Joi.ref(key, { adjust })` has thrown, perhaps because the referenced
    // field is still empty. Treat the value as unknown.
    return undefined;
  }
}
