import { computed } from '@angular/core';
import { FormArray, FormControl } from '@angular/forms';
import Joi from 'joi';
import { joiGroup, joiInput, joiRequired, joiSubmit, joiValue, setServerErrors } from 'ngx-joi';
import { errorKeys, nextTask, record as emissions } from '../../testing/forms';

const text = Joi.string();
const number = Joi.number();
const box = Joi.boolean();
const address = Joi.object({ street: text.required(), city: text, isMain: box });

function loaded(keys, record, options?): any {
  const form = joiGroup(Joi.isSchema(keys) ? (keys as any) : Joi.object(keys), options);
  form.load(record);
  return form;
}

/** The data that a valid form would send. For an invalid form, its errors. */
const sent = (form) => (form.valid ? joiInput(form) : errorKeys(form));

describe('after load(), joiInput returns the record unchanged in this case:', () => {
  const rows = Joi.array().items(Joi.object({ n: number }).unknown());
  const kinds = [Joi.object({ a: text }), Joi.object({ a: text, on: box, note: text.allow(null) })];
  const cases: Record<string, [any, object]> = {
    'a missing checkbox, array and nested group': [{ box, list: Joi.array().min(1), address }, {}],
    'a null section and list': [
      { address: address.allow(null), list: Joi.array().allow(null) },
      { address: null, list: null },
    ],
    'an empty section and list': [
      { section: { a: text }, list: Joi.array() },
      { section: {}, list: [] },
    ],
    'each kind of blank': [
      { a: text.allow('', null), b: text.allow('', null), c: text.allow(''), d: Joi.any() },
      { a: '', b: null, d: null },
    ],
    spaces: [{ a: text.trim().allow('') }, { a: '  ' }],
    'no default': [{ n: number.default(1), list: Joi.array().default([1]) }, {}],
    'one of two exclusive keys': [
      Joi.object({ all: box, ids: Joi.array() }).xor('all', 'ids'),
      { ids: [1] },
    ],
    'keys without a control': [
      Joi.object({ rows }).unknown(),
      { id: 7, meta: { at: null }, rows: [{ id: 1, n: 2 }] },
    ],
    'a renamed key': [Joi.object({ name: text.required() }).rename('old', 'name'), { old: 'x' }],
    'one value for a list': [{ to: Joi.array().items(text).single() }, { to: 'a' }],
    'a word for a list': [{ to: Joi.alternatives(Joi.array(), Joi.valid('all')) }, { to: 'all' }],
    'a timestamp': [{ at: Joi.date() }, { at: 1_900_000_000_000 }],
    'the empty keys of a later alternative': [
      { one: Joi.alternatives(...kinds), many: Joi.array().items(...kinds) },
      { one: { a: 'x', on: false, note: null }, many: [{ a: 'x', on: false }, { a: 'y' }] },
    ],
  };
  for (const [kind, [keys, record]] of Object.entries(cases)) {
    it(kind, () => {
      for (const blanks of ['absent', 'null', 'keep']) {
        const form = loaded(keys, structuredClone(record), { blanks });
        expect([sent(form), form.changes(), form.dirty]).toEqual([record, undefined, false]);
        expect(joiValue(form)).toEqual(Joi.attempt(record, Joi.compile(keys)));
      }
    });
  }
});

