import { FormControl } from '@angular/forms';
import Joi from 'joi';
import { joiErrors, joiValue } from 'ngx-joi';
import { disabled, errorKeys, formOf } from '../../testing/forms';

const text = Joi.string();
const outcome = (schema, value, options?) => {
  const form = formOf(schema, value, options);
  return form.valid ? joiValue(form) : errorKeys(form);
};
const ofField = (a, value, options?) => outcome(Joi.object({ a }), { a: value }, options);

describe("a blank ('' or null)", () => {
  const kinds = {
    text: text.min(2),
    number: Joi.number(),
    date: Joi.date(),
    select: text.valid('x'),
    any: Joi.any(),
  };
  for (const [kind, schema] of Object.entries(kinds)) {
    for (const blank of ['', null]) {
      it(`is left out of the value for an optional ${kind} that is ${JSON.stringify(blank)}`, () => {
        expect(ofField(schema, blank)).toEqual({});
      });

      it(`gives exactly one any.required error for a required ${kind} that is ${JSON.stringify(blank)}`, () => {
        expect(ofField(schema.required(), blank)).toEqual({ a: ['any.required'] });
      });
    }
  }

  it('gets no or() or unique() error on top of any.required', () => {
    const peers = Joi.object({ a: text.required(), b: text }).or('a', 'b');
    expect(outcome(peers, { a: '', b: '' })).toEqual({
      a: ['any.required'],
      b: ['object.missing'],
    });
    const rows = Joi.array()
      .items(Joi.object({ id: text.required() }))
      .unique('id');
    expect(outcome(rows, [{ id: '' }, { id: '' }])).toEqual({
      '0.id': ['any.required'],
      '1.id': ['any.required'],
    });
  });

  it('in several rows does not stop unique() from finding a duplicate in the other rows', () => {
    expect(outcome(Joi.array().items(text).unique(), ['', '', 'a', 'a'])).toEqual({
      0: ['any.required'],
      1: ['any.required'],
      3: ['array.unique'],
    });
  });

  it('does not count towards the matches option of pattern()', () => {
    const record = (matches) => Joi.object().pattern(text, Joi.number(), { matches });
    expect(outcome(record(Joi.array().min(2)), { a: 1, b: '' })).toEqual({
      '': ['object.pattern.match'],
    });
    expect(outcome(record(Joi.array().max(1)), { a: 1, b: '' })).toEqual({ a: 1 });
  });

  it('includes a string of spaces only if the schema has trim()', () => {
    expect(ofField(text.trim(), '  ')).toEqual({});
    expect(ofField(text.trim().required(), '  ')).toEqual({ a: ['any.required'] });
    expect(ofField(text.trim().allow(''), '  ')).toEqual({ a: '' });
    expect(ofField(Joi.alternatives(Joi.boolean(), text.trim()), '  ')).toEqual({});
    expect(ofField(text, '  ')).toEqual({ a: '  ' });
  });

  it('includes spaces that a when() branch trims, so that with() treats the key as absent', () => {
    const schema = Joi.object({
      a: text.when('b', { is: 1, otherwise: text.trim().required() }),
      b: text,
    }).with('a', 'b');
    expect(outcome(schema, { a: ' ', b: '' })).toEqual({ a: ['any.required'] });
  });

  it('does not include 0 or false', () => {
    expect(ofField(Joi.number().required(), 0)).toEqual({ a: 0 });
    expect(ofField(Joi.boolean().required(), false)).toEqual({ a: false });
  });

  it('is kept only if the schema allows that exact value', () => {
    expect(ofField(text.allow('').required(), '')).toEqual({ a: '' });
    expect(ofField(Joi.valid(null).required(), null)).toEqual({ a: null });
    expect(ofField(text.min(0), '')).toEqual({ a: '' });
    expect(ofField(text.allow(null), '')).toEqual({});
    expect(ofField(Joi.alternatives(Joi.number(), Joi.valid(null)).required(), null)).toEqual({
      a: null,
    });
    expect(ofField(Joi.alternatives(Joi.number(), Joi.any()).required(), null)).toEqual({
      a: ['any.required'],
    });
  });

  it('is kept if the active when() branch allows it', () => {
    const a = text.required().when('lax', { is: true, then: Joi.allow('') });
    const form = formOf(Joi.object({ a, lax: Joi.boolean() }), { a: '', lax: true });
    expect(joiValue(form)).toEqual({ a: '', lax: true });
    form.get('lax').setValue(false);
    expect(errorKeys(form)).toEqual({ a: ['any.required'] });
  });

  it("is kept if an object's when() branch or a conditional() allows it", () => {
    const byObject = Joi.object({ a: text, lax: Joi.any() }).when('.lax', {
      is: true,
      then: Joi.object({ a: Joi.allow('') }),
    });
    expect(outcome(byObject, { a: '', lax: true })).toEqual({ a: '', lax: true });
    const a = Joi.alternatives().conditional('lax', {
      is: true,
      then: text.allow(''),
      otherwise: Joi.required(),
    });
    const conditional = Joi.object({ a, lax: Joi.any() });
    expect(outcome(conditional, { a: '', lax: true })).toEqual({ a: '', lax: true });
    expect(outcome(conditional, { a: '', lax: false })).toEqual({ a: ['any.required'] });
  });

  it('is absent for a when() condition, unless the schema allows that blank', () => {
    const then = Joi.required();
    const schema = Joi.object({
      g: Joi.object({
        x: text.when('/a', { is: Joi.exist(), then }),
        y: text.when('/b', { is: null, then }),
      }),
      a: text,
      b: text.allow(null),
    });
    expect(outcome(schema, { g: { x: '', y: '' }, a: '', b: null })).toEqual({
      'g.y': ['any.required'],
    });
  });

  it("is replaced by the schema's default()", () => {
    expect(ofField(Joi.number().default(3), null)).toEqual({ a: 3 });
  });

  for (const again of [Joi.ref('password'), text.valid(Joi.ref('password')).required()]) {
    it(`is invalid in a confirmation field while the other field is filled in, ${Joi.isRef(again) ? 'without' : 'with'} required()`, () => {
      const form = formOf(Joi.object({ password: text, again }), { password: 'secret', again: '' });
      expect(joiErrors(form.get('again')).map(({ type }) => type)).toEqual(['any.only']);
      form.get('password').setValue('');
      expect(errorKeys(form)).toEqual(Joi.isRef(again) ? {} : { again: ['any.required'] });
    });
  }

  it('gives any.required in a FormArray of FormControls, unless allow() or sparse() permits it', () => {
    for (const items of [[text], [Joi.any()], [text, Joi.number()], [text.empty('')]]) {
      expect(outcome(Joi.array().items(...items), ['', 'x', null])).toEqual({
        0: ['any.required'],
        2: ['any.required'],
      });
    }
    expect(outcome(Joi.array().items(text.trim()), [' '])).toEqual({ 0: ['any.required'] });
    expect(outcome(Joi.array().items(text.empty('n/a')), ['n/a'])).toEqual({ 0: ['any.required'] });
    expect(outcome(Joi.array().items(text.allow('')), [''])).toEqual(['']);
    expect(outcome(Joi.array().items(text).sparse(), [''])).toEqual([undefined]);
  });

  it('is treated as absent in a key that pattern() matches, unless the schema allows it', () => {
    expect(outcome(Joi.object().pattern(/./, text.required()), { a: '' })).toEqual({
      a: ['any.required'],
    });
    expect(outcome(Joi.object().pattern(/a/, text).max(1), { a1: '', a2: 'x', b: '' })).toEqual({
      a2: 'x',
    });
    expect(outcome(Joi.object().pattern(/./, text.allow('')), { a: '' })).toEqual({ a: '' });
  });

  describe('that is a whole array or group', () => {
    const address = Joi.object({ city: text.required(), lines: Joi.array() });
    const unless = (schema) => schema.when('on', { is: false, then: Joi.forbidden() });
    const schema = Joi.object({
      on: Joi.boolean(),
      rows: unless(Joi.array().min(1)),
      tags: unless(Joi.array()),
      address: unless(address),
    });
    const value = () => ({ rows: [], tags: new FormControl([]), address: { city: '', lines: [] } });

    it('is left out without an error if it is forbidden', () => {
      expect(outcome(schema, { on: false, ...value() })).toEqual({ on: false });
      expect(outcome(Joi.object({ on: Joi.any() }), { on: false, ...value() })).toEqual({
        on: false,
      });
      expect(
        outcome(Joi.object({ on: Joi.any(), address }).without('on', 'address'), {
          on: 1,
          address: { city: '' },
        }),
      ).toEqual({ on: 1 });
    });

    it('gets an error for being forbidden once it is filled in', () => {
      expect(outcome(schema, { on: false, ...value(), address: { city: 'Oslo' } })).toEqual({
        address: ['any.unknown'],
      });
    });

    it('is kept and validated if it is allowed', () => {
      expect(outcome(schema, { on: true, ...value() })).toEqual({
        rows: ['array.min'],
        'address.city': ['any.required'],
      });
    });
  });

  it("is passed to Joi unchanged with blanks: 'keep'", () => {
    const keep = { blanks: 'keep' };
    expect(ofField(text, '', keep)).toEqual({ a: ['string.empty'] });
    expect(ofField(Joi.number(), null, keep)).toEqual({ a: ['number.base'] });
    expect(ofField(Joi.any().required(), '', keep)).toEqual({ a: '' });
  });
});

