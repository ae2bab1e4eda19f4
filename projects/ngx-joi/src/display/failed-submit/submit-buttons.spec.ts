import { signal } from '@angular/core';
import { NG_VALUE_ACCESSOR, FormControl, FormGroup } from '@angular/forms';
import { MatInputModule } from '@angular/material/input';
import Joi from 'joi';
import { joiSubmit, joiSubmitting, joiValidator } from 'ngx-joi';
import { deferredRule, formOf, nextTask } from '../../testing/forms';
import { componentOf, render, until } from '../../testing/pages';

const text = Joi.string().required();
const schema = Joi.object({ one: Joi.object({ a: text }), two: Joi.object({ b: text }) });
const wizard = (a = '') => formOf(schema, { one: { a }, two: { b: '' } });
const input = (key) => `<input id="${key}" formControlName="${key}">`;
const steps = (field = input) =>
  `<div formGroupName="one">${field('a')}</div><div formGroupName="two">${field('b')}</div>`;

describe("a step's button that also submits the outer form", () => {
  it('shows no errors in other steps when its click handler submits the step', async () => {
    const form = wizard();
    const isLast = signal(false);
    const next = () => void (isLast() || joiSubmit(form.get('one'), fail));
    const html = `<form [formGroup]="form" joiForm>${steps()}<button (click)="next()"><b></b></button></form>`;
    const page = await render(html, { form, next });
    await page.click('b');
    await page.after(nextTask);
    expect(page.texts('.joi-error')).toEqual(['A is required']);
    isLast.set(true);
    await page.click('b');
    expect(page.texts('.joi-error')).toEqual(['A is required', 'B is required']);
  });

  it('shows no errors in other steps when it is pressed again while the step is being sent', async () => {
    const [form, send] = [wizard('x'), deferredRule()];
    const html = `<form [formGroup]="form" joiForm (ngSubmit)="next()">${steps()}</form>`;
    const page = await render(html, { form, next: () => joiSubmit(form.get('one'), send) });
    await page.submit();
    await page.submit();
    expect([page.texts('.joi-error'), send.calls.length]).toEqual([[], 1]);
  });

  it("does not make Material show the other steps' errors", async () => {
    const form = wizard();
    const field = (key) =>
      `<mat-form-field><input matInput formControlName="${key}"><mat-error joiError="${key}" /></mat-form-field>`;
    const page = await render(
      `<form [formGroup]="form" joiForm (ngSubmit)="next()">${steps(field)}</form>`,
      { form, next: () => joiSubmit(form.get('one'), fail) },
      { imports: [MatInputModule] },
    );
    await page.submit();
    await page.after(nextTask);
    expect(page.texts('mat-error')).toEqual(['A is required']);
  });
});

describe('joiSubmit on the whole form, when each step has its own joiForm', () => {
  it('focuses the first invalid field, and lists what a step does not render', async () => {
    const form = wizard();
    const page = await render(
      `<form [formGroup]="form.controls.one" joiForm>${input('a')}</form><form [formGroup]="form.controls.two" joiForm></form>`,
      { form },
    );
    await page.after(() => joiSubmit(form, fail));
    expect([page.texts('.joi-error'), document.activeElement!.id]).toEqual([
      ['A is required', 'B is required'],
      'a',
    ]);
    await page.after(() => form.reset());
    expect(page.texts('.joi-error')).toEqual([]);
  });

  const stepForm = (name, key, attributes = '') =>
    `<form [formGroup]="form.controls.${name}" joiForm ${attributes}>${input(key)}</form>`;

  it('lists a form-level error once, in the last visible step', async () => {
    const form = formOf(schema, { one: { a: 'x' }, two: { b: 'x' } });
    const page = await render(stepForm('one', 'a') + stepForm('two', 'b'), { form });
    const error = { message: 'Card declined' };
    await page.after(() => joiSubmit(form, () => Promise.reject({ status: 400, error })));
    expect([page.texts('form'), document.activeElement!.textContent]).toEqual([
      ['Card declined'],
      'Card declined',
    ]);
    expect(page.all('form')[1].contains(document.activeElement)).toBeTrue();
  });

  const reveal = '(joiReveal)="shown.set(false)"';
  const earlierSteps = {
    hidden: `<div [hidden]="shown()">${stepForm('one', 'a')}</div><div [hidden]="!shown()">${stepForm('two', 'b', reveal)}</div>`,
    'not rendered': `@if (shown()) {${stepForm('two', 'b', reveal)}} @else {${stepForm('one', 'a')}}`,
  };
  for (const [how, html] of Object.entries(earlierSteps)) {
    it(`focuses the invalid field of a step that is ${how}`, async () => {
      const form = formOf(schema, { one: { a: '' }, two: { b: 'x' } });
      const page = await render(html, { form });
      await page.after(() => joiSubmit(form, fail));
      await until(() => document.activeElement!.id === 'a');
      expect(page.description('#a')).toEqual(['A is required']);
    });
  }
});

