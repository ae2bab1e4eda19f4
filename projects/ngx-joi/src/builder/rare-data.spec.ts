import { computed } from '@angular/core';
import { FormControl, FormGroup } from '@angular/forms';
import Joi from 'joi';
import { joiArray, joiGroup, joiInput } from 'ngx-joi';
import { record } from '../testing/forms';

const [text, number] = [Joi.string(), Joi.number()];
const formFor = (keys, options?): any => joiGroup(Joi.object(keys), options);

describe("data that could be mistaken for Angular's or JavaScript's own properties", () => {
  it('is taken as a value by patchValue and setValue, even if it is { value, disabled }', () => {
    const option = { value: 'a', disabled: true };
    const form = formFor({ rows: Joi.array().items(Joi.any()), one: Joi.any() });
    form.patchValue({ one: option });
    expect(form.value.one).toEqual(option);
    form.setValue({ one: null, rows: [option] });
    expect(form.value.rows).toEqual([option]);
  });

  it('does not fill a control named length from an array', () => {
    const form = formFor({ size: { length: number } });
    form.patchValue({ size: ['a', 'b'] });
    expect(form.value).toEqual({ size: { length: null } });
  });

  it('fills a control whose name Object.prototype also has', () => {
    const form = formFor({ valueOf: text });
    form.load({ valueOf: 'mine' });
    expect(form.value).toEqual({ valueOf: 'mine' });
  });

  it('does not set the prototype of joiInput when a loaded record has a __proto__ key', () => {
    const form: any = joiGroup(Joi.object({ a: text }).unknown());
    form.load(JSON.parse('{ "a": "x", "__proto__": { "isAdmin": true } }'));
    expect([(joiInput(form) as any).isAdmin, form.status]).toEqual([undefined, 'VALID']);
  });
});

describe("a form's initial value", () => {
  it("comes from an object's default at any depth", () => {
    const outer = Joi.object({ inner: { n: number.default(1) } }).default({ inner: { n: 2 } });
    expect(formFor({ outer }).value).toEqual(Joi.attempt({}, Joi.object({ outer })));
  });

  it("gives no error for a forbidden key if it is the schema's default of 0", () => {
    const n = number.default(0).when('t', { is: 'a', otherwise: Joi.forbidden() });
    expect(formFor({ t: text, n }).status).toBe('VALID');
  });

  it('is replaced by a reset with overwriteDefaultValue, so that changes() is undefined', () => {
    const form = formFor({ a: text });
    form.reset({ a: 'new' }, { overwriteDefaultValue: true });
    expect(form.changes()).toBeUndefined();
  });
});

describe('joiGroup throws for', () => {
  it('the key __proto__', () => {
    const schema = Joi.object({ a: Joi.object().keys({ ['__proto__']: text }) });
    expect(() => joiGroup(schema)).toThrowError(/"a.__proto__": a FormGroup cannot hold that key/);
  });

  it('a link without a reference', () => {
    expect(() => formFor({ a: Joi.link() })).toThrowError(/"a": its link\(\) leads nowhere/);
  });

  it("links that only refer to each other, with Joi's own error message", () => {
    const schema = Joi.object({ a: Joi.link('b'), b: Joi.link('a') });
    expect(() => joiGroup(schema)).toThrowError(/which is another link/);
  });
});

describe('a JoiArray', () => {
  const rowsOf = () => joiArray(() => new FormGroup({ a: new FormControl('') }));

  it('makes enabled rows again once it has been enabled', () => {
    const rows = rowsOf();
    rows.add();
    rows.disable();
    rows.enable();
    rows.at(0).disable();
    expect(rows.add().enabled).toBeTrue();
  });

  it('emits nothing for a move to the same place', () => {
    const rows = rowsOf();
    rows.add();
    const heard = record(rows.valueChanges);
    rows.move(0, 0);
    expect(heard).toEqual([]);
  });

  it('keeps its old rows, and gains no new row, if setValue throws', () => {
    const rows = rowsOf();
    rows.add({ a: 'typed' });
    expect(() => rows.setValue([{}, { a: 'new' }] as any)).toThrow();
    rows.updateValueAndValidity();
    expect(rows.value).toEqual([{ a: 'typed' }]);
  });

  it("throws Angular's missing-value error if setValue omits a key of a new row", () => {
    const { rows } = formFor({ rows: Joi.array().items({ a: text, b: text }) }).controls;
    expect(() => rows.setValue([{ a: 'x' }])).toThrowError(/NG01002/);
  });
});

describe('a loaded record', () => {
  it('is restored by reset() after the app has changed a Date in place', () => {
    const form = formFor({ due: Joi.date() });
    form.load({ due: new Date(5) });
    form.value.due.setTime(9);
    form.reset();
    expect(joiInput(form)).toEqual({ due: new Date(5) });
  });

  it('gives a single() array one row for a single value, and no rows for null', () => {
    const form = formFor({ to: Joi.array().items(text).single().allow(null) });
    form.load({ to: 'a' });
    expect(form.value).toEqual({ to: ['a'] });
    form.load({ to: null });
    expect([form.value, joiInput(form)]).toEqual([{ to: [] }, { to: null }]);
  });

  it("keeps a row's keys that only the second items() schema allows", () => {
    const schema = Joi.object({
      rows: Joi.array().items(Joi.object({ a: text }), Joi.object({ a: text }).unknown()),
    });
    const [form, data] = [joiGroup(schema), { rows: [{ a: 'x', id: 1 }] }];
    form.load(data);
    form.get('rows.0.a')?.setValue('y');
    expect(joiInput(form)).toEqual({ rows: [{ a: 'y', id: 1 }] });
  });

  it("keeps a row's id through patchValue, unless the patch has another id", () => {
    const form = formFor({ rows: Joi.array().items(Joi.object({ a: text }).unknown()) });
    form.load({ rows: [{ id: 1, a: 'x' }] });
    form.patchValue({ rows: [{ a: 'y' }] });
    expect(joiInput(form)).toEqual({ rows: [{ id: 1, a: 'y' }] });
    form.patchValue({ rows: [{ id: 2 }] });
    expect(joiInput(form)).toEqual({ rows: [{ id: 2, a: 'y' }] });
  });

  it('leaves an unused nested checkbox of a newly added row out of joiInput', () => {
    const form = formFor({ rows: Joi.array().items({ to: { name: text, cc: Joi.boolean() } }) });
    form.load({ rows: [] });
    form.controls.rows.add({ to: { name: 'Ann' } });
    expect(joiInput(form)).toEqual({ rows: [{ to: { name: 'Ann' } }] });
  });

  it('is also the baseline for changes() of the groups inside the nested group that loaded it', () => {
    const { part } = formFor({ part: { inner: { a: text } } }).controls;
    part.load({ inner: { a: 'x' } });
    expect(part.controls.inner.changes()).toBeUndefined();
  });

  it('reports an edit made with onlySelf in changes() at once', () => {
    const form = formFor({ a: text });
    form.load({ a: 'x' });
    expect(computed(() => form.changes())()).toBeUndefined();
    form.controls.a.setValue('y', { onlySelf: true });
    expect(form.changes()).toEqual({ a: 'y' });
  });
});
