import { HttpErrorResponse } from '@angular/common/http';
import { signal } from '@angular/core';
import { FormControl } from '@angular/forms';
import { MATERIAL_ANIMATIONS } from '@angular/material/core';
import Joi from 'joi';
import { joiGroup, joiSubmit, joiValue } from 'ngx-joi';
import { throwError } from 'rxjs';
import { nextTask } from '../forms';
import { render, until } from '../pages';
import { Address } from './address';
import { Phone } from './phone';
import { rules, Rules } from './rules';
import { saveAccount } from './save-account';
import { Steps } from './steps';

const text = Joi.string().required();

async function open(html, form) {
  const imports = [Address, Phone, Rules];
  const page = await render(
    `<form [formGroup]="form" joiForm>${html}</form>`,
    { form },
    { imports },
  );
  const focused = () => page.all('input').indexOf(document.activeElement);
  return { ...page, seen: () => [page.texts('.joi-error'), focused()] };
}

describe('the recipe for', () => {
  beforeEach(() => spyOn(console, 'warn'));
  afterEach(() => expect(console.warn).not.toHaveBeenCalled());

  const children = {
    'that is handed a group': [
      '<app-address [group]="form.controls.billing" />',
      'street',
      'Street',
    ],
    'with viewProviders': ['<div formGroupName="billing"><app-phone /></div>', 'phone', 'Phone'],
  };
  for (const [kind, [html, key, label]] of Object.entries(children)) {
    it(`a child component ${kind} shows its error and updates the parent form's value`, async () => {
      const form = joiGroup(Joi.object({ billing: Joi.object({ [key]: text }).required() }));
      const page = await open(html, form);
      await page.submit();
      expect(page.seen()).toEqual([[`${label} is required`], 0]);
      await page.type('input', '12');
      expect([joiValue(form), page.texts('.joi-error')]).toEqual([
        { billing: { [key]: '12' } },
        [],
      ]);
    });
  }

  it("a ControlValueAccessor with an inner form shows its own error, then the server's, and clears them on reset()", async () => {
    const controls = { rules: new FormControl([{ key: 'a' }], { nonNullable: true }) };
    const form = joiGroup(Joi.object({ rules }), { controls });
    const page = await open('<app-rules formControlName="rules" />', form);
    await page.click('app-rules button');
    await page.submit();
    expect(page.seen()).toEqual([['Key is required'], 1]);

    await page.type('label:last-of-type input', 'b');
    const refuse = jasmine
      .createSpy()
      .and.rejectWith({ status: 400, error: { 'rules[1].key': ['Taken'] } });
    await page.after(() => joiSubmit(form, refuse));
    expect(refuse.calls.argsFor(0)[0]).toEqual({ rules: [{ key: 'a' }, { key: 'b' }] });
    expect(page.seen()).toEqual([['Rules, row 2: Taken'], 1]);

    await page.after(() => page.all('input')[1].blur());
    await page.after(() => form.reset({ rules: [{ key: '' }] }));
    expect([page.texts('.joi-error'), page.all('input').length]).toEqual([[], 1]);
    await page.after(() => form.disable());
    expect(page.one('input').disabled).toBeTrue();
  });

  it('a ControlValueAccessor with an inner form writes only to the control that it is currently bound to', async () => {
    const [first, second] = ['a', 'b'].map((key) => new FormControl([{ key }]));
    const bound = signal(first);
    const page = await render(
      '<app-rules [formControl]="bound()" />',
      { bound },
      { imports: [Rules] },
    );
    await page.after(() => bound.set(second));
    await page.type('input', 'c');
    expect([first.value, second.value]).toEqual([[{ key: 'a' }], [{ key: 'c' }]]);
  });

  it('other HTTP statuses shows a message for a 401 and a 409, allows another submit, and rethrows a 500', async () => {
    const form = joiGroup(Joi.object({ email: text }), { value: { email: 'a@example.com' } });
    const page = await open('<input formControlName="email">', form);
    const save = (status) =>
      saveAccount(form, () => throwError(() => new HttpErrorResponse({ status })));
    await page.after(() => save(401));
    expect(document.activeElement!.textContent).toBe('Please sign in again');
    await expectAsync(save(500)).toBeRejected();
    await page.after(() => save(409));
    expect(page.seen()).toEqual([['This email is taken'], 0]);
  });

  it("Material's stepper opens each step without errors, and returns to an invalid step on submit", async () => {
    const providers = [{ provide: MATERIAL_ANIMATIONS, useValue: { animationsDisabled: true } }];
    const page = await render('<app-steps />', {}, { imports: [Steps], providers });
    const { form, stepper } = page.fixture.debugElement.children[0].componentInstance;
    const next = async () => {
      await page.submitBy('click');
      await page.after(nextTask);
      return [stepper().selectedIndex, page.texts('.joi-error')];
    };
    expect(await next()).toEqual([0, ['Name is required']]);
    await page.type('[aria-label=Name]', 'Ann');
    expect(await next()).toEqual([1, []]);
    await page.after(() => form.setValue({ name: '', phone: '1' }));
    await next();
    await until(() => document.activeElement!.ariaLabel === 'Name');
  });
});
