import { FormControl } from '@angular/forms';
import Joi from 'joi';
import { provideJoi } from 'ngx-joi';
import { formOf } from '../../testing/forms';
import { render } from '../../testing/pages';

const address = Joi.object({ street: Joi.string().required(), city: Joi.string().required() });
const blank = (city = 'Rome') => ({ street: '', city });
const BOTH = ['Billing: Street is required', 'Shipping: Street is required'];

async function linesOf(keys, value, providers: any[] = []) {
  const page = await render(
    '<form [formGroup]="form" joiForm><joi-error-summary /></form>',
    { form: formOf(Joi.object(keys), value) },
    { providers },
  );
  await page.submit();
  return page.texts('li');
}

describe('when summary lines have the same text, each line names', () => {
  const two = { billing: address, shipping: address };

  it('its group, while unique lines do not', async () => {
    expect(await linesOf(two, { billing: blank(''), shipping: blank() })).toEqual([
      BOTH[0],
      'City is required',
      BOTH[1],
    ]);
  });

  it('only the groups that differ', async () => {
    const order = Joi.object({
      street: Joi.string().required(),
      gift: Joi.object({ to: address }),
    });
    expect(await linesOf({ order }, { order: { street: '', gift: { to: blank() } } })).toEqual([
      'Street is required',
      'Gift, To: Street is required',
    ]);
  });

  it('its group, whether that is inside a row or around the FormArray', async () => {
    const phones = Joi.object({ phones: Joi.array().items(Joi.string().min(3)) });
    const keys = { orders: Joi.array().items(Joi.object(two)), home: phones, work: phones };
    const [home, work] = [{ phones: ['1'] }, { phones: ['1'] }];
    const orders = [{ billing: blank(), shipping: blank() }];
    expect(await linesOf(keys, { orders, home, work })).toEqual([
      ...BOTH.map((line) => `Orders, row 1, ${line}`),
      'Home, Phones, row 1: Phones must be at least 3 characters',
      'Work, Phones, row 1: Phones must be at least 3 characters',
    ]);
  });

  it("its control, if that control's value is an object", async () => {
    const value = { billing: new FormControl(blank()), shipping: new FormControl(blank()) };
    expect(await linesOf(two, value)).toEqual(BOTH);
  });

  it('the group that has the error', async () => {
    const unknown = Joi.object().custom((_, helpers) => helpers.message({ custom: 'Not found' }));
    expect(await linesOf({ from: unknown, to: unknown }, { from: { a: 1 }, to: { a: 1 } })).toEqual(
      ['From: Not found', 'To: Not found'],
    );
  });

  it('its group by the translated label', async () => {
    const label = (name) => ({ Invoice: 'Rechnung', Shipping: 'Versand' })[name] ?? name;
    const keys = { ...two, billing: address.label('Invoice') };
    const value = { billing: blank(), shipping: blank() };
    expect(await linesOf(keys, value, [provideJoi({ label })])).toEqual([
      'Rechnung: Street is required',
      'Versand: Street is required',
    ]);
  });

  it('its group by key if the labels are equal too', async () => {
    const keys = { billing: address.label('Address'), shipping: address.label('Address') };
    expect(await linesOf(keys, { billing: blank(), shipping: blank() })).toEqual(BOTH);
  });
});
