import { FormArray, FormControl, FormGroup } from '@angular/forms';
import Joi from 'joi';
import { joiInput, joiValidator } from 'ngx-joi';
import { errorKeys, formOf } from '../testing/forms';

const short = Joi.string().max(2);
/** Where plain Joi finds errors in a form's raw value. */
const byJoi = (schema, form) =>
  Object.fromEntries(
    schema
      .validate(form.getRawValue(), { abortEarly: false })
      .error?.details.map(({ path, type }) => [path.join('.'), [type]]) ?? [],
  );

describe("reading a form's controls", () => {
  it('puts errors on the right controls in a large group, also after removeControl', () => {
    const keys = [...'abcdefghijklmnopqrst'];
    const schema = Joi.object(Object.fromEntries(keys.toReversed().map((key) => [key, short])));
    const form = formOf(
      schema,
      Object.fromEntries(keys.map((key, i) => [key, i % 3 ? key : 'long'])),
    );
    expect(errorKeys(form)).toEqual(byJoi(schema, form));
    form.removeControl('b');
    form.setControl('t', new FormControl('long'));
    expect(errorKeys(form)).toEqual(byJoi(schema, form));
  });

  it('validates a control under its new key when the key changes within one update', () => {
    const schema = Joi.object({ a: Joi.string(), b: short });
    const form = formOf(schema, { a: 'long' });
    form.controls = { b: form.controls.a };
    form.updateValueAndValidity();
    expect([joiInput(form), errorKeys(form)]).toEqual([{ b: 'long' }, byJoi(schema, form)]);
  });

  it('repeats the value of a control that is in a FormArray twice', () => {
    const row = new FormControl('a');
    const list = new FormArray([row, row], joiValidator(Joi.array().items(short)));
    list.insert(1, new FormControl('b'));
    list.removeAt(0);
    list.push(row);
    row.setValue('c');
    expect(joiInput(list)).toEqual(['b', 'c', 'c']);
  });

  it('validates a control again after it has moved to another form and back', () => {
    const schema = Joi.object({ a: short });
    const form = formOf(schema, { a: 'ok' });
    const { a } = form.controls;
    new FormGroup({ a });
    a.setValue('long');
    a.setParent(form);
    form.updateValueAndValidity();
    expect(errorKeys(form)).toEqual(byJoi(schema, form));
  });

  it('accepts a value whose getter throws, as long as the schema does not read that property', () => {
    const a = new FormControl({
      get broken() {
        throw new Error('Not now');
      },
    });
    const form = formOf(Joi.object({ a: Joi.any(), b: short }), { a, b: 'long' });
    expect(errorKeys(form)).toEqual({ b: ['string.max'] });
  });

  it('gives a form that is nested too deeply a joi.depth error, even under Joi.any()', () => {
    let value: object = { leaf: 1 };
    for (let i = 0; i < 421; i++) value = { inner: value };
    expect(formOf(Joi.any(), value).hasError('joi.depth')).toBeTrue();
  });
});
