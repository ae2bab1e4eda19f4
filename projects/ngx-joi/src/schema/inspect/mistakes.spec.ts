import { TestBed } from '@angular/core/testing';
import { Component } from '@angular/core';
import { FormControl } from '@angular/forms';
import { provideRouter } from '@angular/router';
import { RouterTestingHarness } from '@angular/router/testing';
import Joi from 'joi';
import { disabled, formOf, nextTask } from '../../testing/forms';

const text = Joi.string();

describe('the development-mode check of a form against its schema', () => {
  let warnings: string[];
  beforeEach(async () => {
    await nextTask();
    warnings = [];
    spyOn(console, 'warn').and.callFake((warning) => warnings.push(warning));
  });

  it('does not warn of a missing control that a routed component adds in ngOnInit', async () => {
    const schema = Joi.object({ a: text, late: text.required(), never: text.required() });
    const component = Component({ template: '' })(
      class {
        form = formOf(schema, { a: '' });
        ngOnInit() {
          this.form.addControl('late', new FormControl(''));
        }
      },
    );
    TestBed.configureTestingModule({ providers: [provideRouter([{ path: '', component }])] });
    const harness = await RouterTestingHarness.create('/');
    await harness.fixture.whenStable();
    expect(warnings).toEqual([jasmine.stringMatching('requires "never"')]);
  });

  const warningsOf = async (schema, value, options?) => {
    const form = formOf(schema, value, options);
    form.reset(form.getRawValue());
    await nextTask();
    return warnings;
  };

  const rows = (row) => Joi.object({ rows: Joi.array().items(row) });
  const mistakes: [string, any, any, RegExp][] = [
    [
      'a lost reference in an expression',
      Joi.object({ price: Joi.number(), total: Joi.number().max(Joi.x('{pirce * 2}')) }),
      { price: 1, total: '' },
      /"total" refers to "pirce".*Did you mean "price"/,
    ],
    [
      'a control that the schema lacks',
      Joi.object({ email: text }),
      { emial: '' },
      /"emial" is not in the schema.*Did you mean "email"\?.*Declare it/,
    ],
    [
      'the same in every row',
      rows(Joi.object({ unitPrice: text })),
      { rows: [{ unit_price: 1 }, { unit_price: '' }] },
      /"rows\.\*\.unit_price".*"unitPrice"/,
    ],
    [
      'one with no name near it',
      Joi.object({ id: text }),
      { x: 1 },
      /"x" is not in the schema, which refuses it once it is filled in\. Declare/,
    ],
    [
      'a required key without a control',
      Joi.object({ g: Joi.object({ name: text.required() }).unknown() }),
      { g: { nmae: '' } },
      /requires "g\.name", which has no control\. Did you mean "nmae"\?.*fork/,
    ],
    [
      'an undeclared key in a value',
      Joi.object({ account: Joi.object({ id: text }) }),
      { account: new FormControl({ id: 'a', name: 'x' }) },
      /"account\.name".*unknown\(\)/,
    ],
    [
      'a reference to nothing',
      Joi.object({ password: text, again: Joi.ref('pasword') }),
      { password: '', again: '' },
      /"again" refers to "pasword".*Did you mean "password"\?/,
    ],
    [
      'a condition on nothing, a level down',
      Joi.object({ g: Joi.object({ kind: text }), a: text.when('g.knid', { is: 1, then: text }) }),
      { g: { kind: '' }, a: '' },
      /"g\.knid".*"kind"/,
    ],
    [
      'a reference to the wrong level',
      rows(Joi.object({ n: Joi.number().max(Joi.ref('max')) })).keys({ max: Joi.number() }),
      { max: 1, rows: [{ n: '' }] },
      /"rows\.\*\.max".*for the root/,
    ],
    [
      'a peer that is nowhere',
      Joi.object({ phone: text, email: text }).or('phone', 'emial'),
      { phone: '', email: '' },
      /refers to "emial"/,
    ],
  ];
  for (const [kind, schema, value, expected] of mistakes) {
    it(`warns once of ${kind}`, async () => {
      expect(await warningsOf(schema, value)).toEqual([jasmine.stringMatching(expected)]);
    });
  }

  const a = Joi.object({ a: text });
  const withB = Joi.object({ b: text });
  const correct: [string, any, any, any?][] = [
    [
      'a key that is stripped as unknown',
      a,
      { a: '', b: '' },
      { prefs: { stripUnknown: { objects: true } } },
    ],
    ['a key that is renamed', a.rename('b', 'a'), { a: '', b: '' }],
    ['a key that a pattern renames', a.rename(/^b$/, 'a'), { a: '', b: '' }],
    ['a key of another when branch', a.when('.a', { is: 'x', then: withB }), { a: '', b: '' }],
    [
      "a key of a parent's when branch",
      Joi.object({ g: a }).when('.g.a', { is: 'x', then: Joi.object({ g: withB }) }),
      { g: { a: '', b: '' } },
    ],
    ['a key of another alternative', Joi.alternatives(a, withB), { a: 'x', b: '' }],
    ['a renamed key', withB.rename('old', 'b'), { old: '' }],
    ['a disabled control', a, { a: '', id: disabled(1) }],
    ['unknown keys that are allowed', a, { a: '', b: 1 }, { prefs: { allowUnknown: true } }],
    ['unknown keys that are stripped', a.prefs({ stripUnknown: true }), { a: '', b: 1 }],
    ['keys that match a pattern', a.pattern(/^x/, text), { a: '', x1: '' }],
    [
      'a reference to a key without a control',
      Joi.object({ a: text.invalid(Joi.ref('b')), b: text }),
      { a: '' },
    ],
    [
      'references to the context, a length and into a value',
      Joi.object({
        rows: Joi.array(),
        user: Joi.any(),
        n: Joi.number()
          .min(Joi.ref('$min'))
          .max(Joi.ref('rows.length'))
          .invalid(Joi.ref('user.id')),
      }),
      { rows: [], user: null, n: '' },
    ],
    [
      'a required key of a branch that is not taken',
      Joi.alternatives(Joi.object({ b: text.required() }), a),
      { a: 'x' },
    ],
  ];
  for (const [kind, schema, value, options] of correct) {
    it(`does not warn of ${kind}`, async () => {
      expect(await warningsOf(schema, value, options)).toEqual([]);
    });
  }

  it('does not warn of a control that is added right after the form is made', async () => {
    formOf(a.keys({ b: text.required() }), { a: '' }).addControl('b', new FormControl(''));
    await nextTask();
    expect(warnings).toEqual([]);
  });

  it('logs no warning in production mode', async () => {
    const flag = (globalThis as any).ngDevMode;
    const form = formOf(a, { a: '' });
    const control = new FormControl('x');
    Object.assign(globalThis, { ngDevMode: false });
    form.addControl('b', control);
    Object.assign(globalThis, { ngDevMode: flag });
    expect([control.invalid, warnings]).toEqual([true, []]);
  });
});
