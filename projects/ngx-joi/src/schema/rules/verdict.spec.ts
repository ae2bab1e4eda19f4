import { FormBuilder, FormControl } from '@angular/forms';
import Joi from 'joi';
import {
  joiErrors,
  joiInput,
  joiRequired,
  joiSubmit,
  joiValidator,
  joiValue,
  setServerErrors,
} from 'ngx-joi';
import { deferredRule, disabled, errorKeys, formOf, messages, nextTask } from '../../testing/forms';

const text = Joi.string();
const number = Joi.number();

describe('in rare cases, a form with joiValidator', () => {
  const notIn =
    (names) =>
    async (value, { error }) =>
      names.includes(value) ? error('any.invalid') : value;

  it('becomes invalid when when() switches between two external() rules made by the same factory', async () => {
    const name = text.when('kind', {
      is: 'person',
      then: text.external(notIn(['bob'])),
      otherwise: text.external(notIn(['acme'])),
    });
    for (const schema of [
      Joi.object({ kind: text, name }),
      () => Joi.object({ kind: text, name }),
    ]) {
      const form = formOf(schema, { kind: 'person', name: 'acme' });
      await nextTask();
      expect(form.status).toBe('VALID');
      form.get('kind').setValue('company');
      await nextTask();
      expect(errorKeys(form)).toEqual({ name: ['any.invalid'] });
    }
  });

  it('becomes invalid when a schema function rebuilds its external() rule from a variable that has changed', async () => {
    let names = ['bob'];
    const schema = () => Joi.object({ name: text.external(notIn(names)) });
    const [asked, submitted] = [1, 2].map(() => formOf(schema, { name: 'acme' }));
    await nextTask();
    names = ['acme'];
    asked.updateValueAndValidity();
    expect([await joiSubmit(submitted, fail), asked.status]).toEqual([false, 'INVALID']);
  });

  const readers = {
    spreads: (parent) => ({ ...parent }).b,
    'lists the keys of': (parent) => Object.keys(parent).includes('b'),
    'looks for a key in': (parent) => 'b' in parent,
    stringifies: (parent) => JSON.stringify(parent).includes('"b"'),
  };
  for (const [way, read] of Object.entries(readers)) {
    it(`reruns an external() rule that ${way} its parent when a blank sibling is filled in`, async () => {
      const a = text.external(async (value, { state, error }) =>
        read(state.ancestors[0]) ? error('any.invalid') : value,
      );
      const form = formOf(Joi.object({ a, b: text }), { a: 'x', b: '' });
      await nextTask();
      form.get('b').setValue('y');
      await nextTask();
      expect(errorKeys(form)).toEqual({ a: ['any.invalid'] });
    });
  }

  it('reruns an external() rule that reads the other rows when one of those rows changes', async () => {
    const row = text.external(async (value, { state, error }) =>
      state.ancestors[0].filter((other) => other === value).length > 1
        ? error('any.invalid')
        : value,
    );
    const form = formOf(Joi.array().items(row), ['a', 'b']);
    await nextTask();
    form.at(1).setValue('a');
    await nextTask();
    expect(Object.keys(errorKeys(form))).toEqual(['0', '1']);
  });

  it('updates joiValue when when() changes the conversion of a value that has an external() rule', async () => {
    const weight = number
      .when('unit', { is: 'kg', then: number.custom((value) => value * 1000) })
      .external(async (value) => value);
    const form = formOf(Joi.object({ unit: text, weight }), { unit: 'g', weight: 2 });
    await nextTask();
    form.get('unit').setValue('kg');
    await nextTask();
    expect(joiValue(form)).toEqual({ unit: 'kg', weight: 2000 });
  });

  it('gets the error of an external() rule on a default, or on rows that custom() has changed or reordered', async () => {
    const small = number.external(async (n, { error }) => (n > 5 ? error('any.invalid') : n));
    const rows = Joi.array().items(small);
    const forms = [
      formOf(Joi.object({ a: small.default(9) }), { a: '' }),
      formOf(
        rows.custom((list) => list.map((n) => n * 2)),
        [2, 4],
      ),
      formOf(
        rows.custom((list) => list.sort()),
        [9, 1],
      ),
    ];
    await nextTask();
    expect(forms.map((form) => Object.keys(errorKeys(form)))).toEqual([['a'], ['1'], ['0']]);
  });

  it('includes in joiValue, but not in joiInput, what an external() rule has mutated in its argument', async () => {
    const g = Joi.object({ a: text }).external(async (value) => void (value.b = 1));
    const form = formOf(Joi.object({ g }), { g: { a: 'x' } });
    await nextTask();
    expect([joiValue(form), joiInput(form)]).toEqual([{ g: { a: 'x', b: 1 } }, { g: { a: 'x' } }]);
  });

  it("keeps a control's array unchanged when a custom() rule mutates its argument", () => {
    const form = formOf(
      Joi.array().custom((list) => (list.pop(), list)),
      new FormControl([1, 2]),
    );
    expect([joiValue(form), form.value]).toEqual([[1], [1, 2]]);
  });

  it('calls an external() rule once per value, although custom() creates a new instance in each run', async () => {
    const rule = deferredRule();
    const url = text.custom((value) => new URL(value)).external(rule);
    const form = formOf(Joi.object({ url, other: text }), { url: 'http://a.test', other: '' });
    form.get('other').setValue('x');
    form.get('url').setValue('http://b.test');
    expect(rule.values().map(({ host }) => host)).toEqual(['a.test', 'b.test']);
  });

  const later = (date) => (date.setDate(date.getDate() + 1), date);
  const range = Joi.object({ from: Joi.date(), to: Joi.date(), note: text });
  const changers = {
    "an object's custom()": range.custom((v, { error }) =>
      later(v.from) < v.to ? error('any.invalid') : v,
    ),
    adjust: range.keys({ to: Joi.date().max(Joi.ref('from', { adjust: later })) }),
    "a sibling's custom()": range.keys({
      to: Joi.date().custom((to, { state, error }) =>
        later(state.ancestors[0].from) < to ? error('any.invalid') : to,
      ),
    }),
  };
  for (const [kind, schema] of Object.entries(changers)) {
    it(`stays invalid and keeps its value when ${kind} mutates a Date, whether converted or held by the control`, () => {
      for (const from of ['2031-05-01', new Date('2031-05-01')]) {
        const form = formOf(schema, { from, to: '2031-05-04', note: '' });
        for (const note of 'abcd') form.get('note').setValue(note);
        expect([form.status, new Date(form.value.from)]).toEqual([
          'INVALID',
          new Date('2031-05-01'),
        ]);
      }
    });
  }

  it("passes the app's own objects to a custom() rule without copying them", () => {
    const user = { id: 1 };
    const schema = Joi.object({ user: Joi.any(), picked: number.custom(() => user) }).custom(
      (value, { error }) =>
        value.user === user && value.picked === user ? value : error('any.invalid'),
    );
    expect(joiValue<any>(formOf(schema, { user: new FormControl(user), picked: 1 })).user).toBe(
      user,
    );
  });

  it("is invalid under abortEarly even if Joi's first error is ignored, such as that of a disabled control", () => {
    const options = { prefs: { abortEarly: true } };
    const peers = Joi.object({ phone: text, email: text }).or('phone', 'email');
    const missing = { phone: ['object.missing'], email: ['object.missing'] };
    for (const extra of [() => [], () => disabled(1)]) {
      expect(
        errorKeys(formOf(peers, { phone: '', email: '', x: extra(), y: extra() }, options)),
      ).toEqual(missing);
    }
    const asserts = Joi.object({ a: text, b: text }).assert('.a', 'no').assert('.b', 'no');
    expect(errorKeys(formOf(asserts, { a: disabled('x'), b: 'x' }, options))).toEqual({
      b: ['object.assert'],
    });
  });

  it('is invalid if or() or a when() condition is met only by an empty value that is left out', () => {
    const peers = Joi.object({ a: text }).or('a', 'extra');
    const condition = Joi.object({ a: text, box: Joi.forbidden() }).when('.box', {
      not: Joi.exist(),
      then: Joi.object({ a: Joi.required() }),
    });
    expect([
      formOf(peers, { a: '', extra: [] }).status,
      errorKeys(formOf(condition, { a: '', box: false })),
    ]).toEqual(['INVALID', { a: ['any.required'] }]);
  });

  it("is invalid if only one of two schemas under match('all') allows a blank", () => {
    const both = Joi.alternatives(
      Joi.object({ a: text.allow('').required() }),
      Joi.object({ a: text }),
    ).match('all');
    expect(formOf(both, { a: '' }).status).toBe('INVALID');
  });

  it('is invalid if a confirmation field is blank and its schema has empty()', () => {
    for (const again of [text.empty(''), text.when('pw', { then: text.empty(['', null]) })]) {
      const form = formOf(Joi.object({ pw: text, again: again.valid(Joi.ref('pw')) }), {
        pw: 'a',
        again: '',
      });
      expect(messages(form)).toEqual({ again: ['Again must match Pw'] });
    }
  });

  it('is validated when FormBuilder.group() is given the validator in place of its options', () => {
    const form = new FormBuilder().group(
      { a: '' },
      joiValidator(Joi.object({ a: text.required() })),
    );
    expect(errorKeys(form)).toEqual({ a: ['any.required'] });
  });

  it("rethrows and gets a joi.exception error when a control's setErrors throws", () => {
    const locked = new (class extends FormControl {
      override setErrors() {
        throw new Error('Locked');
      }
    })('abc');
    const form = formOf(Joi.object({ locked: text.min(3) }), { locked });
    expect(() => locked.setValue('x')).toThrowError('Locked');
    expect(form.hasError('joi.exception')).toBeTrue();
  });

  const thrower = () => {
    throw new Error('Broken');
  };
  const throwers = {
    'the context': () => [number, { context: thrower }],
    "a message's template": () => [
      number.min(5).message(Joi.x('{f()}', { functions: { f: thrower } } as any) as any),
    ],
    'a comparator': () => [
      Joi.array()
        .single()
        .custom(() => [1, 2])
        .unique(thrower),
    ],
  };
  for (const [kind, make] of Object.entries(throwers)) {
    it(`rethrows and gets a joi.exception error when ${kind} throws`, () => {
      const control = new FormControl(1);
      control.setValidators(joiValidator(...(make() as [any])));
      expect(() => control.setValue(2)).toThrowError(/Broken/);
      expect(control.hasError('joi.exception')).toBeTrue();
    });
  }
});

