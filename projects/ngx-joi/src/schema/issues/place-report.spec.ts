import { FormControl, FormGroup } from '@angular/forms';
import Joi from 'joi';
import { joiErrors, joiGroup, joiInput, joiLimits, joiRequired, joiValue } from 'ngx-joi';
import { render } from '../../testing/pages';
import { controlsFor, disabled, errorKeys, formOf, messages } from '../../testing/forms';

describe('choosing the control for an error', () => {
  const name = Joi.string().min(3);
  const text = Joi.string();
  const abc = Joi.object({ a: text, b: text, c: text });
  const paths = (control) => joiErrors(control).map(({ path }) => path);

  it('puts an error on its control inside nested FormGroups and FormArrays', () => {
    const schema = Joi.object({
      a: Joi.array().items(Joi.object({ b: Joi.array().items(Joi.object({ name })) })),
    });
    const form = formOf(schema, { a: [{ b: [] }, { b: [{ name: 'abc' }, { name: 'x' }] }] });
    expect(errorKeys(form)).toEqual({ 'a.1.b.1.name': ['string.min'] });
    expect(paths(form.get('a.1.b.1.name'))).toEqual([['a', 1, 'b', 1, 'name']]);
  });

  for (const link of ['#node', '/', '...']) {
    it(`follows link('${link}') recursion`, () => {
      const schema = Joi.object({
        name: name.required(),
        kids: Joi.array().items(Joi.link(link)),
      }).id('node');
      const form = formOf(schema, {
        name: 'abc',
        kids: [{ name: 'x', kids: [{ name: '', kids: [] }] }],
      });
      expect(errorKeys(form)).toEqual({
        'kids.0.name': ['string.min'],
        'kids.0.kids.0.name': ['any.required'],
      });
    });
  }

  it('follows a link to a shared schema', () => {
    const schema = Joi.object({ a: Joi.link('#name'), b: Joi.link('#name') }).shared(
      name.id('name'),
    );
    expect(errorKeys(formOf(schema, { a: 'x', b: '' }))).toEqual({ a: ['string.min'] });
  });

  it('puts an error from inside an array or object value on the FormControl that holds it', () => {
    const schema = Joi.object({ tags: Joi.array().items(name), place: Joi.object({ name }) });
    const form = formOf(schema, {
      tags: new FormControl(['abc', 'x']),
      place: new FormControl({ name: 'x' }),
    });
    expect(errorKeys(form)).toEqual({ tags: ['string.min'], place: ['string.min'] });
    expect(paths(form.get('tags'))).toEqual([['tags', 1]]);
  });

  it('puts the error of a key without a control on the nearest FormGroup', () => {
    const schema = Joi.object({
      g: Joi.object({ a: text, id: text.required() }),
      top: text.required(),
    });
    const form = formOf(schema, { g: { a: '' } });
    expect(messages(form)).toEqual({ '': ['Top is required'], g: ['Id is required'] });
    expect(paths(form.get('g'))).toEqual([['g', 'id']]);
  });

  it('puts object.unknown on the control that the schema does not declare', () => {
    expect(errorKeys(formOf(abc, { a: 'x', extra: 'x' }))).toEqual({ extra: ['object.unknown'] });
  });

  it('puts array.min and array.max on the array, beside row errors', () => {
    const rows = Joi.array().items(name);
    const form = formOf(Joi.object({ few: rows.min(2), many: rows.max(1) }), {
      few: ['x'],
      many: ['abc', 'x'],
    });
    expect(errorKeys(form)).toEqual({
      few: ['array.min'],
      'few.0': ['string.min'],
      many: ['array.max'],
      'many.1': ['string.min'],
    });
  });

  it("puts an object's custom() on the group", () => {
    const g = abc.custom((_, helpers) => helpers.error('any.invalid'));
    expect(errorKeys(formOf(Joi.object({ g }), { g: { a: 'x' } }))).toEqual({ g: ['any.invalid'] });
  });

  it('puts a custom() error on the control whose path the rule gives', () => {
    const schema = abc.custom((_, { error, state }) =>
      error('any.invalid', {}, state.localize!([...state.path!, 'b'])),
    );
    expect(errorKeys(formOf(schema, { a: 'x', b: '' }))).toEqual({ b: ['any.invalid'] });
  });

  it('puts array.unique on the key of the duplicate row', () => {
    const schema = Joi.array()
      .items(Joi.object({ p: Joi.object({ id: text }) }))
      .unique('p.id');
    const form = formOf(
      schema,
      ['a', 'b', 'a'].map((id) => ({ p: { id } })),
    );
    expect(errorKeys(form)).toEqual({ '2.p.id': ['array.unique'] });
    expect(paths(form.get('2.p.id'))).toEqual([[2, 'p', 'id']]);
    expect(errorKeys(formOf(Joi.array().unique(), ['a', 'a']))).toEqual({ 1: ['array.unique'] });
  });

  const peerRules: [string, Joi.Schema, string, string][] = [
    ['object.with', abc.with('a', ['b', 'c']), 'a', 'bc'],
    ['object.and', abc.and('a', 'b', 'c'), 'b', 'ac'],
    ['object.without', abc.without('a', ['b', 'c']), 'abc', 'bc'],
    ['object.missing', abc.or('a', 'b'), '', 'ab'],
    ['object.missing', abc.xor('a', 'b', 'c'), '', 'abc'],
    ['object.xor', abc.xor('a', 'b', 'c'), 'ac', 'ac'],
    ['object.oxor', abc.oxor('a', 'b', 'c'), 'bc', 'bc'],
    ['object.nand', abc.nand('a', 'b'), 'abc', 'ab'],
  ];
  for (const [type, g, filled, blamed] of peerRules) {
    it(`puts ${type} on ${blamed} when "${filled}" is filled in`, () => {
      const value = Object.fromEntries(
        [...'abc'].map((key) => [key, filled.includes(key) ? 'x' : '']),
      );
      const form = formOf(Joi.object({ g }), { g: value });
      expect(errorKeys(form)).toEqual(
        Object.fromEntries([...blamed].map((key) => [`g.${key}`, [type]])),
      );
      expect(paths(form.get(['g', blamed[0]]))).toEqual([['g', blamed[0]]]);
    });
  }

  it('finds the nested controls that a rule such as and() names, with any separator', () => {
    const schema = Joi.object({ g: abc, 'x.y': text }).or('g/a', 'x.y', { separator: '/' });
    expect(errorKeys(formOf(schema, { g: { a: '' }, 'x.y': '' }))).toEqual({
      'g.a': ['object.missing'],
      'x.y': ['object.missing'],
    });
  });

  it('puts object.assert on the control that assert() names', () => {
    const schema = Joi.object({ g: Joi.object({ a: text, d: abc }).assert('.d.b', Joi.ref('a')) });
    expect(errorKeys(formOf(schema, { g: { a: 'x', d: { b: 'y' } } }))).toEqual({
      'g.d.b': ['object.assert'],
    });
  });

  describe('the errors of alternatives()', () => {
    const card = Joi.object({
      kind: Joi.valid('card'),
      number: name.required(),
      holder: name.required(),
    });
    const bank = Joi.object({
      kind: Joi.valid('bank'),
      iban: name.required(),
      holder: name.required(),
    });

    it("come from the branch that has the value's type", () => {
      const schema = Joi.object({ to: Joi.alternatives(text, Joi.object({ a: name, b: name })) });
      expect(messages(formOf(schema, { to: { a: 'x', b: 'x' } }))).toEqual({
        'to.a': ['A must be at least 3 characters'],
        'to.b': ['B must be at least 3 characters'],
      });
    });

    it('come from the branch that a valid() key picks', () => {
      const form = formOf(Joi.alternatives(card, bank), {
        kind: 'bank',
        number: '',
        iban: 'x',
        holder: '',
      });
      expect(errorKeys(form)).toEqual({ iban: ['string.min'], holder: ['any.required'] });
    });

    it('come from the branch that a disabled control picks', () => {
      const form = formOf(Joi.alternatives(card, bank), {
        kind: disabled('bank'),
        number: 'abc',
        iban: '',
        holder: 'abc',
      });
      expect(errorKeys(form)).toEqual({ number: ['object.unknown'], iban: ['any.required'] });
    });

    it('do not make the form invalid if a disabled control fits no branch', () => {
      expect(
        formOf(Joi.alternatives(card, bank), { kind: disabled('?'), number: 'abc', holder: 'abc' })
          .valid,
      ).toBeTrue();
    });

    it("come from the branch that declares the group's keys", () => {
      const schema = Joi.alternatives(
        Joi.object({ a: name, b: name }),
        Joi.object({ c: name, d: name }),
      );
      expect(errorKeys(formOf(schema, { c: 'x', d: 'x' }))).toEqual({
        c: ['string.min'],
        d: ['string.min'],
      });
    });

    it('stay on the group when several branches fit', () => {
      const form = formOf(Joi.object({ pay: Joi.alternatives(card, bank) }), {
        pay: { kind: '', holder: '' },
      });
      expect(errorKeys(form)).toEqual({ pay: ['alternatives.match'] });
    });

    const [byCard, byBank] = [card, bank].map((each) => each.fork('kind', (key) => key.required()));
    const choices = {
      'try()': Joi.alternatives(Joi.valid(null), byCard, byBank),
      "match('one')": Joi.alternatives(byCard, byBank).match('one'),
      'conditional()': Joi.alternatives().conditional('.kind', [
        { is: 'card', then: byCard },
        { is: 'bank', then: byBank },
      ]),
    };
    for (const [kind, pay] of Object.entries(choices)) {
      it(`go to the discriminator key while its value matches no branch, under ${kind}`, () => {
        const form = formOf(Joi.object({ pay }), {
          pay: { kind: '', number: '', iban: '', holder: 'abc' },
        });
        const picker = form.get('pay.kind');
        expect(messages(form)).toEqual({ 'pay.kind': ['Kind is required'] });
        expect([joiRequired(picker), joiLimits(picker)]).toEqual([
          true,
          { options: ['card', 'bank'] },
        ]);

        picker.setValue('cash');
        expect(messages(form)).toEqual({ 'pay.kind': ['Kind must be card or bank'] });

        picker.setValue('bank');
        expect(errorKeys(form)).toEqual({ 'pay.iban': ['any.required'] });
        expect(joiLimits(picker)).toEqual({ options: ['card', 'bank'] });
        picker.setValue('');
        expect(joiInput(form)).toEqual({ pay: { holder: 'abc' } });
      });
    }

    it('let a failed submit focus the discriminator key', async () => {
      const form = joiGroup(Joi.object({ pay: Joi.alternatives(byCard, byBank).required() }));
      const page = await render(
        `<form [formGroup]="form" joiForm><div formGroupName="pay">
          <input formControlName="holder" /><select formControlName="kind"></select>
        </div></form>`,
        { form },
      );
      await page.submit();
      expect(page.texts('.joi-error')).toEqual(['Kind is required']);
      expect(document.activeElement).toBe(page.one('select'));
    });

    it('come from the branch that conditional() picks', () => {
      const schema = Joi.alternatives().conditional('.kind', {
        is: 'card',
        then: card,
        otherwise: bank,
      });
      expect(errorKeys(formOf(schema, { kind: 'card', number: '', holder: 'abc' }))).toEqual({
        number: ['any.required'],
      });
    });

    it("include alternatives.one if two branches pass under match('one')", () => {
      const schema = Joi.alternatives(name, text.max(4)).match('one');
      expect(['x', 'abc'].map((value) => errorKeys(formOf(schema, value)))).toEqual([
        {},
        { '': ['alternatives.one'] },
      ]);
    });
  });

  describe('error()', () => {
    it("puts an Error's message on its control, and keeps the errors of other controls", () => {
      const schema = Joi.object({
        a: name.error(new Error('Too short')),
        b: name,
        c: name.error(() => new Error('Also')),
      });
      const form = formOf(schema, { a: 'x', b: 'x', c: 'x' });
      expect(messages(form)).toEqual({
        a: ['Too short'],
        b: ['B must be at least 3 characters'],
        c: ['Also'],
      });
      expect(form.get('a').hasError('string.min')).toBeTrue();
    });

    it("puts an object's Error on the group", () => {
      const schema = Joi.object({ g: Joi.object({ name }).error(new Error('Bad group')) });
      expect(messages(formOf(schema, { g: { name: 'x' } }))).toEqual({ g: ['Bad group'] });
    });

    it('shows the messages that an error() function sets on the reports', () => {
      const shout = (reports) =>
        reports.map((report) => Object.assign(report, { message: `${report.code}!` }));
      const form = formOf(Joi.object({ name, b: text }).error(shout), { name: 'x', b: '' });
      form.get('b').setValue('y');
      expect(messages(form)).toEqual({ name: ['string.min!'] });
    });

    it('applies in a when() branch, and has no effect in the condition', () => {
      const is = Joi.object({ a: name.error(new Error('Unseen')) });
      const schema = Joi.object({
        g: abc,
        b: text.when('g', { is, otherwise: name.error(new Error('Seen')) }),
      });
      expect(messages(formOf(schema, { g: { a: 'x' }, b: 'x' }))).toEqual({ b: ['Seen'] });
    });
  });

  describe('an error at a path that Joi has changed', () => {
    it('reaches its control after rename()', () => {
      const schema = Joi.object({ name: name.required(), g: Joi.object({ name }) })
        .rename('title', 'name')
        .rename('group', 'g');
      const form = formOf(schema, { title: 'x', group: { name: 'x' } });
      expect(errorKeys(form)).toEqual({ title: ['string.min'], 'group.name': ['string.min'] });
      expect(paths(form.get('title'))).toEqual([['title']]);
      form.get('title').setValue('');
      expect(messages(form).title).toEqual(['Title is required']);
    });

    it('reaches its control after a rename() by pattern', () => {
      const schema = Joi.object({ x1: name }).rename(/^(\d)$/, Joi.expression('x{#1}') as any);
      expect(errorKeys(formOf(schema, { 1: 'x' }))).toEqual({ 1: ['string.min'] });
    });

    it('reaches its row after sort()', () => {
      expect(
        errorKeys(formOf(Joi.array().items(Joi.number().max(5)).sort(), [9, 1, 9, 2])),
      ).toEqual({ 0: ['number.max'], 2: ['number.max'] });
      const byN = Joi.array()
        .items(Joi.object({ n: Joi.number(), name }))
        .sort({ by: 'n', order: 'descending' });
      const form = formOf(byN, [
        { n: 1, name: 'x' },
        { n: 2, name: 'abc' },
      ]);
      expect(paths(form.get('0.name'))).toEqual([[0, 'name']]);
      form.get('0.n').setValue(3);
      expect(errorKeys(form)).toEqual({ '0.name': ['string.min'] });
      expect(errorKeys(formOf(Joi.array().sort().unique(), [3, 3, 1]))).toEqual({
        1: ['array.unique'],
      });
    });

    it('reaches its row after strip() has removed other rows', () => {
      const schema = Joi.array()
        .items(Joi.number().strip(), name, Joi.valid('bad').forbidden())
        .unique();
      expect(errorKeys(formOf(schema, [1, 'x', 2, 'bad', 3, 4, 'abc', 'abc']))).toEqual({
        1: ['array.includes'],
        3: ['array.excludes'],
        7: ['array.unique'],
      });
    });

    it('reaches its control after single() has wrapped the value', () => {
      const form = formOf(Joi.object({ one: Joi.array().items(Joi.object({ name })).single() }), {
        one: { name: 'x' },
      });
      expect(errorKeys(form)).toEqual({ 'one.name': ['string.min'] });
    });
  });

  for (const key of ['a.b', '0', 'length', 'constructor', 'toString']) {
    it(`finds a control named ${key}`, () => {
      const control = new FormControl('x');
      const schema = Joi.object({ [key]: name, other: text }).or(key, 'other', {
        separator: false,
      });
      const form = formOf(schema, new FormGroup({ [key]: control, other: controlsFor('') }));
      expect(Object.keys(control.errors!)).toEqual(['string.min']);
      control.setValue('');
      expect(Object.keys(control.errors!)).toEqual(['object.missing']);
      control.setValue('abc');
      expect(joiValue(form)).toEqual({ [key]: 'abc' });
    });
  }
});
