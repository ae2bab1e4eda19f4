import { JsonPipe } from '@angular/common';
import { computed } from '@angular/core';
import { FormBuilder, FormControl, FormGroup, FormRecord } from '@angular/forms';
import Joi from 'joi';
import { joiErrors, joiValidator } from 'ngx-joi';
import { controlsFor, errorKeys, formOf } from '../testing/forms';

describe('joiValidator', () => {
  const name = Joi.string().min(3);

  describe('on each kind of control', () => {
    it('validates a FormBuilder group as it is built, with no injection context', () => {
      const form = new FormBuilder().group(
        { name: 'x' },
        { validators: joiValidator(Joi.object({ name })) },
      );
      expect(form.invalid).toBeTrue();
      expect(form.controls.name.hasError('string.min')).toBeTrue();
    });

    it('validates a FormRecord as controls are added and removed', () => {
      const form = new FormRecord({}, joiValidator(Joi.object().pattern(/./, name)));
      form.addControl('a', new FormControl('x'));
      expect(errorKeys(form)).toEqual({ a: ['string.min'] });
      form.removeControl('a');
      expect(form.valid).toBeTrue();
    });

    it('validates a FormArray', () => {
      expect(errorKeys(formOf(Joi.array().items(name), ['abc', 'x']))).toEqual({
        1: ['string.min'],
      });
    });

    it('validates a standalone FormControl', () => {
      const control = new FormControl({ value: 'x', disabled: false }, joiValidator(name));
      expect(Object.keys(control.errors!)).toEqual(['string.min', 'joi']);
      control.setValue('abc');
      expect(control.errors).toBeNull();
      expect(joiErrors(control)).toEqual([]);
    });

    it('does not change the value, or mark the form as touched or dirty', () => {
      const schema = Joi.object({
        a: Joi.string().trim().uppercase(),
        b: Joi.number().default(1),
        c: name,
      });
      const form = formOf(schema, { a: ' x ', b: '', c: 'x' });
      expect(form.getRawValue()).toEqual({ a: ' x ', b: '', c: 'x' });
      expect([form.touched, form.dirty]).toEqual([false, false]);
    });
  });

  describe('with its schema and options', () => {
    it('merges the prefs option over the default preferences', () => {
      const schema = Joi.object({ a: name, b: name });
      const value = { a: 'x', b: 'x', c: 1 };
      expect(errorKeys(formOf(schema, value, { prefs: { allowUnknown: true } }))).toEqual({
        a: ['string.min'],
        b: ['string.min'],
      });
      expect(errorKeys(formOf(schema, value, { prefs: { abortEarly: true } }))).toEqual({
        a: ['string.min'],
      });
    });

    it('accepts a context object as the context option or as prefs.context', () => {
      const schema = Joi.number().max(Joi.ref('$max'));
      expect(formOf(schema, 5, { context: { max: 4 } }).hasError('number.max')).toBeTrue();
      expect(formOf(schema, 5, { prefs: { context: { max: 5 } } }).valid).toBeTrue();
    });

    it('reads context and schema functions at each validation', () => {
      let max = 9;
      const forms = [
        formOf(
          Joi.object({ n: Joi.number().max(Joi.ref('$max')) }),
          { n: 5 },
          { context: () => ({ max }) },
        ),
        formOf(() => Joi.object({ n: Joi.number().max(max) }), { n: 5 }),
      ];
      max = 4;
      for (const form of forms) {
        expect(form.valid).toBeTrue();
        form.updateValueAndValidity();
        expect(errorKeys(form)).toEqual({ n: ['number.max'] });
      }
    });

    it('does not mutate the schema', () => {
      const schema = Joi.object({ a: name.error(new Error('No')) });
      formOf(schema, { a: 'x' });
      expect(schema.validate({ a: 'x' }).error).toEqual(new Error('No'));
    });

    it('accepts a schema from a Joi.defaults() instance', () => {
      const strict = Joi.defaults((schema) => schema.required());
      expect(errorKeys(formOf(strict.object({ a: strict.string() }), { a: '' }))).toEqual({
        a: ['any.required'],
      });
    });

    it('agrees with plain Joi when a key refers to keys that are declared after it', () => {
      const schema = Joi.object({
        b: Joi.number().when('c', { is: 1, then: Joi.required() }).valid(Joi.ref('a')),
        a: Joi.number(),
        c: Joi.any(),
      }).when('.c', { is: 1, then: Joi.object({ a: Joi.number().min(0) }) });
      expect(formOf(schema, { b: '2', a: '2', c: 1 }).valid).toBe(
        !schema.validate({ b: '2', a: '2', c: 1 }).error,
      );
    });
  });

  describe('when it reports errors', () => {
    const password = Joi.string().pattern(/\d/).pattern(/[A-Z]/).min(8);

    it('gives control.errors one key per Joi error type, holding the first error of that type', () => {
      const control = formOf(Joi.object({ password }), { password: 'x' }).get('password');
      expect(Object.keys(control.errors)).toEqual(['string.pattern.base', 'string.min']);
      expect(control.errors['string.pattern.base'].context.regex).toEqual(/\d/);
      expect(control.errors['string.min']).toEqual({
        type: 'string.min',
        message: 'Password must be at least 8 characters',
        path: ['password'],
        context: jasmine.objectContaining({ limit: 8, label: 'Password', key: 'password' }),
      });
    });

    it("lists all of a control's errors in joiErrors, including several of one type", () => {
      const form = formOf(Joi.object({ password }), { password: 'x' });
      expect(joiErrors(form.get('password')).map(({ type }) => type)).toEqual([
        'string.pattern.base',
        'string.pattern.base',
        'string.min',
      ]);
      expect(joiErrors(form)).toEqual([]);
    });

    it('lists the errors of descendants in control order, in joiErrors with deep: true and in errors.joi', () => {
      const schema = Joi.object({ z: name, rows: Joi.array().items(name).min(3), a: name });
      const form = formOf(schema, { a: 'x', rows: ['x', 'x'], z: 'x' });
      const deep = joiErrors(form, { deep: true });
      expect(deep.map(({ path }) => path)).toEqual([
        ['a'],
        ['rows'],
        ['rows', 0],
        ['rows', 1],
        ['z'],
      ]);
      expect(form.errors.joi).toEqual(deep);
    });

    it('updates a computed that calls joiErrors, also for rows that are added later', () => {
      const form = formOf(Joi.object({ a: name, rows: Joi.array().items(name) }), {
        a: 'abc',
        rows: [],
      });
      const own = computed(() => joiErrors(form.get('a')).length);
      const deep = computed(() => joiErrors(form.get('rows'), { deep: true }).length);
      expect([own(), deep()]).toEqual([0, 0]);
      form.get('a').setValue('x', { emitEvent: false });
      form.get('rows').push(new FormControl('x'));
      expect([own(), deep()]).toEqual([1, 1]);
    });

    it('does not throw if the form is created inside a computed', () => {
      expect(computed(() => formOf(Joi.object({ name }), { name: 'x' }))().invalid).toBeTrue();
    });

    it('keeps the form invalid when the app calls setErrors(null) on an invalid child', () => {
      const form = formOf(Joi.object({ name }), { name: 'x' });
      form.get('name').setErrors(null, { emitEvent: false });
      expect(form.invalid).toBeTrue();
      form.updateValueAndValidity();
      expect(errorKeys(form)).toEqual({ name: ['string.min'] });
    });

    it('sets errors back to null at every level once the value is valid', () => {
      const form = formOf(Joi.object({ g: Joi.object({ name }) }), { g: { name: 'x' } });
      form.get('g.name').setValue('abc');
      expect([form.errors, form.get('g').errors, form.get('g.name').errors]).toEqual([
        null,
        null,
        null,
      ]);
      expect(form.get('g.name').validator).toBeNull();
    });

    it('produces errors that the json pipe can print, even for cyclic and bigint values', () => {
      const cyclic: any = { big: 1n };
      cyclic.self = cyclic;
      const schema = Joi.object({ a: Joi.string(), b: Joi.valid(Joi.ref('c')), c: Joi.any() }).or(
        'd',
        'e',
      );
      const form = formOf(schema, { a: new FormControl(cyclic), b: 1, c: 2 });
      const { joi } = JSON.parse(new JsonPipe().transform(form.errors));
      expect(joi.map(({ type }) => type)).toEqual([
        'object.missing',
        'object.missing',
        'string.base',
        'any.only',
      ]);
    });
  });

  describe('with wrong or unusual input', () => {
    for (const wrong of [undefined, null, 'text', { name }, Joi]) {
      it(`throws a TypeError at once if given this in place of a schema: ${typeof wrong} ${wrong === Joi ? 'Joi' : Object.keys(wrong ?? {})}${wrong === null ? 'null' : ''}`, () => {
        expect(() => joiValidator(wrong as any)).toThrowError(TypeError, /expected a Joi schema/);
      });
    }

    it('throws when a schema function does not return a schema', () => {
      expect(() => formOf(() => ({}), { a: 1 })).toThrowError(/expected a Joi schema/);
    });

    it('leaves the form invalid after Joi throws, until an edit validates without throwing', () => {
      const inner = formOf(
        Joi.object({ a: Joi.alternatives(Joi.number(), Joi.link('#missing')) }),
        { a: 1 },
      );
      const outer = new FormGroup({ inner });
      expect(() => inner.get('a').setValue('x')).toThrowError(/link reference/);
      expect([inner.status, outer.status]).toEqual(['INVALID', 'INVALID']);
      inner.get('a').setValue(2);
      expect(outer.valid).toBeTrue();
    });

    it('accepts files, dates, class instances and cyclic objects as values', () => {
      class Money {
        amount = 1;
      }
      const cyclic: any = {};
      cyclic.self = cyclic;
      const values = {
        file: new File(['x'], 'x.txt'),
        date: new Date(),
        money: new Money(),
        cyclic,
      };
      const schema = Joi.object({
        file: Joi.object().instance(File).required(),
        date: Joi.date().required(),
        money: Joi.object({ amount: Joi.number() }).instance(Money),
        cyclic: Joi.object().required(),
      });
      const form = formOf(schema, controlsFor({ ...values, cyclic: new FormControl(cyclic) }));
      expect(form.valid).toBeTrue();
      for (const key in values) expect(form.value[key]).toBe(values[key]);
    });
  });
});
