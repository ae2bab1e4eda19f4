import { computed } from '@angular/core';
import { FormControl } from '@angular/forms';
import Joi from 'joi';
import { joiLimits, joiValidator } from 'ngx-joi';
import { formOf } from '../testing/forms';

const number = Joi.number();
const day = (text) => new Date(text);

describe('joiLimits', () => {
  const cases: [string, any, object][] = [
    ['min and max', number.min(1).max(9), { min: 1, max: 9 }],
    [
      'exclusive bounds of whole numbers',
      number.integer().greater(1).less(9.5),
      { min: 2, max: 9 },
    ],
    ['a sign with a precision', number.positive().precision(2).less(1.1), { min: 0.01, max: 1.09 }],
    ['no bound where there is no next value', number.positive().max(2), { max: 2 }],
    [
      'the tightest of several',
      number.port().min(80).integer().positive(),
      { min: 80, max: 65_535 },
    ],
    ['a length', Joi.string().length(4), { min: 4, max: 4 }],
    ['a list', Joi.array().min(1).max(3), { min: 1, max: 3 }],
    ['no warning', Joi.string().max(9).min(3).warn(), { max: 9 }],
    [
      'dates',
      Joi.date().min('2031-05-01').less('2031-06-01'),
      { min: day('2031-05-01'), max: day('2031-05-31T23:59:59.999Z') },
    ],
    ['references', number.min(Joi.ref('n')).max(Joi.x('{n * $times}')), { min: 2, max: 6 }],
    ['no reference to a blank', number.min(Joi.ref('blank')), {}],
    ['a date by reference', Joi.date().min(Joi.ref('from')), { min: day('2031-05-06') }],
    [
      'options, less blanks',
      Joi.valid('a', 0, false).allow('', null),
      { options: ['a', 0, false] },
    ],
    ['options by reference', Joi.valid(Joi.in('$sizes'), Joi.ref('n')), { options: ['S', 'M', 2] }],
    ['no option for a repeat of another field', Joi.valid(Joi.ref('n')).allow(''), {}],
    [
      "the options of a multi-select's items",
      Joi.array()
        .items(Joi.valid('a', Joi.in('$sizes')), Joi.valid(Joi.ref('...n'), 'a'))
        .max(2),
      { max: 2, options: ['a', 'S', 'M', 2] },
    ],
    ['no options where an item may be anything', Joi.array().items(Joi.valid('a'), number), {}],
    [
      'the options of a list that is chosen whole',
      Joi.array().items(Joi.valid('a')).valid('all'),
      { options: ['all'] },
    ],
    [
      'a list as one option, unless by in()',
      Joi.valid('x', Joi.ref('$sizes')),
      { options: ['x', ['S', 'M']] },
    ],
    [
      "a conditional's first outcome",
      Joi.alternatives().conditional('n', { is: 2, then: number.max(4), otherwise: number }),
      { max: 4 },
    ],
    ['no bound of one among alternatives', Joi.alternatives(number.max(4), Joi.string()), {}],
    ['no options for allow()', number.allow('n/a'), {}],
    ['a when branch', number.max(9).when('n', { is: 2, then: number.max(4) }), { max: 4 }],
    [
      'a conditional',
      Joi.alternatives().conditional('n', { is: 1, then: number, otherwise: Joi.valid('x') }),
      { options: ['x'] },
    ],
  ];
  for (const [kind, a, limits] of cases) {
    it(`returns ${kind}, also while the control is blank`, () => {
      const schema = Joi.object({ a, n: number, blank: number, from: Joi.date() });
      const context = { times: 3, sizes: ['S', 'M'] };
      for (const value of ['', 3]) {
        const form = formOf(
          schema,
          { a: value, n: '2', blank: '', from: '2031-05-06' },
          { context },
        );
        expect(joiLimits(form.get('a'))).toEqual(limits);
      }
    });
  }

  it("returns no limit if a reference's adjust function throws on a blank value", () => {
    const dayAfter = Joi.ref('from', { adjust: (from) => new Date(from.getTime() + 86_400_000) });
    const schema = Joi.object({ from: Joi.date(), to: Joi.date().min(dayAfter) });
    const form = formOf(schema, { from: '', to: '' });
    expect(joiLimits(form.get('to'))).toEqual({});
    form.get('from').setValue('2031-05-06');
    expect(joiLimits(form.get('to'))).toEqual({ min: day('2031-05-07') });
  });

  it("returns the current time for the limit 'now'", () => {
    const before = Date.now();
    expect(Number(joiLimits(formOf(Joi.date().min('now'), '')).min)).toBeGreaterThanOrEqual(before);
  });

  it('works in FormArray rows, through link(), and in an optional group that is still empty', () => {
    const size = Joi.valid('S', 'M').id('sizes');
    const schema = Joi.object({
      rows: Joi.array()
        .items(Joi.object({ size: Joi.link('#sizes') }))
        .max(5),
      extra: Joi.object({ size: Joi.valid('S', 'M') }).empty({}),
    }).shared(size);
    const form = formOf(schema, { rows: [{ size: '' }, { size: 'S' }], extra: { size: '' } });
    const sizes = { options: ['S', 'M'] };
    expect(
      ['rows', 'rows.0.size', 'rows.1.size', 'extra.size'].map((path) => joiLimits(form.get(path))),
    ).toEqual([{ max: 5 }, sizes, sizes, sizes]);
  });

  it('returns no limits for a control that the schema does not declare', () => {
    const form = formOf(Joi.object({ a: number.max(1) }).unknown(), { a: 1, b: 1 });
    expect(joiLimits(form.controls.b)).toEqual({});
  });

  it('returns the limits of the fitting alternatives() branch for a blank control', () => {
    const kind = (type, most) => Joi.object({ type: Joi.valid(type), n: number.max(most) });
    const form = formOf(Joi.alternatives(kind('a', 1), kind('b', 2)), { type: 'b', n: '' });
    expect(joiLimits(form.controls.n)).toEqual({ max: 2 });
  });

  it('updates a computed when the limits change, and otherwise returns the same object', () => {
    const schema = Joi.object({
      from: Joi.date(),
      to: Joi.date().min(Joi.ref('from')),
      note: Joi.any(),
    });
    const form = formOf(schema, { from: '2031-05-06', to: '', note: '' });
    let reads = 0;
    const limits = computed(() => (reads++, joiLimits(form.get('to'))));
    const first = limits();
    form.get('note').setValue('x');
    expect([limits() === first, joiLimits(form.get('to')) === first, reads]).toEqual([
      true,
      true,
      1,
    ]);
    form.get('from').setValue('2031-07-08', { emitEvent: false });
    expect(limits()).toEqual({ min: day('2031-07-08') });
  });

  it('returns no limits until joiValidator is added', () => {
    const control = new FormControl(1);
    const limits = computed(() => joiLimits(control));
    expect(limits()).toEqual({});
    control.setValidators(joiValidator(number.max(5)));
    control.updateValueAndValidity();
    expect(limits()).toEqual({ max: 5 });
  });
});
