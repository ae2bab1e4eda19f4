import { FormControl, FormGroup } from '@angular/forms';
import Joi from 'joi';
import { joiInput, joiValidator, joiValue } from 'ngx-joi';
import { disabled, formOf } from '../testing/forms';

const text = Joi.string();

describe('joiInput', () => {
  it('returns a value that the same schema accepts on a server, even if it would reject joiValue', () => {
    const schema = Joi.object({
      name: text.trim().uppercase(),
      again: text.required().strip(),
      note: text.default(null),
      tags: Joi.array().items(Joi.number()).cast('set'),
    });
    const form = formOf(schema, { name: ' a ', again: 'x', note: '', tags: ['1'] });
    expect(joiInput(form)).toEqual({ name: ' a ', again: 'x', tags: ['1'] });
    expect([joiInput(form), joiValue(form)].map((each) => !!schema.validate(each).error)).toEqual([
      false,
      true,
    ]);
  });

  it('includes the values of disabled controls, unless the schema forbids them', () => {
    const schema = Joi.object({
      id: Joi.number(),
      a: text.when('undeclared', { is: 1, then: Joi.required() }),
      peer: text,
      section: Joi.object({ name: text }).forbidden(),
    }).without('a', 'peer');
    const form = formOf(schema, {
      id: disabled(7),
      a: 'x',
      peer: disabled('x'),
      section: disabled({ name: 'x' }),
      undeclared: disabled(1),
    });
    expect([form.status, joiInput(form)]).toEqual(['VALID', { id: 7, a: 'x' }]);
    form.get('a').setValue('');
    expect(form.get('a').hasError('any.required')).toBeTrue();
  });

  it('leaves out a disabled, empty group or array that is invalid and optional', () => {
    const address = Joi.object({ street: text.required(), main: Joi.boolean() });
    const schema = Joi.object({
      name: text,
      address,
      rows: Joi.array().min(1),
      either: Joi.object(),
      accepted: Joi.object({ note: text }),
    }).xor('name', 'either');
    const form = formOf(schema, {
      name: 'x',
      address: disabled({ street: '', main: false }),
      rows: disabled([]),
      either: disabled({ note: '' }),
      accepted: disabled({ note: '' }),
    });
    expect([form.status, joiInput(form)]).toEqual(['VALID', { name: 'x', accepted: {} }]);
    expect(schema.validate(joiInput(form)).error).toBeUndefined();

    const needed = Joi.object({ address: address.required(), used: address });
    const kept = formOf(needed, {
      address: disabled({ street: '' }),
      used: disabled({ main: true }),
    });
    expect(joiInput(kept)).toEqual({ address: {}, used: { main: true } });
  });

  it('returns the value of an invalid or disabled form, with blank rows kept', () => {
    const schema = Joi.object({ name: text.min(3), note: text, rows: Joi.array().items(text) });
    const form = formOf(schema, { name: 'x', note: '', rows: ['', 'a'] });
    const draft = { name: 'x', rows: ['', 'a'] };
    expect(joiInput(form)).toEqual(draft);
    form.disable({ emitEvent: false });
    expect(joiInput(form)).toEqual(draft);
    const neverEnabled = new FormGroup(
      { name: disabled('x'), note: disabled('') },
      joiValidator(schema),
    );
    expect([joiInput(neverEnabled), neverEnabled.status]).toEqual([{ name: 'x' }, 'DISABLED']);
  });

  it('returns the value after the schema has thrown', () => {
    const form = formOf(Joi.object({ a: Joi.alternatives(Joi.number(), Joi.link('#no')) }), {
      a: 1,
      b: '',
    });
    expect(() => form.get('a').setValue('x')).toThrow();
    expect(joiInput(form)).toEqual({ a: 'x' });
  });

  it('returns a copy, and includes an edit made with onlySelf', () => {
    const form = formOf(Joi.object({ rows: Joi.array(), list: Joi.array() }), {
      rows: [{ a: 1 }],
      list: new FormControl([1]),
    });
    (joiInput(form) as any).rows[0].a = 9;
    form.get('list').value.push(2);
    expect(joiInput(form)).toEqual({ rows: [{ a: 1 }], list: [1, 2] });
    form.get('rows.0.a').setValue(2, { onlySelf: true, emitEvent: false });
    expect(joiInput(form.get('rows'))).toEqual([{ a: 2 }]);
  });

  it("returns a nested control's part of the value, as joiValue does, with references resolved in the whole form", () => {
    const schema = Joi.object({
      first: Joi.object({ max: Joi.number() }),
      second: Joi.object({ n: Joi.number().max(Joi.ref('/first.max')), note: text }),
      third: text.required(),
    });
    const form = formOf(schema, { first: { max: '5' }, second: { n: '4', note: '' }, third: '' });
    const second = form.get('second');
    expect([joiInput(second), joiValue(second), joiValue(second.get('n')), joiValue(form)]).toEqual(
      [{ n: '4' }, { n: 4 }, 4, undefined],
    );
    form.get('first.max').setValue(3);
    expect(joiValue(second)).toBeUndefined();
  });

  it('throws a clear error for a control without joiValidator', () => {
    expect(() => joiInput(new FormControl())).toThrowError(
      /joiInput needs the control that carries/,
    );
  });
});
