import { MATERIAL_ANIMATIONS, provideNativeDateAdapter } from '@angular/material/core';
import { MatDatepickerModule } from '@angular/material/datepicker';
import { MatInputModule } from '@angular/material/input';
import { MatSelectModule } from '@angular/material/select';
import Joi from 'joi';
import { formOf } from '../testing/forms';
import { render } from '../testing/pages';

describe('with Angular Material', () => {
  const field = (html, key?) =>
    `<mat-form-field>${html}${key ? `<mat-error joiError="${key}" />` : ''}</mat-form-field>`;
  const input = (key) => `<input matInput id="${key}" formControlName="${key}">`;
  const pageOf = (html, keys, value) =>
    render(
      `<form [formGroup]="form" joiForm>${html}</form>`,
      { form: formOf(Joi.object(keys), value) },
      {
        imports: [MatInputModule, MatSelectModule, MatDatepickerModule],
        providers: [
          provideNativeDateAdapter(),
          { provide: MATERIAL_ANIMATIONS, useValue: { animationsDisabled: true } },
        ],
      },
    );

  it('shows and clears a cross-field error, once', async () => {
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

  it('shows and focuses a select', async () => {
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

  it("puts a date picker's parse error before required, and words its limits", async () => {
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

  it("stands back for the app's own mat-error, and explains a field that has none", async () => {
    const html = field(`${input('a')}<mat-error>Own</mat-error>`) + field(input('b'));
    const page = await pageOf(html, { a: Joi.required(), b: Joi.required() }, { a: '', b: '' });
    await page.submit();
    expect([
      page.description('#a'),
      page.description('#b'),
      page.all('mat-form-field .joi-error'),
    ]).toEqual([['Own'], ['B is required'], []]);
  });
});
