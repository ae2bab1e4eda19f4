import fc from 'fast-check';
import Joi from 'joi';

// Generates random schemas, and records that they accept, for the model test of `load`. Each schema
// is described by a "plan", which is plain data that a failing test can print.

const text = Joi.string();
const word = fc.constantFrom('a', 'bc', 'def');

/** The kinds of field. `typed` generates the values that a user might enter in such a field. */
export const LEAVES = {
  text: { schema: text, typed: word },
  blankable: { schema: text.trim().allow(''), typed: word, stored: fc.constantFrom('', ' ') },
  number: { schema: Joi.number(), typed: fc.nat(3) },
  defaulted: { schema: Joi.number().default(9), typed: fc.nat(3) },
  box: { schema: Joi.boolean(), typed: fc.boolean() },
  tickedBox: { schema: Joi.boolean().default(true), typed: fc.boolean() },
  date: {
    schema: Joi.date(),
    typed: fc.nat(3).map((n) => new Date(n)),
    stored: fc.constantFrom('2031-03-04T10:30:00Z', 1_900_000_000_000),
  },
  anything: {
    schema: Joi.any(),
    typed: word,
    stored: fc.constantFrom<any>('', null, false, [], {}),
  },
  option: { schema: Joi.object(), typed: fc.nat(3).map((id) => ({ id, note: '' })) },
};

function plans(depth): fc.Arbitrary<any> {
  const common = {
    presence: fc.constantFrom('optional', 'optional', 'required'),
    allowsNull: fc.boolean(),
  };
  const leaf = fc.record({ ...common, leaf: fc.constantFrom(...Object.keys(LEAVES)) });
  if (!depth) return leaf;
  const inner = plans(depth - 1);
  const list = fc.constantFrom('plain', 'plain', 'min', 'single', 'orWord');
  return fc.oneof(
    { weight: 2, arbitrary: leaf },
    groups(inner, common),
    fc.record({ ...common, list, row: inner }),
  );
}

function groups(inner, common) {
  const keys = fc.array(inner, { minLength: 1, maxLength: 3 });
  return fc.record({ ...common, keys, isOpen: fc.boolean(), isBranch: fc.boolean() });
}

export const planArbitrary = groups(plans(3), {}).map((plan) => ({ ...plan, isBranch: false }));

const isSingle = ({ list, row }) =>
  list === 'single' && (row.keys ? !row.isBranch : row.leaf === 'text');

export function schemaFor(plan) {
  let schema = LEAVES[plan.leaf]?.schema;
  if (plan.keys) {
    const keys = plan.keys.map((each, i) => [`k${i}`, schemaFor(each).presence(each.presence)]);
    schema = Joi.object(Object.fromEntries(keys)).unknown(plan.isOpen);
    // Put the object into an `alternatives()`, after a branch that allows only its first key.
    if (plan.isBranch) schema = Joi.alternatives(Joi.object({ k0: keys[0][1] }), schema);
  } else if (plan.row) {
    schema = Joi.array()
      .items(schemaFor(plan.row))
      .min(plan.list === 'min' ? 1 : 0);
    if (isSingle(plan)) schema = schema.single();
    if (plan.list === 'orWord') schema = Joi.alternatives(schema, Joi.valid('all'));
  }
  return plan.allowsNull ? schema.allow(null) : schema;
}

export function recordsFor(plan): fc.Arbitrary<any> {
  const values = plan.allowsNull ? [fc.constant(null)] : [];
  return fc.oneof(...values, ...usualValuesFor(plan), ...usualValuesFor(plan));
}

function usualValuesFor(plan): fc.Arbitrary<any>[] {
  if (plan.leaf) return [LEAVES[plan.leaf].typed, LEAVES[plan.leaf].stored].filter(Boolean);
  if (plan.row) {
    const rows = fc.array(recordsFor(plan.row), {
      minLength: plan.list === 'min' ? 1 : 0,
      maxLength: 3,
    });
    if (isSingle(plan)) return [rows, ...usualValuesFor(plan.row)];
    return plan.list === 'orWord' ? [rows, fc.constant('all')] : [rows];
  }
  const keys = Object.fromEntries(plan.keys.map((each, i) => [`k${i}`, recordsFor(each)]));
  const requiredKeys = Object.keys(keys).filter((_, i) => plan.keys[i].presence === 'required');
  const hidden = plan.isOpen && {
    id: fc.nat(99),
    meta: fc.constantFrom<any>(null, '', { by: null }),
  };
  return [fc.record({ ...keys, ...hidden }, { requiredKeys, noNullPrototype: true })];
}