describe('the validator does not throw for', () => {
  it('a cyclic value, and reads its properties only a limited number of times', () => {
    let reads = 0;
    const users = Array.from({ length: 12 }, (_, id) => ({
      id,
      get teams() {
        return (reads++, teams);
      },
    }));
    const teams = Array.from({ length: 5 }, () => ({ members: users }));
    const user = Joi.object({ id: number.min(1) }).unknown();
    const form = formOf(Joi.object({ user }), { user: new FormControl(users[0]) });
    expect(errorKeys(form)).toEqual({ user: ['number.min'] });
    expect(reads).toBeLessThan(200);
  });

  it('rows that cannot be sorted', () => {
    expect(errorKeys(formOf(Joi.array().sort(), [2, '1']))).toEqual({
      '': ['array.sort.mismatching'],
    });
  });

  for (const modifier of ['raw', 'strip', 'forbidden', 'strict']) {
    it(`a Joi.defaults() instance that makes every schema ${modifier}()`, () => {
      const joi = Joi.defaults((schema) => schema[modifier]());
      const schema = joi.object({ rows: joi.array().items(joi.number().max(2)).sort() });
      for (const rows of [
        [2, 1],
        [3, 1],
      ]) {
        expect(formOf(schema, { rows }).valid).toBe(!schema.validate({ rows }).error);
      }
    });
  }

  it('a Date under an object schema', () => {
    expect(
      formOf(
        Joi.object({ a: Joi.object({}) }).custom((v) => v),
        { a: new Date() },
      ).valid,
    ).toBeTrue();
  });
});

