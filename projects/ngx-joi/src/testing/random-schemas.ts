import fc from 'fast-check';
import Joi from 'joi';

// Generates random schemas for the validator's model test. Each schema is described by a "plan",
// which is plain data that a failing test can print.

export const KEYS = ['a', 'b', 'c'];

/**
 * Creates the state that the test shares with the schema's rules, such as a limit and the pending
 * async calls.
 */
export function newWorld() {
  return { limit: 5, isAnswering: false, questions: [] as (() => void)[], given: [] as string[] };
}

const overLimit = (world) => (value, helpers) =>
  value > world.limit ? helpers.error('any.invalid') : value;

/**
 * Creates an async rule that finishes only when the test lets it. The rule ignores blank values,
 * because plain Joi calls it for those and ngx-joi does not.
 */
const asking = (world, refuses) => async (value, helpers) => {
  if (value === undefined || value === null || value === '') return undefined;
  world.given.push(textOf(value));
  const isRefused = refuses(value, helpers);
  if (!world.isAnswering) await new Promise<void>((resolve) => world.questions.push(resolve));
  if (value === 'x') throw new Error('Unreachable');
  return isRefused ? helpers.message('Taken') : undefined;
};

/** Turns a value into JSON. The key `teams` is skipped, because it makes the test data cyclic. */
const textOf = (value) => JSON.stringify(value, (key, each) => (key === 'teams' ? null : each));
const without = (world, digit) => asking(world, (value) => textOf(value).includes(digit));
const isThree = { is: Joi.number().valid(3).required() };

const EXTERNALS = {
  none: (schema) => schema,
  plain: (schema, world) => schema.external(without(world, '7')),
  byBranch: (schema, world) =>
    schema.when('/top', {
      ...isThree,
      then: Joi.any().external(without(world, '3')),
      otherwise: Joi.any().external(without(world, '7')),
    }),
  spreads: (schema, world) =>
    schema.external(
      asking(world, (_, { state }) => Object.keys({ ...state.ancestors[0] }).length > 2),
    ),
  readsRoot: (schema, world) =>
    schema.external(asking(world, (_, { state }) => state.ancestors.at(-1).top === 3)),
  converted: (schema, world) =>
    schema
      .when('/top', {
        ...isThree,
        then: Joi.any().custom((value) => (typeof value === 'number' ? value + 4 : value)),
      })
      .external(without(world, '7')),
};

const addDay = (date) => (date instanceof Date && date.setDate(date.getDate() + 1), date);

/**
 * Lets a field be a number, a date or an object. The date has its own branch, because
 * `Joi.object()` would return a broken copy of it.
 */
const orObject = (object) => Joi.alternatives(Joi.number(), Joi.date().strict(), object);

/**
 * The kinds of field. Some refer to the key `before`, which is always an earlier field, so that
 * references never form a cycle.
 */
const LEAVES = {
  text: () => Joi.string().min(2),
  trimmed: () => Joi.string().trim().max(2),
  number: () => Joi.number().max(5),
  anything: () => Joi.any(),
  box: () => Joi.boolean(),
  allowsBlank: () => Joi.string().allow('', null),
  defaulted: () => Joi.number().default(1),
  stripped: () => Joi.number().strip(),
  either: () => Joi.alternatives(Joi.number().max(5), Joi.string().min(2).alphanum()),
  eitherOrNull: () => Joi.alternatives(Joi.number().max(5), Joi.valid(null)),
  ownError: () => Joi.number().min(2).error(new Error('Own')),
  ownText: () => Joi.number().min(2).message('{#key} is small'),
  warns: () => Joi.number().max(2).warn(),
  list: () => Joi.alternatives(Joi.array().max(1), Joi.number()),
  object: () =>
    Joi.alternatives(
      Joi.date().strict(),
      Joi.object({ id: Joi.number().max(5), note: Joi.string().min(2), teams: Joi.array() }),
      Joi.number(),
    ),
  open: () => orObject(Joi.object({ id: Joi.number() }).unknown()),
  takesAny: () => orObject(Joi.object().pattern(/./, Joi.any())),
  pair: () => Joi.alternatives(Joi.number(), Joi.array().ordered(Joi.number(), Joi.number())),
  single: ({ external }) =>
    Joi.array()
      .items(external(Joi.number().max(8)))
      .single(),
  date: () => Joi.date(),
  past: () => Joi.date().max('now'),
  context: () => Joi.number().max(Joi.ref('$limit')),
  custom: ({ world }) => Joi.number().custom(overLimit(world)),
  extension: ({ world }) =>
    Joi.extend({
      type: 'number',
      base: Joi.number(),
      validate: (value, { error }) =>
        value > world.limit ? { value, errors: error('number.unsafe') } : undefined,
    }).number(),
  root: () => Joi.number().max(Joi.ref('/top')),
  sibling: ({ before }) => (before ? Joi.number().min(Joi.ref(before)) : Joi.number()),
  changesSibling: ({ before }) =>
    before ? Joi.date().max(Joi.ref(before, { adjust: addDay })) : Joi.date(),
  repeats: ({ before }) => (before ? Joi.valid(Joi.ref(before)) : Joi.any()),
  outer: ({ depth }) => Joi.number().max(Joi.ref('top', { ancestor: depth })),
};

