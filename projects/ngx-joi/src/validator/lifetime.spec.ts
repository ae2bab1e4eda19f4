import { computed } from '@angular/core';
import Joi from 'joi';
import { joiInput, joiRequired, joiValue } from 'ngx-joi';
import { deferredRule, errorKeys, formOf, nextTask } from '../testing/forms';

describe('a validator that is removed', () => {
  const remove = (form) => (form.clearValidators(), form.updateValueAndValidity());

  it('does not call an external() rule whose debounce had not yet ended', async () => {
    const rule = deferredRule();
    remove(formOf(Joi.object({ a: Joi.string().external(rule) }), { a: 'x' }, { debounce: 1 }));
    await nextTask(20);
    expect(rule.calls).toEqual([]);
  });

  it('makes joiRequired false', () => {
    const form = formOf(Joi.object({ a: Joi.string().required() }), { a: 'x' });
    const isRequired = computed(() => joiRequired(form.controls.a));
    expect(isRequired()).toBeTrue();
    remove(form);
    expect(isRequired()).toBeFalse();
  });
});

describe('a custom() rule that accesses its own form', () => {
  it('can call joiInput on the form during validation', () => {
    let form: any = undefined;
    const a = Joi.number().custom((value) => (form && joiInput(form), value));
    form = formOf(Joi.object({ a }), { a: '1' });
    form.controls.a.setValue('2');
    expect(joiValue(form)).toEqual({ a: 2 });
  });

  it('may set another control, which is then validated', () => {
    let form: any = undefined;
    const a = Joi.string().custom((value) => {
      if (form && form.value.b !== value) form.controls.b.setValue(value);
      return value;
    });
    form = formOf(Joi.object({ b: Joi.string().max(2), a }), { a: 'ok', b: 'ok' });
    form.controls.a.setValue('long');
    expect([form.status, errorKeys(form)]).toEqual(['INVALID', { b: ['string.max'] }]);
  });

  it('does not loop endlessly if it sets another value each time', async () => {
    let form: any = undefined;
    let calls = 0;
    const a = Joi.string().custom((value) => (form?.controls.b.setValue(++calls), value));
    form = formOf(Joi.object({ a, b: Joi.number() }), { a: 'x', b: 0 });
    form.controls.a.setValue('y');
    await nextTask();
    expect(calls).toBeLessThan(5);
  });
});

describe('a group whose last enabled control is disabled', () => {
  it('loses its own error', () => {
    const g = Joi.object({ a: Joi.string() }).custom((_, { error }) => error('any.invalid'));
    const form = formOf(Joi.object({ g, b: Joi.string() }), { g: { a: 'x' }, b: 'y' });
    expect(errorKeys(form)).toEqual({ g: ['any.invalid'] });
    form.get('g.a').disable();
    expect([form.status, errorKeys(form)]).toEqual(['VALID', {}]);
  });
});

describe('external() rules', () => {
  it('update their controls when 150 of them finish at different times', async () => {
    const rule = deferredRule();
    const form = formOf(Joi.array().items(Joi.number().external(rule)), [...Array(150).keys()]);
    rule.calls[0].reject(new Error('Taken'));
    await nextTask(80);
    expect(errorKeys(form)).toEqual({ 0: ['external'] });
    for (const { resolve } of rule.calls) resolve();
    await nextTask(80);
    expect(form.controls.filter(({ valid }) => valid).length).toBe(149);
  });

  it('are called again if a schema function replaces one rule with another', async () => {
    const schema = () =>
      Joi.object({
        strict: Joi.boolean(),
        a: Joi.string().external(
          isStrict ? async (_, { error }) => error('any.invalid') : async (value) => value,
        ),
      });
    let isStrict = false;
    const form = formOf(schema, { strict: false, a: 'x' });
    await nextTask();
    isStrict = true;
    form.controls.strict.setValue(true);
    await nextTask();
    expect(errorKeys(form)).toEqual({ a: ['any.invalid'] });
  });

  it('do not put a key with strip() back into joiValue by returning a value', async () => {
    const schema = Joi.object({
      a: Joi.string()
        .strip()
        .external(async () => 'other'),
      b: Joi.string(),
    });
    const form = formOf(schema, { a: 'x', b: 'y' });
    await nextTask();
    expect(joiValue(form)).toEqual({ b: 'y' });
  });
});