describe('unique()', () => {
  const marked = (schema, rows) => Object.keys(errorKeys(formOf(schema, rows)));

  it('marks every duplicate of strings, keys and objects, and with a comparator', () => {
    const letters = [...'aabbca'];
    const objects = () => letters.map((k) => ({ k, p: { q: { r: { s: k } } } }));
    expect(marked(Joi.array().unique(), letters)).toEqual(['1', '3', '5']);
    expect(marked(Joi.array().unique('k'), objects())).toEqual(['1.k', '3.k', '5.k']);
    expect(marked(Joi.array().unique('p'), objects())).toEqual(['1.p', '3.p', '5.p']);
    expect(
      marked(
        Joi.array().unique((a, b) => a.k === b.k),
        objects(),
      ),
    ).toEqual(['1', '3', '5']);
    expect(marked(Joi.array().unique(), [1, '1', true, 'true'])).toEqual([]);
  });

  it('marks the earlier row where the later one is disabled', () => {
    const form = formOf(Joi.array().unique().label('Tag'), ['a', disabled('a'), disabled('a')]);
    expect(messages(form)).toEqual({ 0: ['Tag must not repeat another entry'] });
    expect(marked(Joi.array().unique(), [disabled('a'), 'a'])).toEqual(['1']);
  });

  it('does not pass an invalid row to a comparator', () => {
    const schema = Joi.array()
      .items(Joi.object({ email: text.required(), note: text }))
      .unique((a, b) => a.email.toLowerCase() === b.email.toLowerCase());
    const rows = [
      { email: 'a' },
      { email: '' },
      { email: disabled(''), note: 'x' },
      { email: 'A' },
    ];
    expect(errorKeys(formOf(schema, rows))).toEqual({
      '1.email': ['any.required'],
      3: ['array.unique'],
    });
    expect(formOf(schema, new FormControl([{ email: 'a' }, {}])).errors.joi.length).toBe(1);
  });

  it('treats blank optional keys as duplicates, as Joi does, unless ignoreUndefined is set', () => {
    const rows = () => [{ k: '' }, { k: '' }];
    expect(marked(Joi.array().unique('k'), rows())).toEqual(['1.k']);
    expect(marked(Joi.array().unique('k', { ignoreUndefined: true }), rows())).toEqual([]);
  });
});

