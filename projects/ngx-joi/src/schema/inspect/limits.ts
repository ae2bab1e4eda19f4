import { NONE } from '../../common/collections';
import { pathTo, type Field } from '../../common/field';
import {
  declared,
  delegates,
  isRef,
  isResolvable,
  type Prefs,
  type Rule,
  type Schema,
  type State,
} from '../joi-internals';
import { isBlank, isRepeat } from '../rules/blanks';
import type { Outcome } from '../run/runner';

/** What the schema asks of a control. The bounds are inclusive. */
export interface JoiLimits {
  min?: number | Date;
  max?: number | Date;
  options?: readonly unknown[];
}

export function limitsOf(field: Field, outcome: Outcome): JoiLimits {
  const schema = schemaOf(field, outcome);
  if (!schema) return {};
  const [value, state] = [valueOf(field), stateAt(field, outcome)];
  const resolve = (item: unknown): unknown => resolved(item, value, state, outcome.prefs);

  const bounds = schema._rules.map((rule) => boundsOf(rule, schema, resolve));
  const tightest = (side: 0 | 1, pick: (...all: number[]) => number): JoiLimits['min'] => {
    const known = bounds.map((pair) => pair[side] ?? NaN).filter(Number.isFinite);
    if (!known.length) return undefined;
    return schema.type === 'date' ? new Date(pick(...known)) : pick(...known);
  };
  const limits = {
    min: tightest(0, Math.max),
    max: tightest(1, Math.min),
    options: optionsOf(schema, value, state, outcome.prefs),
  };
  return Object.fromEntries(Object.entries(limits).filter(([, limit]) => limit !== undefined));
}

function resolved(item: unknown, value: unknown, state: State, prefs: Prefs): unknown {
  if (!isResolvable(item)) return item;
  try {
    return item.resolve(value, state, prefs, null, { in: true });
  } catch {
    // Joi calls an `adjust` only for a filled field, so it may not be written for a blank form.
    return undefined;
  }
}

/** The only values that the schema takes, or that a list takes for its items. */
function optionsOf(
  schema: Schema,
  value: unknown,
  state: State,
  prefs: Prefs,
): unknown[] | undefined {
  const items = schema.$_terms.items?.filter(({ _flags }) => _flags['presence'] !== 'forbidden');
  if (items?.length && !schema._flags['only']) {
    const inRow = state.localize([...state.path, 0], [value, ...state.ancestors]);
    const lists = items.map((item) =>
      optionsOf(inForce(item, undefined, inRow, prefs), undefined, inRow, prefs),
    );
    return lists.includes(undefined) ? undefined : [...new Set(lists.flat())];
  }
  const valids = schema._flags['only'] && schema._valids?.values().filter((each) => !isBlank(each));
  // A value that has to be repeated is no choice, and is often a password.
  if (!Array.isArray(valids) || isRepeat(valids)) return undefined;
  return valids
    .flatMap((valid) => {
      const option = resolved(valid, value, state, prefs);
      return isRef(valid) && valid.in ? option : [option];
    })
    .filter((option) => !isBlank(option));
}

function boundsOf(
  { name, args = {}, warn }: Rule,
  schema: Schema,
  resolve: (item: unknown) => unknown,
): readonly (number | undefined)[] {
  if (warn) return NONE;
  if (name === 'port') return [0, 65_535];
  const given = name === 'sign' ? 0 : resolve(args['limit'] ?? args['date']);
  const isDate = schema.type === 'date';
  const time = (): number => (given === 'now' ? Date.now() : +new Date(given as string));
  const limit = isBlank(given) ? NaN : isDate ? time() : Number(given);
  // There is a next value only where values come in steps.
  const isWhole = isDate || schema.$_getRule('integer');
  const scale = isWhole ? 1 : 10 ** Number(schema.$_getRule('precision')?.args['limit']);
  const steps = Number((limit * scale).toPrecision(15));
  switch (args['sign'] ?? name) {
    case 'min':
      return [limit];
    case 'max':
      return [undefined, limit];
    case 'length':
      return [limit, limit];
    case 'greater':
    case 'positive':
      return [(Math.floor(steps) + 1) / scale];
    case 'less':
    case 'negative':
      return [undefined, (Math.ceil(steps) - 1) / scale];
    default:
      return NONE;
  }
}

/** Joi does not look into a blank or absent value, yet that is when a form needs its options. */
function schemaOf(field: Field, outcome: Outcome): Schema | undefined {
  const visit = field.visit;
  const parent = visit || !field.parent ? undefined : schemaOf(field.parent, outcome);
  const source = visit?.source ?? declared(parent, field.key) ?? parent?.$_terms.items?.[0];
  const schema = source && inForce(source, valueOf(field), stateAt(field, outcome), outcome.prefs);
  // Of alternatives, a group has the one that fits what is in it.
  const branch = field.kind !== 'value' && schema && delegates(schema) && visit?.parts[0];
  return branch ? branch.schema : schema;
}

function inForce(source: Schema, value: unknown, state: State, prefs: Prefs): Schema {
  const { schema } = source._generate(value, state, prefs);
  const linked = state.mainstay.links?.get(schema);
  if (linked) return inForce(linked, value, state, prefs);
  for (const condition of schema.$_terms.matches ?? NONE) {
    if (condition.schema) break;
    const input = condition.ref ? condition.ref.resolve(value, state, prefs) : value;
    for (const { is, then, otherwise } of condition.switch ?? [condition]) {
      const branch = is?.$_match(input, state, prefs) ? then : otherwise;
      if (branch) return inForce(branch, value, state, prefs);
    }
  }
  return schema;
}

function valueOf(field: Field): unknown {
  const visit = field.visit;
  return visit?.result.value ?? visit?.corrected;
}

function stateAt(field: Field, { state }: Outcome): State {
  const ancestors: unknown[] = [];
  for (let { parent } = field; parent; parent = parent.parent) ancestors.push(valueOf(parent));
  return state.localize(pathTo(field), ancestors);
}
