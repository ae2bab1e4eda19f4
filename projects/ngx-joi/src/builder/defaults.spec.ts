import Joi from 'joi';
import { joiGroup, joiInput } from 'ngx-joi';
import { errorKeys, formOf } from '../testing/forms';

describe("a control that holds the schema's default", () => {
  const number = Joi.number();
  const onlyForA = (x) =>
    Joi.object({ t: Joi.string(), x: x.when('t', { is: 'a', otherwise: Joi.forbidden() }) });
  const kinds: Record<string, [Joi.Schema, unknown, unknown]> = {
    number: [number.default(1), 1, 2],
    box: [Joi.boolean().default(true), true, 'maybe'],
    date: [Joi.date().default(new Date(5)), new Date(5), new Date(6)],
    list: [Joi.array().items(number).default([1]), [1], [1, 2]],
    section: [Joi.object({ n: number.default(1), m: number }), { n: 1 }, { n: 2 }],
    "section's own default": [Joi.object({ n: number }).default({ n: 1 }), { n: 1 }, { n: 2 }],
  };
  for (const [kind, [x, start, other]] of Object.entries(kinds)) {
    it(`is left out without an error while when() forbids its key: a ${kind}`, () => {
      const form = joiGroup(onlyForA(x));
      expect([form.status, joiInput(form)]).toEqual(['VALID', {}]);
      form.patchValue({ t: 'a' });
      expect(joiInput(form)).toEqual({ t: 'a', x: start });
      form.patchValue({ t: 'b', x: other });
      expect(errorKeys(form)).toEqual({ x: ['any.unknown'] });
      form.patchValue({ x: start });
      expect([form.status, joiInput(form)]).toEqual(['VALID', { t: 'b' }]);
    });
  }

  it('is also left out without an error if it is forbidden inside a row, or by without()', () => {
    const form = joiGroup(Joi.object({ rows: Joi.array().items(onlyForA(number.default(1))) }));
    form.reset({ rows: [{ t: 'b', x: 1 }] });
    expect([form.status, joiInput(form)]).toEqual(['VALID', { rows: [{ t: 'b' }] }]);
    const peers = joiGroup(Joi.object({ a: number, n: number.default(1) }).without('a', 'n'));
    peers.patchValue({ a: 5 });
    expect(joiInput(peers)).toEqual({ a: 5 });
  });

  it("does not count as empty if the value comes from the value option or the app's own control", () => {
    const schema = onlyForA(number.default(1));
    for (const form of [joiGroup(schema, { value: { x: 2 } }), formOf(schema, { t: '', x: 1 })]) {
      expect(errorKeys(form)).toEqual({ x: ['any.unknown'] });
    }
  });
});
