import { FormControl } from '@angular/forms';
import Joi from 'joi';
import { joiValue, joiWarnings } from 'ngx-joi';
import { errorKeys, formOf, messages, nextTask } from '../../testing/forms';

/**
 * Returns a pattern that records each value that Joi tests with it. We cannot use `custom()` to
 * count validations, because that would turn off the caching under test.
 */
function countingPattern() {
  const pattern = /^[a-z]+$/;
  const tested: string[] = [];
  const counting = class extends RegExp {
    override test(value) {
      tested.push(value);
      return super.test(value);
    }
  };
  return { code: Joi.string().pattern(new counting(pattern)), tested };
}

describe('revalidation, which skips unchanged values,', () => {
  const rowsForm = (row, outer = (schema) => schema, options?) =>
    formOf(
      outer(Joi.object({ title: Joi.string(), max: Joi.number(), rows: Joi.array().items(row) })),
      { title: '', max: 9, rows: ['a', 'b', '!'].map((code) => ({ code, n: 5 })) },
      options,
    );

  const skippable = {
    'plain rows': (schema) => schema,
    "rows under the form's custom()": (schema) => schema.custom((value) => value),
    'rows under messages()': (schema) => schema.messages({ 'any.required': '{#label}?' }),
  };
  for (const [kind, outer] of Object.entries(skippable)) {
    it(`skips unchanged ${kind}, whether they are valid or invalid`, () => {
      const { code, tested } = countingPattern();
      const form = rowsForm(
        Joi.object({ code, n: Joi.number().when('code', { is: 'a', then: Joi.number().max(1) }) }),
        outer,
      );
      const { errors } = form.get('rows.2.code');
      tested.length = 0;
      form.get('title').setValue('x');
      form.get('rows.1.code').setValue('c');
      form.get('rows.1.n').setValue(6);
      expect(tested).toEqual(['c']);
      expect(form.get('rows.2.code').errors).toBe(errors);
      expect(errorKeys(form)).toEqual({
        'rows.0.n': ['number.max'],
        'rows.2.code': ['string.pattern.base'],
      });
    });
  }

  it('skips the other fields of a row when one of its fields refers to the edited control', () => {
    const { code, tested } = countingPattern();
    const form = rowsForm(Joi.object({ code, n: Joi.number().max(Joi.ref('/max')) }));
    tested.length = 0;
    form.get('max').setValue(1);
    expect([tested, errorKeys(form)['rows.0.n']]).toEqual([[], ['number.max']]);
  });

  const unannounced = {
    'a value set with onlySelf': [
      (row) => row.get('code').setValue('a', { onlySelf: true, emitEvent: false }),
      {},
    ],
    'a control disabled with onlySelf': [
      (row) => row.get('code').disable({ onlySelf: true, emitEvent: false }),
      {},
    ],
    'a row disabled with onlySelf': [
      (row) => row.disable({ onlySelf: true, emitEvent: false }),
      {},
    ],
    'rows reordered in place': [
      (row) => row.parent.controls.reverse(),
      { 'rows.0.code': ['string.pattern.base'] },
    ],
  };
  for (const [kind, [change, expected]] of Object.entries<any>(unannounced)) {
    it(`detects ${kind} when another field is edited`, () => {
      const form = rowsForm(Joi.object({ code: countingPattern().code, n: Joi.number() }));
      change(form.get('rows.2'));
      form.get('title').setValue('x');
      expect(errorKeys(form)).toEqual(expected);
      const paths = form.errors?.joi.map(({ path }) => path.join('.')) ?? [];
      expect(paths).toEqual(Object.keys(expected));
    });
  }

  it("detects a control added by registerControl at the form's next updateValueAndValidity", () => {
    const form = rowsForm(Joi.object({ code: Joi.any(), n: Joi.number() }));
    form.get('rows.0').registerControl('extra', new FormControl(1));
    form.updateValueAndValidity();
    expect(errorKeys(form)).toEqual({ 'rows.0.extra': ['object.unknown'] });
  });

  const lists = {
    'a required item that no row is': [Joi.array().items(Joi.number().required()), ['x', 'y']],
    'a required item that one row is': [Joi.array().items(Joi.number().required()), ['x', '1']],
    'a row that amounts to nothing': [Joi.array().items(Joi.number().empty(0)), [1, 0]],
    'the same in a sparse list': [Joi.array().items(Joi.number().empty(0)).sparse().max(1), [1, 0]],
    'a hole': [Joi.array().items(Joi.number()), [1, undefined]],
  };
  for (const [kind, [list, rows]] of Object.entries<any>(lists)) {
    it(`reports the same error paths as plain Joi for ${kind}, before and after an unrelated edit`, () => {
      const schema = Joi.object({ title: Joi.any(), rows: list });
      const form = formOf(schema, { title: 'a', rows }, { blanks: 'keep' });
      form.get('rows').controls.forEach((row, i) => row.setValue(rows[i]));
      const paths = (issues) => issues.map(({ path }) => path.join('.')).sort();
      const expected = paths(schema.validate({ rows }, { abortEarly: false }).error!.details);
      expect(paths(form.errors.joi)).toEqual(expected);
      form.get('title').setValue('b');
      expect(paths(form.errors.joi)).toEqual(expected);
    });
  }

  it('keeps the warnings of skipped rows', () => {
    const form = rowsForm(Joi.object({ code: Joi.any(), n: Joi.number().max(1).warn() }));
    form.get('title').setValue('x');
    expect(joiWarnings(form, { deep: true }).length).toBe(3);
  });

  describe('does not skip', () => {
    let limit;
    beforeEach(() => (limit = 9));
    const overLimit = (value, helpers) => (value > limit ? helpers.error('any.invalid') : value);
    const extension = (type) =>
      Joi.extend({
        type,
        base: Joi.number(),
        validate: (value, { error }) =>
          value > limit ? { value, errors: error('any.invalid') } : undefined,
      })[type]();
    const cases = {
      'a reference to an ancestor': () => Joi.number().max(Joi.ref('....max')),
      'a reference to the root': () => Joi.number().max(Joi.ref('/max')),
      'a reference to the context': () => Joi.number().max(Joi.ref('$limit')),
      'a reference in a condition': () =>
        Joi.number().when('/max', { is: 1, then: Joi.forbidden() }),
      'a reference in invalid()': () => Joi.number().invalid(Joi.x('{[/max] + 4}')),
      'a reference with adjust': () => Joi.number().max(Joi.ref('code', { adjust: () => limit })),
      'an expression with functions': () =>
        Joi.number().max(Joi.x('{f()}', { functions: { f: () => limit } } as any)),
      'custom()': () => Joi.number().custom(overLimit),
      'custom() in a condition': () =>
        Joi.number().when(Joi.number().custom(overLimit), { otherwise: Joi.forbidden() }),
      'an extension': () => extension('amount'),
      'an extension that replaces a type': () => extension('number'),
    };
    for (const [kind, n] of Object.entries(cases)) {
      it(kind, () => {
        const form = rowsForm(Joi.object({ code: Joi.any(), n: n() }), undefined, {
          context: () => ({ limit }),
        });
        expect(errorKeys(form)).toEqual({});
        limit = 1;
        form.get('max').setValue(1);
        expect(Object.keys(errorKeys(form))).toEqual(['rows.0.n', 'rows.1.n', 'rows.2.n']);
      });
    }

    it("a date whose limit is 'now'", async () => {
      const form = formOf(Joi.array().items(Joi.date().max('now')), [new Date(Date.now() + 150)]);
      expect(form.valid).toBeFalse();
      await nextTask(170);
      form.updateValueAndValidity();
      expect(form.valid).toBeTrue();
    });

    it('an array, Date or object that was mutated in place', () => {
      const [list, date, map] = [['a'], new Date(5), new Map()];
      const schema = Joi.object({
        list: Joi.array().max(1),
        date: Joi.date().max(9),
        map: Joi.object().max(0),
      });
      const form = formOf(schema, { list: new FormControl(list), date, map });
      list.push('b');
      date.setTime(10);
      Object.assign(map, { key: 1 });
      form.updateValueAndValidity();
      expect(Object.keys(errorKeys(form))).toEqual(['list', 'date', 'map']);
    });

    it('rows whose ancestor gets different prefs() from when()', () => {
      const outer = (schema) =>
        schema.when('.max', { is: 1, then: Joi.object().prefs({ presence: 'required' }) });
      const form = rowsForm(Joi.object({ code: Joi.any(), n: Joi.any(), note: Joi.any() }), outer);
      form.get('max').setValue(1);
      expect(errorKeys(form)['rows.0']).toEqual(['any.required']);
    });

    it('rows whose inherited messages refer to other fields', () => {
      const form = rowsForm(Joi.object({ code: Joi.any(), n: Joi.number().max(1) }), (schema) =>
        schema.messages({ 'number.max': 'See {[/max]}' }),
      );
      form.get('max').setValue(2);
      expect(messages(form)['rows.0.n']).toEqual(['See 2']);
    });

    it('a key with strip() that a later key refers to', () => {
      const form = formOf(
        Joi.object({ a: Joi.number().strip(), b: Joi.number().max(Joi.ref('a')) }),
        { a: 3, b: 1 },
      );
      form.get('b').setValue(4);
      expect(errorKeys(form)).toEqual({ b: ['number.max'] });
    });
  });

  it('gives the right joiValue if a custom() rule mutates its argument', () => {
    const double = (rows) => rows.map((row) => Object.assign(row, { n: row.n * 2 }));
    const schema = Joi.array()
      .items(Joi.object({ n: Joi.number() }))
      .custom(double)
      .has(Joi.object({ n: 2 }));
    const form = formOf(schema, [{ n: 1 }, { n: 5 }]);
    form.get('1.n').setValue(6);
    expect(joiValue(form)).toEqual([{ n: 2 }, { n: 12 }]);
  });

  describe('while Angular renders a form', () => {
    function rendering() {
      const state = { runs: 0, isBad: false };
      const schema = Joi.array()
        .items(Joi.object({ n: Joi.number().max(500) }))
        .custom((rows, { error }) => (state.runs++, state.isBad ? error('any.invalid') : rows));
      const form = formOf(
        schema,
        Array.from({ length: 100 }, (_, n) => ({ n })),
      );
      for (const row of form.controls) row.get('n').updateValueAndValidity({ emitEvent: false });
      return { form, state };
    }

    it('does not run the schema for every control that is bound, but runs it in a microtask afterwards', async () => {
      const { form, state } = rendering();
      expect(state.runs).toBeLessThan(30);
      state.isBad = true;
      await Promise.resolve();
      expect(form.hasError('any.invalid')).toBeTrue();
    });

    it('still validates an edit at once', () => {
      const { form } = rendering();
      form.get('3.n').setValue(501, { emitEvent: false });
      expect(errorKeys(form)).toEqual({ '3.n': ['number.max'] });
    });

    const updates = {
      'an update that emits': (form) => form.get('3.n').updateValueAndValidity(),
      'updateValueAndValidity() on the form': (form) =>
        form.updateValueAndValidity({ emitEvent: false }),
    };
    for (const [kind, update] of Object.entries(updates)) {
      it(`still runs the schema at once for ${kind}`, () => {
        const { form, state } = rendering();
        state.isBad = true;
        update(form);
        expect(form.hasError('any.invalid')).toBeTrue();
      });
    }
  });
});
