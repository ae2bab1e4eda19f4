import { ChangeDetectionStrategy, NgZone, provideZoneChangeDetection } from '@angular/core';
import { fakeAsync, TestBed, tick } from '@angular/core/testing';
import Joi from 'joi';
import { joiSubmit } from 'ngx-joi';
import { formOf } from '../../testing/forms';
import { componentOf, render } from '../../testing/pages';

describe('under zone.js', () => {
  const name = Joi.string().min(3).required();
  const providers = [provideZoneChangeDetection()];
  const html = `<form [formGroup]="form" joiForm><joi-error-summary />
    <input id="a" formControlName="a"><p joiError="a"></p>
    <input id="b" formControlName="b"><b *joiEachError="'b'; let issue">{{ issue.message }}</b>
    <input id="c" formControlName="c"></form>`;
  const abcForm = () => formOf(Joi.object({ a: name, b: name, c: name }), { a: '', b: '', c: '' });
  const REQUIRED = ['A is required', 'B is required', 'C is required'];

  it('shows messages after a submit, updates them after an edit, and clears them on reset()', async () => {
    const form = abcForm();
    const page = await render(html, { form }, { providers });
    expect(TestBed.inject(NgZone).run(NgZone.isInAngularZone)).toBeTrue();
    await page.submit();
    expect([['#a', '#b', '#c'].flatMap(page.description), page.texts('li')]).toEqual([
      REQUIRED,
      REQUIRED,
    ]);
    await page.type('#a', 'Ann');
    await page.after(() => form.get('b').setValue('x', { emitEvent: false }));
    expect(page.texts('p[joiError], b')).toEqual(['B must be at least 3 characters']);
    await page.after(() => form.reset());
    expect(page.texts('form')).toEqual([]);
  });

  it('is up to date after one detectChanges() of an eagerly checked component', () => {
    const form = abcForm();
    form.markAllAsTouched();
    TestBed.configureTestingModule({ providers });
    const fixture = TestBed.createComponent(
      componentOf('test-page', html, { form }, { changeDetection: ChangeDetectionStrategy.Eager }),
    );
    fixture.detectChanges();
    const texts = [...fixture.nativeElement.querySelectorAll('[aria-invalid] + *')].map(
      ({ textContent }) => textContent,
    );
    expect(texts).toEqual(REQUIRED);
  });

  it('leaves no timer behind after a debounced check and a submit', fakeAsync(
    () => {
      const form = formOf(
        name.external(() => new Promise((resolve) => setTimeout(resolve, 100))),
        'Ann',
        { debounce: 300 },
      );
      const action = jasmine.createSpy();
      void joiSubmit(form, action);
      tick(100);
      expect(action).toHaveBeenCalledOnceWith('Ann', 'Ann');
    },
    { flush: false },
  ));
});
