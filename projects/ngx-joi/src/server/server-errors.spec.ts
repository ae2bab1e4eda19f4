import { HttpErrorResponse } from '@angular/common/http';
import { FormControl, FormGroup } from '@angular/forms';
import Joi from 'joi';
import { joiErrors, joiGroup, joiSubmit, provideJoi, setServerErrors } from 'ngx-joi';
import { controlsFor, errorKeys, formOf, messages, record } from '../testing/forms';
import { render } from '../testing/pages';
import bodies from '../testing/server-bodies.json';

const GENERAL = { '': ['The form was not accepted. Please check it and try again'] };

describe('setServerErrors', () => {
  let form;
  beforeEach(() => (form = formOf(Joi.object().unknown(), bodies.payload)));
  const shown = (response) => (setServerErrors(form, response), messages(form));

  const onQty = {
    "Joi's details": { details: [{ path: ['rows', 1, 'qty'], message: 'No', type: 'x' }] },
    'a bare list': [{ path: 'rows[1].qty', message: 'No' }],
    'a list under errors': {
      message: 'Failed',
      errors: [{ field: 'rows.1.qty', messages: ['No'] }],
    },
    'a list with msg': { errors: [{ path: 'rows[1].qty', msg: 'No' }] },
    'a map': { 'rows.1.qty': 'No' },
    'a map of lists': { 'rows[1].qty': ['No'] },
    'a map under errors': { status: 400, title: 'Failed', errors: { 'rows[1].qty': ['No'] } },
  };
  for (const [shape, body] of Object.entries(onQty)) {
    it(`reads ${shape}, bare or in an HttpErrorResponse`, () => {
      expect(shown(body)).toEqual({ 'rows.1.qty': ['No'] });
      expect(shown(new HttpErrorResponse({ status: 400, error: body }))).toEqual({
        'rows.1.qty': ['No'],
      });
      expect(form.invalid).toBeTrue();
    });
  }

  it("uses the server's type as the error key, or else the key server", () => {
    setServerErrors(form, [{ path: 'name', messages: ['A', 'B'], type: 'taken' }, { path: 'r&d' }]);
    expect(errorKeys(form)).toEqual({ name: ['taken'], 'r&d': ['server'] });
    expect(messages(form)).toEqual({ name: ['A', 'B'], 'r&d': ['R&d is not valid'] });
  });

  describe('with the bodies of real servers', () => {
    const short = (key) => [`"${key}" length must be at least 3 characters long`];
    const few = (label) => [`"${label}" must be greater than or equal to 1`];
    const all = {
      name: short('name'),
      'r&d': short('r&d'),
      'rows.1.qty': few('rows[1].qty'),
      'rows.2.qty': few('rows[2].qty'),
    };
    const expected = {
      hapiDefault: { '': ['Invalid request payload input'] },
      hapiRethrownFirst: { name: short('name') },
      hapiRethrown: all,
      hapiRethrownLabelled: { ...all, 'rows.1.qty': few('Qty'), 'rows.2.qty': few('Qty') },
      celebrateFirst: { name: short('name') },
      celebrate: all,
      expressValidation: all,
      // `keyByField` keeps only the last message for the key `qty`, so the first row has none.
      expressValidationByField: {
        name: all.name,
        'r&d': all['r&d'],
        'rows.2.qty': all['rows.2.qty'],
      },
      expressJoiValidation: all,
    };
    for (const [server, wanted] of Object.entries(expected)) {
      it(server, () => expect(shown(bodies[server])).toEqual(wanted));
    }

    const product = ['"Product" length must be at least 3 characters long'];
    for (const server of ['hapiLabelledRows', 'celebrateLabelledRows']) {
      it(`gives each row its message although Joi has dropped a repeated message from the joined text: ${server}`, () => {
        const wanted = {
          'rows.0.qty': few('Quantity'),
          'rows.1.product': product,
          'rows.2.qty': few('Quantity'),
        };
        form = controlsFor(bodies.order);
        expect(shown(bodies[server])).toEqual(wanted);

        const row = Joi.object({ product: Joi.any(), qty: Joi.any().label('Quantity') });
        form = formOf(Joi.object({ rows: Joi.array().items(row) }).unknown(), bodies.order);
        expect(shown(bodies[server])).toEqual(wanted);
      });
    }

    it('gives two keys the whole of a two-sentence message that they share', () => {
      const message = ['Too short. Use 3 letters or more'];
      expect(shown(bodies.hapiSharedSentences)).toEqual({ name: message, 'r&d': message });
    });

    it('gives a control a generic message if its part of the joined message cannot be identified', () => {
      const body = { message: 'One. Two. Three', validation: { keys: ['name', 'rows'] } };
      expect(shown(body)).toEqual({
        '': ['One. Two. Three'],
        name: ['Name is not valid'],
        rows: ['Rows is not valid'],
      });
    });
  });

  for (const body of [
    '<html><b>Bad</b></html>',
    'Bad',
    null,
    undefined,
    42,
    {},
    [],
    [null],
    { errors: [] },
    { a: { b: 1 } },
  ]) {
    it(`gives one general message for ${JSON.stringify(body)}`, () => {
      expect(shown(body)).toEqual(GENERAL);
      expect(shown(new HttpErrorResponse({ status: 400, error: body }))).toEqual(GENERAL);
      expect(form.getRawValue()).toEqual(bodies.payload);
    });
  }

  it('treats keys such as __proto__ as unknown fields, and changes no prototype', () => {
    const hostile = [
      '{"__proto__":"A","constructor.prototype.x":"B","rows.length":"C"}',
      '[{"path":["__proto__","x"],"type":"__proto__","message":"A"}]',
    ];
    expect(hostile.map((json) => shown(JSON.parse(json)))).toEqual([
      { '': ['Proto: A', 'X: B', 'Length: C'] },
      { '': ['X: A'] },
    ]);
    expect([Object.keys(form.errors), ({} as any).x]).toEqual([['server'], undefined]);
  });

  it("keeps an error until its own field's value changes", () => {
    setServerErrors(form, { name: 'Taken', rows: 'Too many' });
    form.get('r&d').setValue('y');
    form.get('name').updateValueAndValidity();
    form.disable();
    form.enable();
    expect(messages(form)).toEqual({ name: ['Taken'], rows: ['Too many'] });
    form.get('name').setValue('y', { emitEvent: false });
    form.get('rows.0.qty').setValue(2);
    expect([form.status, messages(form)]).toEqual(['VALID', {}]);
  });

  it('clears the errors on reset(), even if the value stays the same', () => {
    form.reset();
    setServerErrors(form, { name: 'Needed' });
    form.reset();
    expect([messages(form), form.valid]).toEqual([{}, true]);
  });

  it("updates an error's path when an earlier row is removed", () => {
    setServerErrors(form, { 'rows.1.qty': 'No' });
    form.get('rows').removeAt(0);
    expect(joiErrors(form, { deep: true }).map(({ path }) => path)).toEqual([['rows', 0, 'qty']]);
  });

  it('keeps an error on its row after insert(), and clears it when the row is removed', () => {
    const rows = form.get('rows');
    const row = rows.at(1);
    setServerErrors(form, { 'rows.1.qty': 'No' });
    rows.insert(0, controlsFor({ qty: 5 }));
    expect(messages(form)).toEqual({ 'rows.2.qty': ['No'] });
    rows.removeAt(2);
    expect([messages(form), form.valid, messages(row), row.valid]).toEqual([{}, true, {}, true]);
  });

  it('keeps an error on its row after JoiArray.move()', () => {
    const schema = Joi.object({ rows: Joi.array().items(Joi.object({ qty: Joi.number() })) });
    form = joiGroup(schema, { value: { rows: bodies.payload.rows } });
    setServerErrors(form, { 'rows.1.qty': 'No' });
    form.controls.rows.move(1, 2);
    expect(messages(form)).toEqual({ 'rows.2.qty': ['No'] });
  });

  it("translates a message code with provideJoi's messages, and translates the label that it adds", async () => {
    const config = {
      messages: { 'error.closed': 'Geschlossen', 'error.low': '{#label} ist zu klein' },
      label: (name) => (name === 'Price' ? 'Preis' : name),
    };
    const template = `<i *joiEachError="form; showWhen: 'always'; let issue">{{ issue.message }}</i>`;
    const page = await render(template, { form }, { providers: [provideJoi(config)] });
    await page.after(() => setServerErrors(form, { title: 'Failed', message: 'error.closed' }));
    expect(page.texts('i')).toEqual(['Geschlossen']);
    await page.after(() => setServerErrors(form, { price: ['fehlt', 'error.low'] }));
    expect(page.texts('i')).toEqual(['Preis fehlt', 'Preis ist zu klein']);
  });

  it('resolves paths from a submitted child group, which can then be submitted again', async () => {
    form = formOf(Joi.object().unknown(), { name: 'a', step: { name: 'b' } });
    const step = form.get('step');
    const refuse = (error) => () => Promise.reject(new HttpErrorResponse({ status: 422, error }));
    await joiSubmit(step, refuse({ message: 'Try later' }));
    expect(messages(form)).toEqual({ step: ['Try later'] });
    await joiSubmit(step, refuse({ name: ['Taken'] }));
    expect(messages(form)).toEqual({ 'step.name': ['Taken'] });
  });

  it('reads one joined message for many rows, whatever the order of the keys', () => {
    const indexes = [...Array(2000).keys()];
    form = controlsFor({ rows: indexes });
    const text = (index) => `"rows[${index}]" is taken`;
    const keys = [0, ...indexes].map((index) => `rows.${index}`).reverse();
    expect(shown({ message: indexes.map(text).join('. '), validation: { keys } })).toEqual(
      Object.fromEntries(indexes.map((index) => [`rows.${index}`, [text(index)]])),
    );
  });

  it('puts an error for an unknown or disabled control on the form, until the next edit', () => {
    form.get('name').disable();
    expect(shown({ 'rows.1.price': 'A', 'rows.9.qty': 'B', name: 'C' })).toEqual({
      '': ['Price: A', 'Qty: B', 'Name: C'],
    });
    form.get('rows.0.qty').setValue(2);
    expect(form.errors).toBeNull();
  });

  it('replaces the errors of the previous response, and emits statusChanges', () => {
    const statuses = record(form.statusChanges);
    setServerErrors(form, { name: 'A' });
    expect([shown({ 'r&d': 'B' }), statuses]).toEqual([{ 'r&d': ['B'] }, ['INVALID']]);
  });

  it('finds the control when the schema has renamed its key and sorted its rows', () => {
    form = formOf(Joi.object({ n: Joi.array().items(Joi.number()).sort() }).rename('rows', 'n'), {
      rows: [2, 1],
    });
    expect(shown({ 'n.0': 'No' })).toEqual({ 'rows.1': ['No'] });
  });

  it('works without joiValidator, also for a name with a dot and an array in one FormControl', () => {
    form = new FormGroup({ tags: new FormControl(['a']), g: controlsFor({ a: 1 }) });
    form.addControl('a.b', new FormControl());
    expect(shown({ 'tags[0]': 'A', 'a.b': 'B' })).toEqual({ tags: ['A'], 'a.b': ['B'] });
  });
});
