import { TestBed } from '@angular/core/testing';
import { FormControl } from '@angular/forms';
import { MatChipGrid, MatChipInput } from '@angular/material/chips';
import {
  ErrorStateMatcher,
  MATERIAL_ANIMATIONS,
  provideNativeDateAdapter,
  ShowOnDirtyErrorStateMatcher,
} from '@angular/material/core';
import { MatDatepickerModule } from '@angular/material/datepicker';
import { MatDialog } from '@angular/material/dialog';
import { MatInputModule } from '@angular/material/input';
import { MatSelectModule } from '@angular/material/select';
import { MatStep, MatStepper, MatStepperNext } from '@angular/material/stepper';
import Joi from 'joi';
import { joiSubmit } from 'ngx-joi';
import { formOf, nextTask } from '../../testing/forms';
import { render } from '../../testing/pages';

describe('with Angular Material', () => {
  const field = (html, key?) =>
    `<mat-form-field>${html}${key ? `<mat-error joiError="${key}" />` : ''}</mat-form-field>`;
  const input = (key) => `<input matInput id="${key}" formControlName="${key}">`;
  const pageOf = (html, keys, value, providers: any[] = []) =>
    render(
      `<form [formGroup]="form" joiForm>${html}</form>`,
      {
        form: formOf(Joi.object(keys), value),
        open: (template) => TestBed.inject(MatDialog).open(template),
      },
      {
        imports: [
          MatInputModule,
          MatSelectModule,
          MatDatepickerModule,
          MatStep,
          MatStepper,
          MatStepperNext,
          MatChipGrid,
          MatChipInput,
        ],
        providers: [
          providers,
          provideNativeDateAdapter(),
          { provide: MATERIAL_ANIMATIONS, useValue: { animationsDisabled: true } },
        ],
      },
    );

  it("shows a server's error from a quiet submit on untouched fields, until it is fixed", async () => {
    const select = '<mat-select id="size" formControlName="size" />';
    const html = field(input('name'), 'name') + field(select, 'size') + field(input('note'));
    const keys = { name: Joi.string(), size: Joi.string(), note: Joi.string() };
    const page = await pageOf(html, keys, { name: 'Ann', size: 'L', note: 'x' });
    const { form } = page.fixture.componentInstance;
    const error = { name: ['Taken'], size: ['Sold out'], note: ['Rude'] };
    const refuse = () => Promise.reject({ status: 422, error });
    await page.after(() => joiSubmit(form, refuse, { quiet: true }));
    await page.after(() => nextTask(50));
    expect(page.texts('mat-error')).toEqual(['Taken', 'Sold out']);
    expect([page.all('.mat-form-field-invalid').length, form.touched]).toEqual([3, false]);

    await page.type('#name', 'Anna');
    expect([page.texts('mat-error'), page.all('.mat-form-field-invalid').length]).toEqual([
      ['Sold out'],
      2,
    ]);
  });

  it('shows a cross-field error in the mat-error only, and clears it when the other field is fixed', async () => {
    const page = await pageOf(
      field(input('a'), 'a') + field(input('b'), 'b'),
      { a: Joi.number(), b: Joi.number().max(Joi.ref('a')).required() },
      { a: 9, b: 5 },
    );
    await page.leave('#b');
    await page.type('#a', '1');
    expect([
      page.description('#b'),
      page.all('mat-error').length,
      page.texts('.joi-error'),
    ]).toEqual([['B must not be more than A'], 1, []]);
    expect([page.one('#b').ariaInvalid, page.one('#b').ariaRequired]).toEqual(['true', 'true']);
    await page.type('#a', '7');
    expect([page.all('mat-error'), page.description('#b')]).toEqual([[], []]);
    expect(page.one('#b').ariaInvalid).not.toBe('true');
  });

  it('shows the error of a mat-select and focuses it after a failed submit', async () => {
    const page = await pageOf(
      field('<mat-select formControlName="a" />', 'a'),
      { a: Joi.string().required() },
      { a: null },
    );
    await page.submit();
    expect([page.description('mat-select'), document.activeElement]).toEqual([
      ['A is required'],
      page.one('mat-select'),
    ]);
  });

  it("shows a date picker's parse error in place of required, and has messages for its min and max", async () => {
    const html = field(
      '<input matInput formControlName="a" [matDatepicker]="picker" min="2031-05-06T00:00:00"><mat-datepicker #picker />',
      'a',
    );
    const page = await pageOf(html, { a: Joi.date().required() }, { a: null });
    await page.leave('input');
    const shown = [page.texts('mat-error')];
    for (const typed of ['nonsense', '1/1/2030', '1/1/2032']) {
      await page.type('input', typed);
      shown.push(page.texts('mat-error'));
    }
    expect(shown).toEqual([
      ['A is required'],
      ['A must be a valid date'],
      ['A must be on or after May 6, 2031'],
      [],
    ]);
  });

  it('inserts a message only for a form field without a mat-error', async () => {
    const html = field(`${input('a')}<mat-error>Own</mat-error>`) + field(input('b'));
    const page = await pageOf(html, { a: Joi.required(), b: Joi.required() }, { a: '', b: '' });
    await page.submit();
    expect([
      page.description('#a'),
      page.description('#b'),
      page.all('mat-form-field .joi-error'),
    ]).toEqual([['Own'], ['B is required'], []]);
  });

  const required = Joi.string().required();

  it("fills a mat-error when a stepper's Next shows it, but not those of later steps", async () => {
    const step = (name, key) =>
      `<mat-step [stepControl]="form.controls.${name}" formGroupName="${name}">${field(input(key), key)}<button type="button" matStepperNext></button></mat-step>`;
    const page = await pageOf(
      `<mat-stepper linear>${step('one', 'a')}${step('two', 'b')}</mat-stepper>`,
      { one: { a: required }, two: { b: required } },
      { one: { a: '' }, two: { b: '' } },
    );
    expect([
      page.texts('mat-error'),
      page.description('#a'),
      page.one('#a').ariaInvalid === 'true',
    ]).toEqual([[], [], false]);
    await page.click('[matStepperNext]');
    expect([page.texts('mat-error'), page.description('#a')]).toEqual([
      ['A is required'],
      ['A is required'],
    ]);
  });

  it('fills a mat-error under a custom ErrorStateMatcher, unless it has its own joiShowWhen', async () => {
    const html =
      field(input('a'), 'a') +
      field(`${input('b')}<mat-error joiError="b" joiShowWhen="touched" />`) +
      field(input('c'), 'c');
    const short = required.min(3);
    const page = await pageOf(html, { a: short, b: short, c: short }, { a: '', b: '', c: '' }, [
      { provide: ErrorStateMatcher, useClass: ShowOnDirtyErrorStateMatcher },
    ]);
    for (const id of ['#a', '#b']) await page.type(id, 'x');
    expect(page.texts('mat-error')).toEqual(['A must be at least 3 characters']);
    await page.after(() => joiSubmit(page.fixture.componentInstance.form, fail));
    expect(page.texts('.joi-error')).toEqual(['C is required']);
  });

  for (const key of ['leave', undefined]) {
    it(`shows a group's error on a date range, ${key ? 'in its mat-error' : 'below it'}`, async () => {
      const range = `<mat-date-range-input formGroupName="leave"><input matStartDate formControlName="from"><input id="to" matEndDate formControlName="to"></mat-date-range-input>`;
      const leave = Joi.object({ from: Joi.date(), to: Joi.date() }).custom((value, { message }) =>
        value.to - value.from > 9e8 ? message({ custom: 'Too long' }) : value,
      );
      const page = await pageOf(
        field(range, key),
        { leave },
        { leave: { from: new Date(2031, 0, 1), to: new Date(2031, 5, 1) } },
      );
      const shown = () => [
        page.texts('mat-error, .joi-error'),
        page.all('.mat-form-field-invalid').length,
      ];
      expect(shown()).toEqual([[], 0]);
      await page.submit();
      expect([...shown(), document.activeElement!.textContent]).toEqual([
        ['Too long'],
        1,
        'Too long',
      ]);
      await page.type('#to', '1/2/2031');
      expect(shown()).toEqual([[], 0]);
    });
  }

  it('shows the error of a field that is declared in the form and rendered in a dialog', async () => {
    const html = `<ng-template #dialog><input id="a" formControlName="a"></ng-template><button type="button" (click)="open(dialog)"></button>`;
    const page = await pageOf(html, { a: required }, { a: '' });
    await page.click('button');
    await page.after(nextTask);
    const opened = document.querySelector('.cdk-overlay-container #a')!;
    await page.after(() => opened.dispatchEvent(new Event('blur')));
    expect([opened.nextElementSibling!.textContent, opened.ariaInvalid]).toEqual([
      'A is required',
      'true',
    ]);
  });

  it('puts no aria-required on a chip grid', async () => {
    const chips = '<mat-chip-grid #grid formControlName="a" /><input [matChipInputFor]="grid">';
    const page = await pageOf(
      field(chips, 'a'),
      { a: Joi.array().min(1) },
      { a: new FormControl([]) },
    );
    await page.submit();
    expect([page.one('mat-chip-grid').ariaRequired, page.texts('mat-error')]).toEqual([
      null,
      ['Choose at least one option for A'],
    ]);
    expect(document.activeElement!.localName).toBe('input');
  });
});
