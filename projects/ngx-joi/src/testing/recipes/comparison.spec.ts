// Runs each row of the table in docs/comparison.md.
import { signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { Validators } from '@angular/forms';
import { disabled, form, minLength, validateStandardSchema } from '@angular/forms/signals';
import Joi from 'joi';
import { controlsFor, errorKeys, nextTask } from '../forms';
import { handWritten, signalForm, withNgxJoi } from './three-ways';

function reactiveForm(makeValidator, schema, value) {
  const group = controlsFor(value);
  group.addValidators(makeValidator(schema));
  group.updateValueAndValidity();
  return group;
}

function threeForms(schema, value) {
  return {
    byHand: reactiveForm(handWritten, schema, value),
    signals: TestBed.runInInjectionContext((): any => signalForm(schema, value)),
    ours: reactiveForm(withNgxJoi, schema, value),
  };
}

/** A Signal Form that has one of Angular's own rules beside the schema. */
function signalFormWith(addRule, schema, value): any {
  return TestBed.runInInjectionContext(() =>
    form(signal(value), (path) => {
      validateStandardSchema(path, schema);
      addRule(path);
    }),
  );
}

const hasError = (field) => field().errors().length > 0;

// Skip these tests on Joi 17, which does not implement Standard Schema.
const describeOnJoi18 = '~standard' in Joi.any() ? describe : xdescribe;

describeOnJoi18('a hand-written validator, Signal Forms and ngx-joi', () => {
  it('all put an error on the invalid field of a row', () => {
    const schema = Joi.object({ rows: Joi.array().items({ code: Joi.string().min(2) }) });
    const { byHand, signals, ours } = threeForms(schema, { rows: [{ code: 'a' }] });

    expect(byHand.get('rows.0.code').invalid).toBeTrue();
    expect(hasError(signals.rows[0].code)).toBeTrue();
    expect(ours.get('rows.0.code').invalid).toBeTrue();
  });

  it('only ngx-joi accepts an empty optional text field', () => {
    const { byHand, signals, ours } = threeForms(Joi.object({ note: Joi.string() }), { note: '' });

    expect([byHand.valid, signals().valid(), ours.valid]).toEqual([false, false, true]);
  });

  it('only the hand-written validator keeps an error that an edit of another field has fixed', () => {
    const schema = Joi.object({ from: Joi.number(), to: Joi.number().min(Joi.ref('from')) });
    const { byHand, signals, ours } = threeForms(schema, { from: 5, to: 2 });
    const invalid = () => [byHand.get('to').invalid, hasError(signals.to), ours.get('to').invalid];
    expect(invalid()).toEqual([true, true, true]);

    byHand.patchValue({ from: 1 });
    signals.from().value.set(1);
    ours.patchValue({ from: 1 });

    expect(invalid()).toEqual([true, false, false]);
  });

  it("only the hand-written validator removes the error of Angular's own validator", () => {
    const schema = Joi.object({ code: Joi.string().alphanum() });
    const { byHand, ours } = threeForms(schema, { code: '' });
    const signals = signalFormWith((path) => minLength(path.code, 3), schema, { code: '!' });
    for (const group of [byHand, ours]) {
      group.get('code').addValidators(Validators.minLength(3));
      group.get('code').setValue('!');
    }

    expect(errorKeys(byHand)['code']).toBeUndefined();
    expect(byHand.get('code').hasError('joi')).toBeTrue();
    expect(signals.code().errors().length).toBe(2);
    expect(errorKeys(ours)['code'].sort()).toEqual(['minlength', 'string.alphanum']);
  });

  it('only the hand-written validator rejects a disabled required field', () => {
    const schema = Joi.object({ id: Joi.number().required(), name: Joi.string() });
    const value = { id: 7, name: 'Ada' };
    const { byHand, ours } = threeForms(schema, value);
    const signals = signalFormWith((path) => disabled(path.id), schema, value);
    byHand.get('id').disable();
    ours.get('id').disable();

    expect([byHand.valid, signals().valid(), ours.valid]).toEqual([false, true, true]);
  });

  it('only ngx-joi marks the key of every repeated row', () => {
    const schema = Joi.object({ rows: Joi.array().unique('code') });
    const rows = [{ code: 'a' }, { code: 'a' }, { code: 'a' }];
    const { byHand, signals, ours } = threeForms(schema, { rows });

    expect(byHand.get('rows').controls.map((row) => row.invalid)).toEqual([false, true, false]);
    expect([0, 1, 2].map((index) => hasError(signals.rows[index]))).toEqual([false, true, false]);
    expect(Object.keys(errorKeys(ours))).toEqual(['rows.1.code', 'rows.2.code']);
  });

  it('only ngx-joi puts the error of or() on the fields', () => {
    const text = Joi.string().empty('');
    const schema = Joi.object({ phone: text, email: text }).or('phone', 'email');
    const { byHand, signals, ours } = threeForms(schema, { phone: '', email: '' });

    expect([byHand.invalid, byHand.get('phone').invalid]).toEqual([true, false]);
    expect([hasError(signals), hasError(signals.phone)]).toEqual([true, false]);
    expect(Object.keys(errorKeys(ours))).toEqual(['phone', 'email']);
  });

  it('only ngx-joi calls an external() rule while another field is invalid', async () => {
    const rule = jasmine.createSpy('external').and.resolveTo(undefined);
    const schema = Joi.object({ name: Joi.string().external(rule), age: Joi.number().min(18) });
    const value = { name: 'Ada', age: 3 };

    expect(() => reactiveForm(handWritten, schema, value)).toThrowError(/validateAsync/);

    const signals = TestBed.runInInjectionContext((): any => signalForm(schema, value));
    signals().valid();
    TestBed.tick();
    await nextTask();
    expect(hasError(signals.age)).toBeTrue();
    expect(rule).not.toHaveBeenCalled();

    reactiveForm(withNgxJoi, schema, value);
    await nextTask();
    expect(rule).toHaveBeenCalledTimes(1);
  });

  it("only ngx-joi rewords Joi's message", () => {
    const schema = Joi.object({ unitPrice: Joi.number().min(1) });
    const { byHand, signals, ours } = threeForms(schema, { unitPrice: 0 });
    const joisMessage = '"unitPrice" must be greater than or equal to 1';

    expect(byHand.getError('joi', 'unitPrice')).toBe(joisMessage);
    expect(signals.unitPrice().errors()[0].message).toBe(joisMessage);
    expect(ours.getError('number.min', 'unitPrice').message).toBe('Unit price must be at least 1');
  });
});
