import { signal } from '@angular/core';
import Joi from 'joi';
import { joiGroup } from 'ngx-joi';
import { errorKeys } from '../../testing/forms';
import { render } from '../../testing/pages';

describe('a native reset button under joiForm', () => {
  it("leaves the bound inputs showing their controls' values, and resets the others", async () => {
    const text = Joi.string();
    const form = joiGroup(
      Joi.object({ name: text, note: text, size: text, isGift: Joi.boolean() }),
    );
    form.load({ name: 'Ann', note: 'Hello', size: 'L', isGift: true });
    const page = await render(
      `<form [formGroup]="form" joiForm>
        <input id="name" formControlName="name" />
        <textarea formControlName="note"></textarea>
        <select formControlName="size"><option>S</option><option>L</option></select>
        <input id="gift" type="checkbox" formControlName="isGift" />
        <input id="search" value="first" />
        <input id="terms" type="checkbox" />
        <button type="reset">Undo</button>
      </form>`,
      { form },
    );
    await page.type('#name', 'Bob');
    await page.type('#search', 'other');
    await page.click('#terms');
    await page.click('button');

    const values = ['#name', 'textarea', 'select', '#search'].map((each) => page.one(each).value);
    expect(values).toEqual(['Ann', 'Hello', 'L', 'first']);
    expect([page.one('#gift').checked, page.one('#terms').checked]).toEqual([true, false]);
  });
});

describe('text that a number input cannot parse, after the input has left the page', () => {
  let form, page, isShown;
  beforeEach(async () => {
    form = joiGroup(Joi.object({ amount: Joi.number() }));
    isShown = signal(true);
    page = await render(
      `<form [formGroup]="form" joiForm>
        @if (isShown()) { <input type="number" formControlName="amount" /> }
        <button>Save</button>
      </form>`,
      { form, isShown },
    );
    page.one('input').focus();
    await page.after(() => document.execCommand('insertText', false, '100-200'));
    await page.leave('input');
    await page.after(() => isShown.set(false));
  });

  it('keeps its error through a submit, and when the input returns', async () => {
    await page.submit();
    expect(errorKeys(form)).toEqual({ amount: ['number.base'] });
    await page.after(() => isShown.set(true));
    expect(errorKeys(form)).toEqual({ amount: ['number.base'] });
  });

  it('loses its error when the user has been back to the field', async () => {
    await page.after(() => isShown.set(true));
    await page.leave('input');
    expect(form.status).toBe('VALID');
  });

  it('loses its error when the app sets the control', async () => {
    await page.after(() => form.controls.amount.setValue(null));
    expect(form.status).toBe('VALID');
  });
});
