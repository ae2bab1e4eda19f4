// Runs the examples that the manual gives in its prose and tables, which have no code to compile.
import { FormControl } from '@angular/forms';
import Joi from 'joi';
import { joiGroup, joiInput, joiValue, provideJoi, setServerErrors } from 'ngx-joi';
import { de } from 'ngx-joi/locales';
import { disabled, errorKeys, formOf, messages } from '../forms';
import { render } from '../pages';
import { manualServer } from '../slow-server';

const text = Joi.string();

describe('the examples in docs/validating.md', () => {
  it("uses the control's label in the message when its object value has an undeclared property", () => {
    spyOn(console, 'warn');
    const schema = Joi.object({ address: Joi.object({ street: text }) });
    const form = formOf(schema, { address: new FormControl({ street: 'Main St', floor: '2' }) });

    expect(messages(form)).toEqual({ address: ['Address is not valid'] });
  });

  it('has no error for an untouched default once when() forbids its key', () => {
    const country = text.default('UK').when('isLocal', { is: true, then: Joi.forbidden() });
    const form = joiGroup(Joi.object({ isLocal: Joi.boolean(), country }));
    form.patchValue({ isLocal: true });

    expect(form.value.country).toBe('UK');
    expect(form.valid).toBeTrue();
  });

  it('puts the errors of with(), without() and and() on the second key', () => {
    const pair = Joi.object({ a: text, b: text });
    const keysFor = (schema, b) => Object.keys(errorKeys(formOf(schema, { a: 'x', b })));

    expect(keysFor(pair.with('a', 'b'), '')).toEqual(['b']);
    expect(keysFor(pair.without('a', 'b'), 'y')).toEqual(['b']);
    expect(keysFor(pair.and('a', 'b'), '')).toEqual(['b']);
  });
});

describe('the table of disabled controls in docs/async-and-submitting.md', () => {
  const inputFor = (schema, value) =>
    joiInput(formOf(Joi.object({ a: text, b: schema }), { a: 'x', b: disabled(value) }));

  it('includes a valid value, and an invalid value that is required', () => {
    expect(inputFor(text, 'ok')).toEqual({ a: 'x', b: 'ok' });
    expect(inputFor(text.min(5).required(), 'no')).toEqual({ a: 'x', b: 'no' });
  });

  it('leaves out a forbidden key, an invalid optional value and an invalid empty array', () => {
    expect(inputFor(text.forbidden(), 'no')).toEqual({ a: 'x' });
    expect(inputFor(text.min(5), 'no')).toEqual({ a: 'x' });
    expect(inputFor(Joi.array().min(1), [])).toEqual({ a: 'x' });
  });

  it('includes an invalid value that was loaded and is unedited', () => {
    const form = joiGroup(Joi.object({ a: text, b: text.min(5) }));
    form.load({ a: 'x', b: 'no' });
    form.controls.b.disable();

    expect(joiInput(form)).toEqual({ a: 'x', b: 'no' });
  });
});

describe('the examples in docs/edit-forms.md', () => {
  async function autosavedAs(typed, stored) {
    const server = manualServer();
    const form = joiGroup(Joi.object({ name: text, note: text }));
    form.load({ name: 'Tea', note: 'a' });
    form.controls.name.setValue(typed);
    form.save(server.send, { quiet: true });
    await server.reply({ name: stored, note: 'a' });
    return { form, server };
  }

  it('keeps a trailing space through an autosave and a refetch, until a normal save', async () => {
    const { form, server } = await autosavedAs('Green ', 'Green');
    form.load({ name: 'Green', note: 'b' }, { keepEdits: true });
    expect(form.value.name).toBe('Green ');

    form.save(server.send);
    await server.reply({ name: 'Green', note: 'b' });
    expect(form.value.name).toBe('Green');
  });

  it('shows a text that the server has reworded only after the next autosave', async () => {
    const { form, server } = await autosavedAs('Green tea', 'green-tea');
    expect(form.value.name).toBe('Green tea');

    form.controls.note.setValue('b');
    form.save(server.send, { quiet: true });
    await server.reply({ name: 'green-tea', note: 'b' });
    expect(form.value.name).toBe('green-tea');
  });

  it('leaves out an empty array that would break xor()', () => {
    const schema = Joi.object({ all: Joi.boolean(), ids: Joi.array().items(text) });
    const form = joiGroup(schema.xor('all', 'ids'));
    form.load({ ids: ['a'] });
    form.patchValue({ all: true, ids: [] });

    expect(joiInput(form)).toEqual({ all: true });
  });

  it('outputs the renamed key of a loaded record until the user edits the field', () => {
    const schema = Joi.object({ phone: text }).rename('tel', 'phone', { override: true });
    const form = joiGroup(schema);
    form.load({ tel: '1', phone: '2' });
    expect([form.value.phone, joiValue(form)]).toEqual(['2', { phone: '1' }]);

    form.controls.phone.setValue('3');
    expect(form.changes()).toEqual({ phone: '3', tel: null });
  });
});

describe('the examples in docs/server-errors.md', () => {
  const hapi = (message, keys) => ({
    statusCode: 400,
    message,
    validation: { source: 'payload', keys },
  });

  it('shows a lone message as a general error, and a map of fields on the fields', () => {
    const form = formOf(Joi.object({ message: text, email: text }), { message: 'a', email: 'b' });
    setServerErrors(form, { message: 'Too short' });
    expect(messages(form)).toEqual({ '': ['Too short'] });

    setServerErrors(form, { message: 'Too short', email: 'Taken' });
    expect(messages(form)).toEqual({ message: ['Too short'], email: ['Taken'] });
  });

  it("assigns messages that name no field to the response's validation.keys, in order", () => {
    const form = formOf(Joi.object({ name: text, email: text }), { name: 'a', email: 'b' });
    setServerErrors(form, hapi('Too short. Already taken', ['name', 'email']));

    expect(messages(form)).toEqual({ name: ['Too short'], email: ['Already taken'] });
  });

  it('shows two messages for three rows as general errors', () => {
    const rows = [{ qty: 1 }, { qty: 2 }, { qty: 3 }];
    const form = formOf(Joi.object({ rows: Joi.array() }), { rows });
    const keys = rows.map((_, index) => `rows.${index}.qty`);
    setServerErrors(form, hapi('Qty is too low. Qty is too high', keys));

    expect(messages(form)).toEqual({
      '': ['Qty is too low', 'Qty is too high'],
      'rows.0.qty': ['Qty is too low'],
      'rows.1.qty': ['Qty is not valid'],
      'rows.2.qty': ['Qty is not valid'],
    });
  });
});

describe('the examples in docs/messages.md and docs/showing-errors.md', () => {
  const template = `<form [formGroup]="form" joiForm><input formControlName="size" /></form>`;

  it('formats a number in a German message in German, although LOCALE_ID is English', async () => {
    const form = formOf(Joi.object({ size: Joi.number().min(1.5) }), { size: 1 });
    const providers = provideJoi({ messages: de, showWhen: 'always' });
    const page = await render(template, { form }, { providers });

    expect(page.texts('.joi-error')[0]).toContain('1,5');
  });

  it('shows a server error on a form that was never submitted once the field is left', async () => {
    const form = formOf(Joi.object({ size: text }), { size: 'a' });
    const page = await render(template, { form });
    await page.after(() => setServerErrors(form, { size: ['Sold out'] }));
    expect(page.texts('.joi-error')).toEqual([]);

    await page.leave('input');
    expect(page.texts('.joi-error')).toEqual(['Sold out']);
  });
});