describe('the focus goes to the invalid field', () => {
  it('of a step in a dialog, not to the summary behind it', async () => {
    const form = wizard();
    const html = `<form [formGroup]="form" joiForm><joi-error-summary /><dialog formGroupName="one"><button>OK</button>${input('a')}</dialog></form>`;
    const page = await render(html, { form });
    page.one('dialog').showModal();
    await page.after(() => joiSubmit(form.get('one'), fail));
    expect(document.activeElement!.id).toBe('a');
  });

  it('of a form that was not rendered while its request was pending', async () => {
    const form = formOf(Joi.object({ a: text }), { a: 'x' });
    const html = `@if (!isSending(form)) {<form [formGroup]="form" joiForm>${input('a')}</form>}`;
    const page = await render(html, { form, isSending: joiSubmitting });
    const refuse = () => nextTask(30).then(() => Promise.reject({ status: 400, a: ['Taken'] }));
    await page.after(() => joiSubmit(form, refuse));
    expect([document.activeElement!.id, page.description('#a')]).toEqual(['a', ['Taken']]);
  });

  it('only once, and not when the form is rendered again', async () => {
    const form = wizard();
    const html = `@if (shown()) {<form [formGroup]="form" joiForm>${steps()}</form>}`;
    const page = await render(`<p joiError [formGroup]="form"></p>${html}`, { form });
    await page.after(() => joiSubmit(form, fail));
    for (const isShown of [false, true]) {
      await page.after(() => page.fixture.componentInstance.shown.set(isShown));
    }
    expect(document.activeElement).toBe(document.body);
  });
});

describe("Enter under updateOn: 'blur'", () => {
  const blurForm = () =>
    new FormGroup(
      { a: new FormControl('old') },
      { validators: joiValidator(Joi.object({ a: text })), updateOn: 'blur' },
    );
  // Simulates Enter in an input. A browser then clicks the form's submit button, which submits the
  // form.
  const pressEnter = (page) =>
    page.after(() => {
      page
        .one('input')
        .dispatchEvent(new KeyboardEvent('keydown', { key: 'Enter', bubbles: true }));
      page.one('button').click();
    });

  it("updates the control before the submit button's click handler runs", async () => {
    const [form, sent] = [blurForm(), [] as unknown[]];
    const html = `<form [formGroup]="form" joiForm>${input('a')}<button (click)="save()"></button></form>`;
    const page = await render(html, { form, save: () => void sent.push(form.value) });
    await page.type('input', 'new');
    await pressEnter(page);
    expect(sent).toEqual([{ a: 'new' }]);
  });

  it("updates a textarea's control before a Ctrl+Enter handler runs, but not on Enter alone", async () => {
    const form = blurForm();
    const html =
      '<form [formGroup]="form" joiForm><textarea formControlName="a"></textarea></form>';
    const page = await render(html, { form });
    await page.type('textarea', 'new');
    const values = [false, true].map((ctrlKey) => {
      page.one('textarea').dispatchEvent(new KeyboardEvent('keydown', { key: 'Enter', ctrlKey }));
      return form.value.a;
    });
    expect(values).toEqual(['old', 'new']);
  });

  it('updates a custom control that listens to focusout', async () => {
    const accessor: any = {
      writeValue: () => undefined,
      registerOnChange: (change) => (accessor.change = change),
      registerOnTouched: (touch) => (accessor.touch = touch),
    };
    const custom = componentOf(
      'test-custom',
      '<div (focusout)="accessor.touch()"><input #i (input)="accessor.change(i.value)"></div>',
      { accessor },
      { providers: [{ provide: NG_VALUE_ACCESSOR, useValue: accessor, multi: true }] },
    );
    const form = blurForm();
    const html =
      '<form [formGroup]="form" joiForm><test-custom formControlName="a" /><button></button></form>';
    const page = await render(html, { form }, { imports: [custom] });
    await page.type('input', 'new');
    await pressEnter(page);
    expect(form.value).toEqual({ a: 'new' });
  });
});
