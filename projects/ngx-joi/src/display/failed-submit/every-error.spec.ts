import { MatChipGrid, MatChipInput } from '@angular/material/chips';
import { provideNativeDateAdapter } from '@angular/material/core';
import { MatDatepickerModule } from '@angular/material/datepicker';
import { MatInputModule } from '@angular/material/input';
import Joi from 'joi';
import { FormControl } from '@angular/forms';
import { joiSubmit, setServerErrors } from 'ngx-joi';
import { formOf, nextTask } from '../../testing/forms';
import { render } from '../../testing/pages';

const text = Joi.string().required();
const joiForm = (html, attributes = '') =>
  `<form [formGroup]="form" joiForm ${attributes}>${html}</form>`;
const material = {
  imports: [MatInputModule, MatDatepickerModule, MatChipGrid, MatChipInput],
  providers: [provideNativeDateAdapter()],
};

describe('after a failed submit', () => {
  it('each form-level error is visible exactly once', async () => {
    const form = formOf(Joi.object({ a: text }), { a: 'x' });
    const page = await render(joiForm('<input formControlName="a">'), { form });
    const error = { errors: [{ message: 'Closed' }, { message: 'Over quota' }] };
    await page.after(() => joiSubmit(form, () => Promise.reject({ status: 422, error })));
    await page.after(nextTask);
    expect(page.one('form').innerText.trim().split(/\n+/)).toEqual(['Closed', 'Over quota']);
  });

  for (const target of ['leave', 'leave.start']) {
    it(`the errors of both ends of an empty date range are visible, with a mat-error for ${target}`, async () => {
      const date = Joi.date().required();
      const form = formOf(Joi.object({ leave: Joi.object({ start: date, end: date }) }), {
        leave: { start: null, end: null },
      });
      const html = `<mat-form-field><mat-date-range-input formGroupName="leave"><input matStartDate formControlName="start">
        <input matEndDate formControlName="end"></mat-date-range-input><mat-error joiError="${target}" /></mat-form-field>`;
      const page = await render(joiForm(html), { form }, material);
      await page.submit();
      await page.after(nextTask);
      expect(page.one('form').innerText.match(/\w+ is required/g)).toEqual([
        'Start is required',
        'End is required',
      ]);
    });
  }

  it('a closed <details> opens for the error of a FormArray', async () => {
    const form = formOf(Joi.object({ rows: Joi.array().min(1) }), { rows: [] });
    const html = '<details><summary>Rows</summary><div formArrayName="rows"></div></details>';
    const page = await render(joiForm(html), { form });
    await page.submit();
    expect([page.one('details').open, page.texts('.joi-error').length]).toEqual([true, 1]);
    expect(page.one('details').contains(document.activeElement)).toBeTrue();
  });

  it("a chip grid's input gets the focus, and joiReveal does not emit", async () => {
    const form = formOf(Joi.object({ tags: Joi.array().min(1) }), { tags: new FormControl([]) });
    const reveal = jasmine.createSpy();
    const html = `<mat-form-field><mat-chip-grid #grid formControlName="tags" /><input [matChipInputFor]="grid"></mat-form-field>`;
    const page = await render(joiForm(html, '(joiReveal)="reveal()"'), { form, reveal }, material);
    await page.submit();
    await page.after(nextTask);
    expect([document.activeElement!.localName, reveal.calls.count()]).toEqual(['input', 0]);
  });

  it('joiReveal emits the invalid control that is not rendered, even if the form also has a form-level error', async () => {
    const form = formOf(Joi.object({ a: text, lost: text }), { a: '' });
    const reveal = jasmine.createSpy();
    const page = await render(joiForm('', '(joiReveal)="reveal($event)"'), { form, reveal });
    await page.submit();
    await page.after(nextTask);
    expect(reveal.calls.allArgs().map(([control]) => control === form.get('a'))).toEqual([true]);
  });
});

describe('errors from setServerErrors', () => {
  const pageOf = async (html) => {
    const form = formOf(Joi.object({ a: text, b: text }), { a: 'x', b: 'x' });
    const page = await render(joiForm(`${html}<input id="a" formControlName="a">`), { form });
    return { ...page, refuse: (body) => page.after(() => setServerErrors(form, body)) };
  };

  for (const summary of ['', '<joi-error-summary />']) {
    it(`are listed after a submit${summary && ', by the summary'}`, async () => {
      const page = await pageOf(summary);
      await page.submit();
      await page.refuse({ b: ['Taken'] });
      expect(page.texts('a')).toEqual(['Taken']);
      expect(document.activeElement!.contains(page.one('a'))).toBeTrue();
    });
  }

  it('take the focus only after a submit', async () => {
    const page = await pageOf('');
    await page.refuse({ a: ['Taken'] });
    expect(document.activeElement).toBe(document.body);
    await page.type('#a', 'y');
    await page.submit();
    await page.refuse({ a: ['Taken'] });
    expect(document.activeElement!.id).toBe('a');
  });
});

describe("under showWhen 'blur'", () => {
  it("a server's errors show when they arrive after the submit", async () => {
    const form = formOf(Joi.object({ a: text }), { a: 'x' });
    const page = await render(joiForm('<input formControlName="a">', 'joiShowWhen="blur"'), {
      form,
    });
    await page.leave('input');
    await page.submit();
    await page.after(() => setServerErrors(form, { a: 'Taken' }));
    expect(page.texts('.joi-error')).toEqual(['Taken']);
  });
});
