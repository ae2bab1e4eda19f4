import Joi from 'joi';
import { formOf } from '../../testing/forms';

describe('an edit of one field in a form with many rows', () => {
  const text = Joi.string();

  /**
   * Counts how many values Joi validates after a keystroke in the first row. Joi creates one state
   * object for each value, so we count those.
   */
  function statesFor(row, value, count) {
    const form = formOf(Joi.object({ rows: Joi.array().items(row) }), {
      rows: Array(count).fill(value),
    });
    states.calls.reset();
    form.get('rows.0.a').setValue('y');
    expect(form.status).toBe('VALID');
    return states.calls.count();
  }

  let states: jasmine.Spy;
  beforeEach(() => {
    const { value: prototype } = Joi.custom((_, { state }) =>
      Object.getPrototypeOf(state),
    ).validate(1);
    states = spyOn(prototype, 'localize').and.callThrough();
  });
  const forEachFurtherRow = (row, value) =>
    (statesFor(row, value, 12) - statesFor(row, value, 2)) / 10;

  it('validates no unchanged row', () => {
    expect(forEachFurtherRow(Joi.object({ a: text, b: text }), { a: 'x', b: 'y' })).toBe(0);
  });

  it('validates no unchanged row, even if a blank that only a when() branch allows needs a second pass', () => {
    const row = Joi.object({ a: text, b: text.when('a', { is: 'x', then: Joi.allow('') }) });
    expect(forEachFurtherRow(row, { a: 'x', b: '' })).toBe(0);
  });

  it('revalidates only the key that has a custom() rule in each unchanged row', () => {
    const row = Joi.object({ a: text, b: text, c: text.custom((value) => value) });
    expect(forEachFurtherRow(row, { a: 'x', b: 'y', c: 'z' })).toBe(2);
  });
});
