import Joi from 'joi';
import { joiInput, joiValue } from 'ngx-joi';
import { errorKeys, formOf, messages } from '../../testing/forms';

const [text, number] = [Joi.string(), Joi.number()];
const list = Joi.array();

describe('an array or group whose schema cannot be validated one child at a time', () => {
  const cases: Record<string, [Joi.Schema, unknown, object?]> = {
    'ordered() before items()': [list.ordered(text).items(number), ['a', '1', '2']],
    'rows that are stripped as unknown': [
      list.items(number),
      [1, 'a', 2],
      { stripUnknown: { arrays: true } },
    ],
    'a forbidden item that no row is': [list.items(number.forbidden()), ['a', 'b']],
    'a pattern() that a declared key matches too': [
      Joi.object({ a: number }).pattern(/./, Joi.any(), { matches: list.min(2) }),
      { a: 1 },
    ],
    'a rename() between declared keys': [
      Joi.object({ a: text, b: text }).rename('a', 'b'),
      { a: 'x' },
    ],
    'a cast to a Set': [list.items(number).cast('set'), ['1', 2]],
    'a cast to a Map': [Joi.object({ a: number }).cast('map'), { a: '1' }],
    'a key that every object inherits': [Joi.object({ valueOf: number }), { valueOf: '1' }],
  };
  for (const [kind, [part, value, prefs]] of Object.entries(cases)) {
    it(`has the same joiValue as plain Joi's output under ${kind}`, () => {
      const schema = Joi.object({ part, other: text });
      const form = formOf(schema, { part: value, other: 'a' }, { prefs });
      const first = joiValue<any>(form)?.part;
      // Mutate the first output. That must not affect the next output.
      first?.clear?.();
      form.controls.other.setValue('b');
      const { value: output, error } = schema.validate(form.getRawValue(), prefs);
      expect(joiValue(form)).toEqual(error ? undefined : output);
      if (first) expect(first.constructor).toBe(output.part.constructor);
    });
  }
});

describe('an unchanged row that revalidation could skip', () => {
  it("shows its new index after a move, if the schema's message contains the index", () => {
    const schema = list.items(number.min(5).message('Row {#key} is too small'));
    const form = formOf(schema, [7, 1]);
    form.removeAt(0);
    expect(messages(form)).toEqual({ 0: [schema.validate([1]).error?.message] });
  });
});

describe('a blank field is valid, and is not treated as a confirmation field, if its valid() takes', () => {
  const blanks = {
    'one of several values': Joi.valid(Joi.ref('a'), 'other'),
    'a choice from a list': Joi.valid(Joi.in('list')),
    'a value of the context': Joi.valid(Joi.ref('$a')),
  };
  for (const [kind, b] of Object.entries(blanks)) {
    it(kind, () => {
      const value = { a: 'x', list: ['x'] };
      const form = formOf(
        Joi.object({ a: text, list, b }),
        { ...value, b: '' },
        { context: value },
      );
      expect([errorKeys(form), joiInput(form)]).toEqual([{}, value]);
    });
  }
});