describe('values that need special handling in a form:', () => {
  it('an unticked checkbox counts as empty if its key or group is forbidden', () => {
    const company = Joi.object({ name: text, vat: Joi.boolean() }).when('on', {
      is: false,
      then: Joi.forbidden(),
    });
    const schema = Joi.object({ on: Joi.boolean(), company, box: Joi.forbidden() });
    const form = formOf(schema, { on: false, company: { name: '', vat: false }, box: false });
    expect([joiValue(form), joiInput(form)]).toEqual([{ on: false }, { on: false }]);
    form.get('on').setValue(true);
    expect(joiValue(form)).toEqual({ on: true, company: { vat: false } });
    form.patchValue({ on: false, company: { vat: true } });
    expect(errorKeys(form)).toEqual({ company: ['any.unknown'] });
  });

  it("blanks inside one FormControl's object are treated like blank controls in a FormGroup", () => {
    const address = Joi.object({
      street: text.trim().required(),
      line2: text,
      note: text.allow(''),
      geo: Joi.object({ lat: number }),
    });
    const value = { street: 'x', line2: '', note: '', geo: { lat: null }, undeclared: null };
    const form = formOf(Joi.object({ address }), { address: new FormControl(value) });
    const sent = { address: { street: 'x', note: '', geo: {} } };
    expect([joiValue(form), joiInput(form), form.value.address.line2]).toEqual([sent, sent, '']);
    form.get('address').setValue({ ...value, street: ' ' });
    expect(messages(form)).toEqual({ address: ['Street is required'] });
  });

  it('an object keeps its blanks and its identity if the schema has no keys for it, or lists it in valid()', () => {
    const user = { id: 1, note: null };
    for (const schema of [Joi.object(), Joi.any(), Joi.object({ id: number }).valid(user)]) {
      expect(
        joiValue<any>(formOf(Joi.object({ user: schema }), { user: new FormControl(user) })).user,
      ).toBe(user);
    }
  });

  it("an undeclared key inside a control's value is reported with the control's label", () => {
    const schema = Joi.object({ account: Joi.object({ id: number }) });
    const form = formOf(schema, { account: new FormControl({ id: 1, name: 'x' }) });
    expect([messages(form), errorKeys(form)]).toEqual([
      { account: ['Account is not valid'] },
      { account: ['object.unknown'] },
    ]);
  });

  it('a day that does not exist is not a valid date', () => {
    const refusal = (value, date = Joi.date()) => joiErrors(formOf(date, value))[0]?.type;
    const missing = [
      '2026-02-30',
      '2026-02-29T10:00:00Z',
      '2026-04-31',
      '02/30/2026',
      '4/31/26',
      'Feb 30, 2026 10:30',
    ];
    const real = [
      '2028-02-29',
      '2026-01-31T23:30:00-11:00',
      '01/02/30',
      '2030-03-31',
      'March 1, 2029 10:30',
      '3/1/29',
    ];
    expect(missing.map((each) => refusal(each))).toEqual(missing.map(() => 'date.base'));
    expect(real.filter((each) => refusal(each))).toEqual([]);
    expect(refusal('31 '.repeat(100_000))).toBe('date.base');
    expect(refusal('2026-02-30', Joi.date().iso())).toBe('date.base');
  });

  it('an empty array in one FormControl is a value, and joiRequired is true only if the schema rejects []', () => {
    const schema = Joi.object({
      tags: Joi.array().min(1),
      any: Joi.array().required(),
      rows: Joi.array().min(1),
    });
    const form = formOf(schema, { tags: new FormControl([]), any: new FormControl([]), rows: [] });
    expect(messages(form)).toEqual({
      tags: ['Choose at least one option for Tags'],
      rows: ['Rows must have at least 1 item'],
    });
    form.get('tags').setValue(['a']);
    expect(['tags', 'any'].map((key) => joiRequired(form.get(key)))).toEqual([true, false]);
  });

  it("with blanks: 'null', a blank becomes null if the schema allows null", () => {
    const schema = Joi.object({
      nullable: text.trim().allow(null).required(),
      both: text.allow('', null),
      empty: text.allow(''),
      optional: text,
      either: Joi.alternatives(number, Joi.valid(null)),
      branch: number.when('empty', { is: '', then: Joi.allow(null) }),
      inner: Joi.object({ a: text.allow(null) }),
    });
    const value = {
      nullable: ' ',
      both: '',
      empty: '',
      optional: '',
      either: '',
      branch: '',
      inner: new FormControl({ a: '' }),
    };
    const form = formOf(schema, value, { blanks: 'null' });
    const sent = {
      nullable: null,
      both: null,
      empty: '',
      either: null,
      branch: null,
      inner: { a: null },
    };
    expect([joiInput(form), joiValue(form), joiRequired(form.get('nullable'))]).toEqual([
      sent,
      sent,
      false,
    ]);
  });
});