describe('a loaded form', () => {
  it("sets a key that the record lacks to the schema's default or to empty, not to the value option or the previous record's value", () => {
    const tags = new FormControl<string[]>([]);
    const schema = { note: text, n: number.default(1), tags: Joi.array(), rows: Joi.array() };
    const value = { note: 'a', n: 2, tags: ['a'], rows: [1] };
    const form = loaded(schema, { note: 'b', n: 3, tags: ['b'] }, { value, controls: { tags } });
    form.load({});
    expect([form.getRawValue(), sent(form)]).toEqual([{ note: '', n: 1, tags: [], rows: [] }, {}]);
  });

  it("validates the control's value if the record lacks a required key", () => {
    const list = Joi.array().required();
    const form = loaded({ address: address.required(), box: box.required(), list }, {});
    expect(sent(form)).toEqual({ 'address.street': ['any.required'] });
    form.get('address.street').setValue('x');
    expect(sent(form)).toEqual({ address: { street: 'x' }, box: false, list: [] });
  });

  it("validates the control's value once when() or with() requires a key that the record lacks", () => {
    const needed = address.when('ships', { is: true, then: Joi.required() });
    const schema = Joi.object({ ships: box, address: needed, a: text, box }).with('a', 'box');
    const form = loaded(schema, {});
    form.patchValue({ ships: true });
    expect(sent(form)).toEqual({ 'address.street': ['any.required'] });
    expect(joiRequired(form.get('address.street'))).toBeTrue();
    form.patchValue({ ships: false, a: 'x' });
    expect(sent(form)).toEqual({ a: 'x', box: false });
  });

  it("leaves the record's unknown keys and disallowed nulls out of joiInput", () => {
    const rows = Joi.array().items(Joi.object({ n: number }).pattern(/^x/, number));
    const form = loaded(
      { note: text, address, list: Joi.array().min(1), rows },
      { createdAt: 1, note: null, address: null, list: null, rows: [{ id: 1, x1: 1, x2: 'no' }] },
    );
    expect([sent(form), form.changes()]).toEqual([{ rows: [{ x1: 1 }] }, undefined]);
  });

  it('shows the errors of an invalid record on the matching controls', () => {
    const form = loaded({ address, n: number.min(5) }, { address: { street: '' }, n: 1 });
    expect(sent(form)).toEqual({ 'address.street': ['any.required'], n: ['number.min'] });
  });

  it("keeps a row's keys without a control, such as id, with the row when rows are moved or removed", () => {
    const rows = [1, 2, 3].map((id) => ({ id, n: id === 3 ? 9 : 5 }));
    const form = loaded({ rows: Joi.array().items(Joi.object({ n: number }).unknown()) }, { rows });
    form.controls.rows.move(0, 1);
    expect(form.changes()).toEqual({ rows: [rows[1], rows[0], rows[2]] });
    form.controls.rows.removeAt(0);
    expect([form.changes(), form.pristine]).toEqual([{ rows: [rows[0], rows[2]] }, true]);
    form.patchValue({ rows });
    expect([form.changes(), sent(form)]).toEqual([undefined, { rows }]);
  });

  it("takes each row's keys without a control from the data when patchValue or reset reorders the ids", () => {
    const rows = [
      { id: 1, n: 1, old: true },
      { id: 2, n: 2 },
    ];
    const form = loaded({ rows: Joi.array().items(Joi.object({ n: number }).unknown()) }, { rows });
    form.patchValue({ rows: rows.toReversed() });
    expect(sent(form)).toEqual({ rows: rows.toReversed() });
    form.get('rows.1').patchValue({ id: 3 });
    expect(sent(form)).toEqual({ rows: rows.toReversed() });
    form.controls.rows.reset(rows.slice(0, 1));
    expect(sent(form)).toEqual({ rows: rows.slice(0, 1) });
  });

  it("keeps the rows for which the app's own FormArray has no control", () => {
    const controls = { tags: new FormArray([]) };
    const form = loaded({ tags: Joi.array() }, { tags: ['a', 'b'] }, { controls });
    expect(sent(form)).toEqual({ tags: ['a', 'b'] });
  });

  it('sends only the filled-in key when the user switches between the keys of xor()', () => {
    const schema = Joi.object({ all: box, ids: Joi.array() }).xor('all', 'ids');
    const form = loaded(schema, { ids: [1] });
    form.patchValue({ all: true, ids: [] });
    expect(sent(form)).toEqual({ all: true });
    form.load({ all: true });
    form.patchValue({ all: false, ids: [2] });
    expect(form.changes()).toEqual({ all: null, ids: [2] });
  });

  it("sends all of a group's default() values once one of its fields is edited, and none before", () => {
    const size = Joi.object({ w: number, h: number, unit: text }).default({ w: 1, h: 2 });
    const form = loaded({ size }, {});
    expect(sent(form)).toEqual({});
    form.patchValue({ size: { w: 5 } });
    expect(sent(form)).toEqual({ size: { w: 5, h: 2 } });
  });

  it("sends a new row's defaults but not its unused checkbox, group and array, even when nested in another form", () => {
    const row = Joi.object({ n: number.default(1), box, address, list: Joi.array().min(1) });
    const form = loaded({ rows: Joi.array().items(row) }, {});
    new FormArray([form]);
    form.controls.rows.add();
    form.controls.rows.add({ box: false });
    expect(sent(form)).toEqual({ rows: [{ n: 1 }, { n: 1, box: false }] });
  });

  it('gives a new row its default if the row is an array', () => {
    const grid = Joi.array().items(Joi.array().items(number).default([1]));
    const form = loaded({ grid }, { grid: [] });
    form.controls.grid.add();
    expect(sent(form)).toEqual({ grid: [[1]] });
  });

  it('sends no object for a group whose fields are all cleared, and reports the group as null in changes()', () => {
    const record = { address: { street: 'x', isMain: true, id: 1 }, other: { note: 'x' } };
    const keys = { address: address.unknown().allow(null), other: { note: text.allow('') } };
    for (const [blanks, wanted] of Object.entries({ absent: {}, null: { address: null } })) {
      const form = loaded(keys, record, { blanks });
      form.patchValue({ address: { street: '', isMain: false }, other: { note: '' } });
      expect([sent(form), form.changes()]).toEqual([wanted, { address: null, other: null }]);
    }
  });

  it('sends an unticked checkbox as false and an emptied array as [], also in a nested group', () => {
    const keys = { box, list: Joi.array() };
    const [full, empty] = [
      { box: true, list: [1] },
      { box: false, list: [] },
    ];
    const form = loaded({ ...keys, inner: keys }, { ...full, inner: { ...full, createdAt: 1 } });
    form.patchValue({ ...empty, inner: empty });
    expect(sent(form)).toEqual({ ...empty, inner: empty });
  });

  it('is invalid if a confirmation field is blank and the other field is filled in', () => {
    const form = loaded({ password: text, again: Joi.ref('password') }, { password: 'x' });
    expect(sent(form)).toEqual({ again: ['any.only'] });
  });

  it('has no changes() once every edited field shows its loaded value again', () => {
    const record = { note: null, n: 5, at: '2031-03-04T00:00:00Z' };
    const form = loaded({ note: text.allow(null), n: number, at: Joi.date(), box }, record);
    form.patchValue({ note: 'x', n: '6', at: new Date(0), box: true });
    expect(form.changes()).toEqual({ note: 'x', n: '6', at: new Date(0), box: true });
    form.patchValue({ note: '', n: '5', at: new Date(record.at), box: false });
    expect([form.changes(), sent(form)]).toEqual([undefined, record]);
  });

  it('returns to the record on reset(), and discards the record on reset(value)', () => {
    const schema = Joi.object({ name: text, box }).unknown();
    const form = loaded(schema, { id: 1, name: 'a' }, { value: { name: 'start' } });
    form.patchValue({ name: 'b', box: true });
    form.markAllAsTouched();
    setServerErrors(form, { name: ['No'] });
    form.reset();
    expect([sent(form), form.touched]).toEqual([{ id: 1, name: 'a' }, false]);
    form.reset({ name: 'c' });
    expect([sent(form), form.changes()]).toEqual([{ name: 'c', box: false }, { name: 'c' }]);
    form.reset();
    expect([sent(form), form.changes()]).toEqual([{ name: 'start', box: false }, undefined]);
  });

  it("holds the record's own objects in its controls, and reports a mutated array in changes()", () => {
    const record = { tags: ['a'], owner: { id: 1 } };
    const controls = { tags: new FormControl([]) };
    const form = loaded({ tags: Joi.array(), owner: Joi.object() }, record, { controls });
    form.reset();
    expect(form.value.owner).toBe(record.owner);
    form.value.tags.push('b');
    expect(form.changes()).toEqual({ tags: ['a', 'b'] });
    form.reset();
    expect(sent(form)).toEqual({ tags: ['a'], owner: { id: 1 } });
  });

  it('emits valueChanges once for the load, with no changes(), and calls each external() rule once', async () => {
    const rule = jasmine.createSpy().and.resolveTo();
    const form = joiGroup(Joi.object({ name: text.external(rule), address }));
    const [statuses, changes] = [emissions(form.statusChanges), [] as unknown[]];
    form.valueChanges.subscribe(() => changes.push(form.changes()));
    form.load({ name: 'a' });
    await nextTask();
    expect([statuses, changes, rule.calls.count()]).toEqual([['PENDING', 'VALID'], [undefined], 1]);
    expect(await joiSubmit(form, (_, input) => expect(input).toEqual({ name: 'a' }))).toBeTrue();
  });

  it('does not throw for a record that is null, a primitive, cyclic or of the wrong shape', () => {
    const cyclic: any = { name: 'a' };
    cyclic.self = cyclic;
    const form: any = joiGroup(Joi.object({ name: text, address, rows: Joi.array() }));
    for (const data of [null, undefined, 5, 'text', [1], { address: 5, rows: {} }]) {
      form.load(data);
      expect([data, joiInput(form)]).toEqual([data, {}]);
    }
    for (const data of [cyclic, JSON.parse('{"__proto__":{"x":1},"name":"a"}')]) {
      form.load(data);
      expect([sent(form), form.changes()]).toEqual([{ name: 'a' }, undefined]);
    }
  });
});

