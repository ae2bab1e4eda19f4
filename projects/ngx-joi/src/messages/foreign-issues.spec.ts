import { provideNativeDateAdapter } from '@angular/material/core';
import { MatDatepickerModule } from '@angular/material/datepicker';
import { MatFormFieldModule } from '@angular/material/form-field';
import { MatTimepickerModule } from '@angular/material/timepicker';
import { NgbInputDatepicker } from '@ng-bootstrap/ng-bootstrap/datepicker';
import Joi from 'joi';
import { provideJoi } from 'ngx-joi';
import { de } from 'ngx-joi/locales';
import { formOf } from '../testing/forms';
import { render } from '../testing/pages';

describe("a date picker's own errors", () => {
  const imports = [
    NgbInputDatepicker,
    MatDatepickerModule,
    MatTimepickerModule,
    MatFormFieldModule,
  ];
  const pageOf = (html, keys, providers: any[] = []) =>
    render(
      `<form [formGroup]="form" joiForm joiShowWhen="always">${html}</form>`,
      { form: formOf(Joi.object(keys), { from: null, ...(keys.to && { to: null }) }) },
      { imports, providers: [provideNativeDateAdapter(), providers] },
    );
  const textsFor = async (page, ...typed) => {
    const shown: string[] = [];
    for (const text of typed) {
      await page.type('input', text);
      shown.push(...page.texts('.joi-error'));
    }
    return shown;
  };
  const ngb = `<input ngbDatepicker formControlName="from"
    [minDate]="{ year: 2031, month: 1, day: 1 }" [maxDate]="{ year: 2031, month: 12, day: 31 }">`;

  it("get messages under ng-bootstrap, where a parse error comes before the schema's errors", async () => {
    const page = await pageOf(ngb, { from: Joi.object().required() });
    expect(await textsFor(page, 'soon', '2030-12-31', '2032-01-01', '2031-05-06', '')).toEqual([
      'From must be a valid date',
      'From must be on or after January 1, 2031',
      'From must be on or before December 31, 2031',
      'From is required',
    ]);
  });

  it("get messages in the app's language", async () => {
    const page = await pageOf(ngb, { from: Joi.any() }, provideJoi({ messages: de }));
    expect(await textsFor(page, '2030-12-31')).toEqual([
      jasmine.stringContaining('1. Januar 2031'),
    ]);
  });

  it('show one message if both the picker and the schema reject the text', async () => {
    const list = `<p *joiEachError="'from'; let issue">{{ issue.message }}</p>`;
    const page = await pageOf(ngb + list, { from: Joi.date().required() });
    await page.type('input', 'soon');
    expect(page.texts('p')).toEqual(['From must be a valid date']);
  });

  it('get messages if a Material date range ends before it starts', async () => {
    const page = await pageOf(
      `<mat-form-field><mat-date-range-input [rangePicker]="picker"><input matStartDate formControlName="from">
        <input id="to" matEndDate formControlName="to"></mat-date-range-input>
<mat-date-range-picker #picker /></mat-form-field>`,
      { from: Joi.date(), to: Joi.date() },
    );
    await page.type('#to', '5/1/2031');

    expect(await textsFor(page, '5/6/2031')).toEqual(['From must be on or before May 1, 2031']);
    await page.type('#to', '5/2/2031');
    expect(page.texts('.joi-error')).toContain('To must be on or after May 6, 2031');
  });

  it("replace the required message if Material's time picker cannot parse the text", async () => {
    const page = await pageOf(
      '<input formControlName="from" [matTimepicker]="picker"><mat-timepicker #picker />',
      { from: Joi.date().required() },
    );
    expect(await textsFor(page, 'soon')).toEqual(['From is not valid']);
  });
});