describe("the limits on a form's depth and size", () => {
  const tree = Joi.object({ name: text.required(), kids: Joi.array().items(Joi.link('#node')) }).id(
    'node',
  );
  const nested = (depth, wrap = (node) => node) => {
    let node: any = wrap({ name: 'leaf', kids: [] });
    for (let i = 1; i < depth; i++) node = wrap({ name: 'x', kids: [node] });
    return node;
  };
  const TOO_DEEP = { '': ['This form is nested more than 420 levels deep'] };

  it('allow a tree that is 200 levels deep, of controls or in one value', () => {
    const form = formOf(tree, nested(200));
    expect([form.status, formOf(tree, new FormControl(nested(200))).status]).toEqual([
      'VALID',
      'VALID',
    ]);
    form.get(`${'kids.0.'.repeat(199)}name`).setValue('');
    expect(form.errors.joi.map(({ type }) => type)).toEqual(['any.required']);
  });

  it('make a form that is too deep invalid with joi.depth, until the deep part is removed', () => {
    const fb = new FormBuilder();
    const form = formOf(
      tree,
      nested(2000, ({ name, kids }) => fb.group({ name, kids: fb.array(kids) })),
    );
    const texts = (host) => ({ '': joiErrors(host).map(({ message }) => message) });
    expect([texts(form), texts(formOf(tree, new FormControl(nested(2000))))]).toEqual([
      TOO_DEEP,
      TOO_DEEP,
    ]);
    form.get('kids').clear();
    expect(form.status).toBe('VALID');
  });

  it('let joiErrors and joiSubmit work on a form that is too deep', async () => {
    const fb = new FormBuilder();
    const form = formOf(
      tree,
      nested(20_000, ({ name, kids }) => fb.group({ name, kids: fb.array(kids) })),
    );
    expect(joiErrors(form, { deep: true }).map(({ message }) => message)).toEqual(TOO_DEEP['']);
    expect([await joiSubmit(form, fail), form.touched]).toEqual([false, true]);
    setServerErrors(form, { name: ['Taken'], base: ['Closed'] });
    expect([form, form.get('name')].map((each) => each.hasError('server'))).toEqual([true, true]);
  });

  it('do not apply to a value that Joi does not look into', () => {
    const value = new FormControl(nested(20_000, ({ kids }) => ({ kids })));
    expect(joiInput(formOf(Joi.object({ a: Joi.forbidden() }), { a: value }))).toEqual({});
  });

  it('make a form of more than 100,000 controls invalid', () => {
    const form = formOf(Joi.array(), Array(100_000).fill(1));
    expect(joiErrors(form).map(({ message }) => message)).toEqual([
      'This form has more than 100,000 fields',
    ]);
    form.removeAt(-1);
    expect(form.status).toBe('VALID');
  });
});
