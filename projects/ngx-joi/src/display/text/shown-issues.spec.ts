import { FormControl, Validators } from '@angular/forms';
import Joi from 'joi';
import { setServerErrors } from 'ngx-joi';
import { formOf } from '../../testing/forms';
import { render } from '../../testing/pages';

const text = Joi.string().required();
const FIELD = '<input formControlName="a">';
const open = (form, html = FIELD, attributes = '') =>
  render(`<form [formGroup]="form" joiForm ${attributes}>${html}</form>`, { form });
const formFor = (a: unknown = '', schema: Joi.Schema = text) =>
  formOf(Joi.object({ a: schema }), { a });

describe('a message', () => {
  it("shows a server's error at once when showWhen is 'blur'", async () => {
    const form = formFor('x');
    const page = await open(form, FIELD, 'joiShowWhen="blur"');
    await page.leave('input');
    await page.after(() => setServerErrors(form, { a: ['Taken'] }));
    expect(page.texts('.joi-error')).toEqual(['Taken']);
  });

  it('is inserted for a control that has a joiWarning but no joiError', async () => {
    const page = await open(formFor(), `${FIELD}<p joiWarning="a"></p>`);
    await page.submit();
    expect(page.texts('.joi-error')).toEqual(['A is required']);
  });

  it('updates at the next change detection after setErrors with emitEvent: false', async () => {
    const form = formFor('x');
    const page = await open(
      form,
      `${FIELD}<p joiError="a" joiShowWhen="always"></p><b (click)="0"></b>`,
    );
    await page.after(() => form.controls.a.setErrors({ email: true }));
    form.controls.a.setErrors({ required: true }, { emitEvent: false });
    await page.click('b');
    expect(page.texts('p')).toEqual(['A is required']);
  });

  it('empties, and does not throw, when its control is removed', async () => {
    const form = formOf(Joi.object({ a: text.optional().min(2) }), { a: 'x' });
    const page = await open(form, '<p joiError="a" joiShowWhen="always"></p><b (click)="0"></b>');
    form.removeControl('a');
    await page.click('b');
    expect(page.texts('p')).toEqual([]);
  });

  it('uses the label that when() gives its field', async () => {
    const a = Joi.string().when('b', { is: 'firm', then: Joi.string().label('Company') });
    const form = formOf(Joi.object({ a, b: text }), {
      a: new FormControl('', Validators.required),
      b: 'x',
    });
    const page = await open(form);
    await page.submit();
    await page.after(() => form.controls.b.setValue('firm'));
    expect(page.texts('.joi-error')).toEqual(['Company is required']);
  });

  it('names each enclosing row when the error is in nested arrays of a single control', async () => {
    const lines = Joi.array().items(Joi.object({ key: text }));
    const schema = Joi.object({ orders: Joi.array().items(Joi.object({ lines })) });
    const value = { orders: [{ lines: [{ key: 'k' }, {}] }] };
    const page = await open(formFor(new FormControl(value), schema));
    await page.submit();
    expect(page.texts('.joi-error')).toEqual(['Orders, row 1, Lines, row 2: Key is required']);
  });
});

describe('a field', () => {
  it('has aria-required when its control has Validators.required', async () => {
    const page = await open(formFor(new FormControl('', Validators.required), Joi.string()));
    expect(page.one('input').getAttribute('aria-required')).toBe('true');
  });

  it('has aria-describedby on each radio button, including one rendered after the joiError', async () => {
    const radio = '<input type="radio" formControlName="a">';
    const page = await render(
      `<form [formGroup]="form">${radio}@if (!shown()) {${radio}}<p joiError="a" joiShowWhen="always"></p></form>`,
      { form: formFor() },
    );
    await page.after(() => page.fixture.componentInstance.shown.set(false));
    expect(page.description('input + input')).toEqual(['A is required']);
  });
});