const CONDITIONS = {
  none: (schema) => schema,
  required: (schema) => schema.required(),
  requiredIf: (schema, ref) =>
    schema.when(ref, { is: Joi.number().min(3).required(), then: Joi.required() }),
  forbiddenIf: (schema, ref) =>
    schema.when(ref, { is: Joi.number().min(4).required(), then: Joi.forbidden() }),
  blankIf: (schema, ref) => schema.required().when(ref, { is: Joi.exist(), then: Joi.allow('') }),
};

const GROUP_RULES = {
  none: (schema) => schema,
  ...Object.fromEntries(
    ['and', 'or', 'xor', 'oxor', 'nand'].map((rule) => [rule, (schema) => schema[rule]('a', 'b')]),
  ),
  with: (schema) => schema.with('a', ['b', 'c']),
  without: (schema) => schema.without('a', ['b', 'c']),
  min: (schema) => schema.min(2),
  assert: (schema) => schema.assert('.b', Joi.invalid(Joi.ref('a'))),
  custom: (schema, world) =>
    schema.custom((value, helpers) =>
      value.a > world.limit ? helpers.error('any.invalid') : value,
    ),
  changesArgument: (schema) =>
    schema.custom((value, helpers) => {
      const days = [value.a, value.b].map(addDay).filter((each) => each instanceof Date);
      if (Array.isArray(value.b) && value.b.length > 1) value.b.push(value.b[0]);
      return days.some((day) => day.getTime() < 1.5 * 86_400_000)
        ? helpers.error('any.invalid')
        : value;
    }),
  when: (schema) => schema.when('.a', { is: Joi.exist(), then: Joi.object({ b: Joi.required() }) }),
  whenNot: (schema) =>
    schema.when('.b', { not: Joi.exist(), then: Joi.object({ a: Joi.required() }) }),
  either: (schema) => Joi.alternatives(Joi.number(), schema),
};

const byText = (a, b) => (textOf(b) ?? '').localeCompare(textOf(a) ?? '');
const copyOfRow = (row) => (row?.constructor === Object ? { ...row } : row);

const ARRAY_RULES = {
  none: (schema) => schema,
  min: (schema) => schema.min(2),
  unique: (schema) => schema.unique(),
  sparse: (schema) => schema.sparse(),
  needsRow: (schema) => Joi.array().items(schema.$_terms.items[0].required()),
  uniqueKey: (schema) => schema.unique('a'),
  uniqueBy: (schema) => schema.unique((a, b) => textOf(a) === textOf(b)),
  either: (schema) => schema.items(Joi.valid('xy')),
  ordered: (schema) =>
    Joi.array()
      .ordered(...Array(3).fill(schema.$_terms.items[0]))
      .unique(),
  orderedWithDefault: (schema) =>
    Joi.array().ordered(...Array(2).fill(schema.$_terms.items[0]), Joi.any().default(1)),
  filters: (schema) => schema.custom((rows) => rows.filter((row) => !textOf(row)?.includes('1'))),
  sorts: (schema) => schema.custom((rows) => rows.toSorted(byText)),
  sortsCopies: (schema) => schema.custom((rows) => rows.toSorted(byText).map(copyOfRow)),
};

const nameIn = (table) => fc.constantFrom(...Object.keys(table));
const mostlyNone = (table) => fc.oneof(fc.constant('none'), nameIn(table));

function plans(depth, withExternals): fc.Arbitrary<any> {
  const common = {
    condition: mostlyNone(CONDITIONS),
    external: withExternals ? mostlyNone(EXTERNALS) : fc.constant('none'),
  };
  const leaf = fc.record({
    ...common,
    leaf: fc.oneof(nameIn(LEAVES), fc.constantFrom('anything', 'number', 'date')),
  });
  if (!depth) return leaf;
  const inner = plans(depth - 1, withExternals);
  return fc.oneof(
    { weight: 2, arbitrary: leaf },
    groups(inner, common, 2),
    fc.record({ ...common, rule: nameIn(ARRAY_RULES), row: inner }),
  );
}

/**
 * Generates the plan for a group. If `extra` is true, the form gets an empty array that the schema
 * does not declare.
 */
function groups(inner, common, minLength) {
  return fc.record({
    ...common,
    rule: mostlyNone(GROUP_RULES),
    keys: fc.array(inner, { minLength, maxLength: 3 }),
    extra: fc.constantFrom(false, false, true),
  });
}

/**
 * Generates the plan for a whole form. The form has a number `top`, which any rule may refer to,
 * and a random group `body`.
 */
export function planArbitrary({ withExternals = false } = {}) {
  const none = fc.constant('none');
  return groups(plans(2, withExternals), { condition: none, external: none }, 1);
}

export function schemaFor(plan, world) {
  const build = (node, depth, before?, isRow = false) => {
    let schema;
    const external = (inner) => EXTERNALS[node.external](inner, world);
    if (node.leaf) schema = LEAVES[node.leaf]({ world, before, depth, external });
    else if (node.row)
      schema = ARRAY_RULES[node.rule](
        Joi.array().items(build(node.row, depth + 1, undefined, true)),
      );
    else {
      const keys = node.keys.map((each, i) => [KEYS[i], build(each, depth + 1, KEYS[i - 1])]);
      schema = GROUP_RULES[node.rule](Joi.object(Object.fromEntries(keys)), world);
    }
    schema = external(schema);
    return isRow ? schema : CONDITIONS[node.condition](schema, before ?? '/top');
  };
  return Joi.object({ top: Joi.number(), body: build(plan, 1) });
}