describe('disabled controls', () => {
  const name = text.min(3).required();
  const fail = (_, helpers) => helpers.error('any.invalid');

  it('get no errors and do not make the form invalid', () => {
    const schema = Joi.object({ a: name, b: name, g: Joi.object({ name, lost: name }), ok: text });
    const form = formOf(schema, { a: 'x', b: '', g: { name: 'x' }, ok: '', unknown: 1 });
    for (const key of ['a', 'b', 'g', 'unknown']) form.get(key).disable();
    expect([form.status, errorKeys(form)]).toEqual(['VALID', {}]);
    form.get('a').enable();
    expect(errorKeys(form)).toEqual({ a: ['string.min'] });
  });

  it('still provide their values to Joi.ref()', () => {
    const schema = Joi.object({ max: Joi.number(), n: Joi.number().max(Joi.ref('max')) });
    expect(outcome(schema, { max: disabled('3'), n: 4 })).toEqual({ n: ['number.max'] });
  });

  it('do not shift the indexes in the error paths of later rows', () => {
    const form = formOf(Joi.array().items(name).length(3), [disabled('x'), disabled(''), 'y']);
    expect(joiErrors(form, { deep: true }).map(({ path }) => path)).toEqual([[2]]);
  });

  it("do not stop their group's custom() rule from running, even if they are invalid", () => {
    const schema = Joi.object({ a: name, b: text, c: text }).with('b', 'c').custom(fail);
    expect(outcome(schema, { a: disabled('x'), b: 'x', c: disabled(''), id: disabled(1) })).toEqual(
      { '': ['any.invalid'] },
    );
  });

  it('do not hide the with() or unique() error of an enabled control', () => {
    const peers = Joi.object({ a: text, b: text, c: text }).with('a', ['b', 'c']);
    expect(outcome(peers, { a: 'x', b: disabled(''), c: '' })).toEqual({ c: ['object.with'] });
    const form = formOf(Joi.array().unique(), ['a', disabled('a'), 'b', 'b']);
    expect(errorKeys(form)).toEqual({ 0: ['array.unique'], 3: ['array.unique'] });
    expect(joiErrors(form.at(3))[0].context).toEqual(
      jasmine.objectContaining({ pos: 3, dupePos: 2 }),
    );
  });

  it("do not trigger an object's error()", () => {
    const schema = Joi.object({ a: text, b: text })
      .assert('.a', Joi.valid('y'))
      .error(new Error('No'));
    expect(formOf(schema, { a: disabled('x'), b: '' }).valid).toBeTrue();
  });

  it('have their values converted by the alternatives() branch that they match', () => {
    const schema = Joi.object({ a: Joi.alternatives(Joi.boolean(), Joi.number()), b: text });
    expect(outcome(schema, { a: disabled('3'), b: '' })).toEqual({ a: 3 });
  });

  it('leave no errors on a form that becomes disabled with them, until it is enabled again', () => {
    const form = formOf(Joi.object({ name }), { name: 'x' });
    form.get('name').disable();
    expect([form.status, form.errors]).toEqual(['DISABLED', null]);
    form.enable();
    expect(errorKeys(form)).toEqual({ name: ['string.min'] });
  });
});