describe('changes()', () => {
  it('returns a JSON merge patch against the initial value or the loaded record, and updates a computed', () => {
    const form = joiGroup(Joi.object({ note: text, phone: text, address }));
    const changes = computed(() => form.changes());
    expect(changes()).toBeUndefined();
    form.patchValue({ note: 'new' });
    expect(changes()).toEqual({ note: 'new' });
    form.load({ phone: '1', address: { street: 'a', city: 'b' } });
    expect(changes()).toBeUndefined();
    form.patchValue({ note: 'new', phone: '', address: { city: 'c' } }, { emitEvent: false });
    expect(changes()).toEqual({ note: 'new', phone: null, address: { city: 'c' } });
    expect(form.controls.address.changes()).toEqual({ city: 'c' });
  });

  it("works if a control's value is cyclic", () => {
    const userWith = (id) => {
      const user: any = { id };
      return Object.assign(user, { boss: user, friend: user });
    };
    const form = loaded({ user: Joi.any() }, { user: userWith(1) });
    form.patchValue({ user: userWith(2) });
    expect(form.changes().user.id).toBe(2);
  });
});

describe('data that exceeds the limit on depth or on the number of controls', () => {
  const tree = Joi.object({ name: text, kids: Joi.array().items(Joi.link('#node')) }).id('node');
  const nested = (depth) => Array.from({ length: depth }).reduce((kid) => ({ kids: [kid] }), {});
  const cyclic: any = {};
  cyclic.kids = [cyclic, cyclic];

  for (const method of ['load', 'reset', 'patchValue']) {
    it(`makes ${method} throw a RangeError and leave the form unchanged`, () => {
      const record = { name: 'a', kids: [{ name: 'b' }] };
      const form = loaded(tree, record);
      const refusals: [any, RegExp][] = [
        [nested(20_000), /420 levels/],
        [cyclic, /420 levels/],
        [{ kids: Array(40_000).fill({}) }, /100000 controls/],
      ];
      for (const [data, limit] of refusals) {
        expect(() => form[method]({ name: 'x', ...data })).toThrowError(RangeError, limit);
        if (method === 'load') continue;
        expect(() => form.controls.kids[method](data.kids)).toThrowError(RangeError, limit);
      }
      expect([sent(form), form.changes()]).toEqual([record, undefined]);
      form[method](nested(200));
      expect(form.status).toBe('VALID');
    });
  }
});
