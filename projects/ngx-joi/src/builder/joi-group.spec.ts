import { FormControl, FormGroup } from '@angular/forms';
import fc from 'fast-check';
import Joi from 'joi';
import { JoiArray, joiArray, joiGroup, joiValue } from 'ngx-joi';
import { errorKeys, formOf, messages } from '../testing/forms';

const row = Joi.object({
  product: Joi.string().required(),
  quantity: Joi.number().min(1).default(1),
});
const order = Joi.object({
  name: Joi.string().required(),
  address: Joi.object({ city: Joi.string() }),
  rows: Joi.array().items(row),
});
const EMPTY = { name: '', address: { city: '' }, rows: [] };
const startOf = (keys, options?) => joiGroup(Joi.object(keys), options).getRawValue();

describe('joiGroup', () => {
  it('builds a validated FormGroup with nested FormGroups, JoiArrays and FormControls', () => {
    const form = joiGroup(order);
    expect(form).toBeInstanceOf(FormGroup);
    expect(form.controls.address).toBeInstanceOf(FormGroup);
    expect(form.controls.rows).toBeInstanceOf(JoiArray);
    form.controls.rows.add({ quantity: 0 });
    expect(errorKeys(form)).toEqual({
      name: ['any.required'],
      'rows.0.product': ['any.required'],
      'rows.0.quantity': ['number.min'],
    });
  });

  it('applies updateOn and the options of joiValidator', () => {
    const schema = Joi.object({ list: Joi.array().items(Joi.number().max(Joi.ref('$most'))) });
    const form = joiGroup(schema, { updateOn: 'blur', context: { most: 1 } });
    expect(form.controls.list.add(2).updateOn).toBe('blur');
    expect(errorKeys(form)).toEqual({ 'list.0': ['number.max'] });
  });

  it("starts a string control at '', a boolean control at false and other controls at null", () => {
    const keys = {
      text: Joi.string(),
      box: Joi.boolean(),
      number: Joi.number(),
      choice: Joi.valid('a'),
      map: Joi.object().pattern(/./, Joi.number()),
      mixed: Joi.alternatives(Joi.string(), row),
    };
    expect(startOf(keys)).toEqual({
      text: '',
      box: false,
      number: null,
      choice: null,
      map: null,
      mixed: null,
    });
  });

  it('starts a control at the value option, or else at a literal default(), and leaves other defaults to Joi', () => {
    const keys = {
      given: Joi.number().default(1),
      cleared: Joi.number().default(1),
      literal: Joi.string().default(null),
      made: Joi.number().default(() => 1),
      referred: Joi.number().default(Joi.ref('given')),
      deep: Joi.object({ a: Joi.number().default(2) }).default(),
      whole: Joi.object({ a: Joi.number(), b: Joi.number() }).default({ a: 3, b: 3 }),
      list: Joi.array().default(['a']),
    };
    expect(startOf(keys, { value: { given: 0, cleared: null, whole: { b: 4 } } })).toEqual({
      given: 0,
      cleared: null,
      literal: null,
      made: null,
      referred: null,
      deep: { a: 2 },
      whole: { a: 3, b: 4 },
      list: ['a'],
    });
  });

  it('sets the controls in the order of the keys given to patchValue, as Angular does', () => {
    const form = joiGroup(Joi.object({ city: Joi.string(), country: Joi.string() }));
    form.controls.country.valueChanges.subscribe(() => form.controls.city.setValue(''));
    form.patchValue({ country: 'DE', city: 'Bonn' });
    expect(form.value).toEqual({ city: 'Bonn', country: 'DE' });
  });

  it('gives each form its own copy of an object default', () => {
    const keys = { map: Joi.object().default({ a: 1 }) };
    startOf(keys).map.a = 2;
    expect(startOf(keys).map).toEqual({ a: 1 });
  });

  it('returns to its initial value on reset(), including the rows', () => {
    const form = joiGroup(order, {
      value: { name: 'Ada', rows: [{ product: 'a' }, { product: 'b' }] },
    });
    const start = form.getRawValue();
    form.controls.rows.move(0, 1);
    form.patchValue({ name: 'Bo', rows: [{ quantity: 9 }] });
    form.reset();
    expect(form.value).toEqual(start);
    expect(start.rows.map(({ product }) => product)).toEqual(['a', 'b']);
  });

  it('takes the keys that a row lacks in reset(value) from the schema, not from the previous row', () => {
    const form = joiGroup(order, { value: { rows: [{ product: 'a', quantity: 5 }] } });
    form.reset({ rows: [{ product: 'b' }] });
    expect(form.value.rows).toEqual([{ product: 'b', quantity: 1 }]);
    form.controls.rows.add({ product: 'c', quantity: 7 });
    form.reset({ rows: [{}, {}] });
    expect(form.value.rows[1]).toEqual({ product: '', quantity: 1 });
  });

  it('makes the value of a reset with overwriteDefaultValue its new initial value', () => {
    const form = joiGroup(order, { controls: { name: new FormControl('Ada') } });
    const value = { name: 'Bo', address: { city: 'Ulm' }, rows: [{ product: 'a', quantity: 2 }] };
    form.reset(value, { overwriteDefaultValue: true });
    form.reset(EMPTY);
    form.reset();
    expect(form.value).toEqual(value);
  });

  it('orders the controls from the controls option as the schema does, and restores their initial values on reset()', () => {
    const [name, rows] = [new FormControl('Ada'), joiArray(() => new FormControl())];
    const form = joiGroup(order, { controls: { rows, name }, value: { rows: [1] } });
    expect(Object.keys(form.controls)).toEqual(['name', 'address', 'rows']);
    expect(form.controls.name).toBe(name);
    form.patchValue({ name: 'Bo', rows: [] });
    form.reset();
    expect(form.value).toEqual({ ...EMPTY, name: 'Ada', rows: [1] });
  });

  it('builds controls for the keys of every conditional branch, which give no errors while their branch is inactive', () => {
    const schema = Joi.object({
      kind: Joi.string(),
      address: Joi.when('kind', {
        is: 'post',
        then: Joi.object({ city: Joi.string() }),
        otherwise: Joi.forbidden(),
      }),
      pay: Joi.alternatives().conditional('kind', {
        switch: [{ is: 'firm', then: Joi.object({ iban: Joi.string() }) }],
        otherwise: Joi.object({ card: Joi.number() }),
      }),
    }).when('.kind', {
      is: 'firm',
      then: Joi.object({
        vat: Joi.string().required(),
        days: Joi.number().default(30),
        net: Joi.boolean(),
      }),
    });
    const form = joiGroup(schema);
    expect(form.value).toEqual({
      kind: '',
      address: { city: '' },
      pay: { iban: '', card: null },
      vat: '',
      days: null,
      net: false,
    });
    expect(errorKeys(form)).toEqual({});
    form.patchValue({ kind: 'firm' });
    expect(errorKeys(form)).toEqual({ vat: ['any.required'] });
    form.patchValue({ vat: 'x' });
    expect(joiValue(form).days).toBe(30);
  });

  const node = (link) =>
    Joi.object({ name: Joi.string().required(), nodes: Joi.array().items(link) });
  const trees = {
    'an id': Joi.object({ top: node(Joi.link('#node')).id('node') }),
    'a key': Joi.object({ top: node(Joi.link('#top')) }),
    'an ancestor': Joi.object({ top: node(Joi.link('...')) }),
    'the root': Joi.object({ top: node(Joi.link('/top')) }),
    'a shared schema': Joi.object({ top: Joi.link('#node') }).shared(
      node(Joi.link('#node')).id('node'),
    ),
  };
  for (const [name, schema] of Object.entries(trees)) {
    it(`builds recursive rows for a link to ${name}`, () => {
      const form = joiGroup(schema, { value: { top: { name: 'a' } } });
      const deepest = form.controls.top.controls.nodes
        .add({ name: 'b', nodes: [{ name: 'c' }] })
        .get('nodes.0.nodes')
        .add();
      expect(deepest.value).toEqual({ name: '', nodes: [] });
      expect(errorKeys(form)).toEqual({ 'top.nodes.0.nodes.0.nodes.0.name': ['any.required'] });
    });
  }

  it('throws an error with the path and the fix for a schema that it cannot build', () => {
    const cases = {
      'a[].pair": ordered': Joi.array().items(
        Joi.object({ pair: Joi.array().ordered(Joi.number()) }),
      ),
      'a.next": it contains itself': Joi.object({ next: Joi.link('#a') }),
      'a.b": its link': Joi.object({ b: Joi.link('/nothing') }),
      'a": its link': Joi.link('#nothing'),
    };
    for (const [text, a] of Object.entries(cases)) {
      expect(() => startOf({ a })).toThrowMatching(
        ({ message }) =>
          message.includes(`"${text}`) && message.includes('"a" in the option "controls"'),
      );
    }
    const own = { controls: { a: new FormControl([1]) } };
    expect(startOf({ a: Joi.array().ordered(Joi.number()) }, own)).toEqual({ a: [1] });
    for (const bad of [Joi.object(), Joi.string(), {}, undefined])
      expect(() => joiGroup(bad as any)).toThrowError(/joiGroup needs/);
  });

  describe('with data whose shape does not match the schema', () => {
    const odd = [
      null,
      7,
      'text',
      true,
      { length: 2 },
      JSON.parse('{"__proto__":{"city":"x"},"constructor":1}'),
    ];

    it('ignores the mismatched parts in the value option, patchValue and reset', () => {
      for (const bad of odd) {
        for (const data of [bad, [bad], { address: bad, rows: bad, extra: bad }]) {
          const form = joiGroup(order, { value: data });
          expect(form.value).toEqual(EMPTY);
          form.patchValue({ address: { city: 'Ulm' }, rows: [{ product: 'a' }] });
          const typed = form.value;
          form.patchValue(data);
          expect(form.value).toEqual(typed);
          form.reset(data);
          expect(form.value).toEqual(EMPTY);
        }
      }
      expect(({} as any).city).toBeUndefined();
    });

    it('creates a row with the default values for an array item that is not an object', () => {
      const form = joiGroup(order);
      form.reset({ rows: odd });
      expect(form.value.rows).toEqual(odd.map(() => ({ product: '', quantity: 1 })));
    });

    it('does not fill a control named valueOf from Object.prototype', () => {
      const form = joiGroup(Joi.object({ valueOf: Joi.string() }), { value: {} });
      form.reset({});
      expect(form.value).toEqual({ valueOf: '' });
    });

    it('treats { value, disabled } as a plain value, not as a FormControlState', () => {
      const option = { value: 'a', disabled: true };
      const value = { one: option, list: [option] };
      const form = joiGroup(Joi.object({ one: Joi.any(), list: Joi.array() }), { value });
      for (const data of [value, undefined]) {
        expect(form.value).toEqual(value);
        form.reset(data);
      }
      expect(form.value).toEqual(value);
    });
  });

  it('holds any random value after reset(value), with the same errors as a form built by hand', () => {
    const LEAVES = [
      Joi.string().min(2),
      Joi.number().max(5),
      Joi.boolean(),
      Joi.any(),
      Joi.date(),
      Joi.number().default(1),
      Joi.number().max(Joi.ref('/top')),
    ];
    const PRESENCES = [
      (schema) => schema,
      (schema) => schema.required(),
      (schema) => schema.when('/top', { is: 3, then: Joi.forbidden() }),
      (schema) => Joi.when('/top', { is: 7, then: schema.required(), otherwise: schema }),
    ];
    const leafValue = fc.constantFrom<unknown>(
      '',
      'x',
      'xyz',
      null,
      3,
      7,
      true,
      false,
      new Date(0),
    );
    const { plan } = fc.letrec<any>((tie) => ({
      plan: fc.record({
        presence: fc.nat(PRESENCES.length - 1),
        of: fc.oneof(
          { maxDepth: 3 },
          fc.record({ leaf: fc.nat(LEAVES.length - 1) }),
          fc.record({ row: tie('plan') }),
          fc.record({ keys: fc.array(tie('plan'), { minLength: 1, maxLength: 3 }) }),
        ),
      }),
    }));
    const byKey = (keys, make) => Object.fromEntries(keys.map((each, i) => ['abc'[i], make(each)]));
    const schemaOf = ({ presence, of: { leaf, row, keys } }) =>
      PRESENCES[presence](
        keys
          ? Joi.object(byKey(keys, schemaOf))
          : row
            ? Joi.array()
                .items(schemaOf({ ...row, presence: 0 }))
                .min(1)
                .unique()
            : LEAVES[leaf],
      );
    const valuesOf = ({ of: { row, keys } }) =>
      keys
        ? fc.record(byKey(keys, valuesOf), { noNullPrototype: true })
        : row
          ? fc.array(valuesOf(row), { maxLength: 3 })
          : leafValue;
    const cases = plan.chain((body) => {
      const value = fc.record({ top: leafValue, body: valuesOf(body) }, { noNullPrototype: true });
      return fc.tuple(fc.constant(body), fc.array(value, { minLength: 2, maxLength: 3 }));
    });

    const property = fc.property(cases, ([body, values]: any) => {
      const schema = Joi.object({ top: Joi.number(), body: schemaOf(body) });
      const form = joiGroup(schema);
      for (const value of values) {
        form.reset(value);
        const byHand = formOf(schema, value);
        const stateOf = (each) => [each.status, errorKeys(each), messages(each), joiValue(each)];
        throwUnless(form.value).toEqual(value);
        throwUnless(stateOf(form)).toEqual(stateOf(byHand));
      }
    });
    expect(() => fc.assert(property, { seed: 1, numRuns: 200 })).not.toThrow();
  });
});
