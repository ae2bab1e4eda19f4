import { FormControl } from '@angular/forms';
import Joi from 'joi';
import { joiInput, joiValue } from 'ngx-joi';
import { errorKeys, formOf } from '../../testing/forms';

const text = Joi.string();
const id = Joi.number();
const holding = (schema, value, options?) =>
  formOf(Joi.object({ a: schema }), { a: new FormControl(value) }, options);

describe("a blank ('' or null) inside the object value of one FormControl", () => {
  const value = { id: 1, parentId: null, note: '' };
  const accepting: Record<string, [Joi.Schema, object, object?]> = {
    'unknown()': [Joi.object({ id }).unknown(), value],
    allowUnknown: [Joi.object({ id }), value, { allowUnknown: true }],
    stripUnknown: [Joi.object({ id }), value, { stripUnknown: true }],
    'any()': [Joi.object({ id, parentId: Joi.any().required(), note: Joi.any() }), value],
    'pattern()': [Joi.object().pattern(/./, Joi.any()), value],
    alternatives: [Joi.object().pattern(/./, Joi.alternatives(id, Joi.any())), value],
    'empty()': [Joi.object({ note: text.trim().empty('') }), { note: ' ' }],
    'a peer rule': [Joi.object().or('parentId', 'other'), value],
    'a list of objects': [
      Joi.array().items(Joi.object({ of: Joi.object({ id }).unknown() })),
      [{ of: value }],
    ],
  };
  for (const [kind, [schema, a, prefs]] of Object.entries(accepting)) {
    it(`is kept if ${kind} accepts it`, () => {
      for (const blanks of ['absent', 'null']) {
        const form = holding(schema, a, { prefs, blanks });
        const output = Joi.attempt({ a }, Joi.object({ a: schema }), prefs);
        expect([joiInput(form), joiValue(form)]).toEqual([{ a }, output]);
      }
    });
  }

  it('is left out if the schema rejects it, while other blanks are kept', () => {
    const open = Joi.object({ id }).unknown();
    for (const schema of [
      open.keys({ note: text }),
      open.xor('id', 'note'),
      open.nand('note', 'id'),
      open.with('note', 'author'),
      open.and('note', 'author'),
      open.without('note', 'id'),
    ]) {
      const form = holding(schema, value);
      expect([form.status, joiInput(form)]).toEqual(['VALID', { a: { id: 1, parentId: null } }]);
    }
  });

  it("is left out if the object's max() or custom() would reject it", () => {
    const open = Joi.object({ id }).unknown();
    const noNulls = (object, { error }) =>
      Object.values(object).includes(null) ? error('any.invalid') : object;
    for (const schema of [open.max(1), open.custom(noNulls)]) {
      expect(joiValue(holding(schema, value))).toEqual({ a: { id: 1 } });
    }
  });

  it('is invalid as the confirmation of a filled-in key, while an absent key is valid', () => {
    const schema = Joi.object({ password: text, again: Joi.ref('password') });
    expect(errorKeys(holding(schema, { password: 'x', again: '' }))).toEqual({ a: ['any.only'] });
    expect(joiValue(holding(schema, { password: 'x' }))).toEqual({ a: { password: 'x' } });
  });
});
