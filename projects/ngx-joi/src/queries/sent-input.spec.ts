import Joi from 'joi';
import { joiGroup, joiInput, joiValue } from 'ngx-joi';
import { disabled, errorKeys, formOf } from '../testing/forms';

const text = Joi.string();
const vat = text.pattern(/^[A-Z]{2}\d+$/);

function expectAcceptedInput(schema, form, expected) {
  expect([form.status, joiInput(form)]).toEqual(['VALID', expected]);
  expect(schema.validate(joiInput(form)).error).toBeUndefined();
}

describe("joiInput, when a disabled control's value is invalid,", () => {
  const company = Joi.object({ name: text.required(), vat });
  const order = Joi.object({
    payment: text,
    company: company.when('payment', { is: 'invoice', then: Joi.required() }),
  });

  it('leaves out an optional group, while joiValue keeps it', () => {
    const form = formOf(order, { payment: 'card', company: disabled({ name: '', vat: 'zz' }) });
    expectAcceptedInput(order, form, { payment: 'card' });
    expect(joiValue(form)).toEqual({ payment: 'card', company: { vat: 'zz' } });
  });

  it('leaves out an optional field, also inside a required group that is disabled', () => {
    const schema = Joi.object({ name: text, vat, company: company.required() });
    const form = formOf(schema, {
      name: 'x',
      vat: disabled('zz'),
      company: disabled({ name: 'Acme', vat: 'zz' }),
    });
    expectAcceptedInput(schema, form, { name: 'x', company: { name: 'Acme' } });
  });

  it('leaves out a group that breaks and(), and an array that is too short', () => {
    const schema = Joi.object({
      name: text,
      place: Joi.object({ zip: text, city: text }).and('zip', 'city'),
      tags: Joi.array().min(2),
    });
    const place = disabled({ zip: '1', city: '' });
    const form = formOf(schema, { name: 'x', place, tags: disabled(['a']) });
    expectAcceptedInput(schema, form, { name: 'x' });
  });

  it('leaves out a row, unless the array would be too short without it', () => {
    const rows = () => ['DE1', disabled('zz'), 'AT2'];
    const schema = Joi.array().items(vat);
    expectAcceptedInput(schema, formOf(schema, rows()), ['DE1', 'AT2']);
    expect(joiInput(formOf(schema.min(3), rows()))).toEqual(['DE1', 'zz', 'AT2']);
  });

  it('keeps the value if required(), with() or and() needs the key', () => {
    const keys = { name: text, vat };
    const schemas = [
      Joi.object({ ...keys, vat: vat.required() }),
      Joi.object(keys).with('name', 'vat'),
      Joi.object(keys).and('name', 'vat'),
    ];
    for (const schema of schemas) {
      const form = formOf(schema, { name: 'x', vat: disabled('zz') });
      expect(joiInput(form)).toEqual({ name: 'x', vat: 'zz' });
    }
  });

  it('leaves out only the forbidden key of a disabled group that is otherwise valid', () => {
    const schema = Joi.object({ name: text, terms: { days: Joi.number(), rate: Joi.forbidden() } });
    const form = formOf(schema, { name: 'x', terms: disabled({ days: 30, rate: 5 }) });
    expectAcceptedInput(schema, form, { name: 'x', terms: { days: 30 } });
  });

  it('keeps the value if it was loaded, but leaves it out once it is edited', () => {
    const record = { payment: 'card', company: { name: 'Acme', vat: 'old format' } };
    const form = joiGroup(order);
    form.load(record);
    form.controls.company.disable();
    expect(joiInput(form)).toEqual(record);

    form.controls.company.patchValue({ vat: 'zz' });
    expectAcceptedInput(order, form, { payment: 'card' });
    expect(form.changes()).toBeUndefined();
  });
});

describe('a key that Joi fills with its default, and that without() forbids', () => {
  const defaults = { number: Joi.number().default(3), boolean: Joi.boolean().default(false) };
  for (const [type, retries] of Object.entries(defaults)) {
    it(`makes the form invalid, as plain Joi rejects the input too: a ${type}`, () => {
      const schema = Joi.object({ token: text, retries }).without('token', 'retries');
      for (const form of [joiGroup(schema), formOf(schema, { token: '', retries: null })]) {
        form.patchValue({ token: 'abc' });
        expect(schema.validate(joiInput(form)).error?.details[0].type).toBe('object.without');
        expect(errorKeys(form)).toEqual({ retries: ['object.without'] });
      }
    });
  }
});
