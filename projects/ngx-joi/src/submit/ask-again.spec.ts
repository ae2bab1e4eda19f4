import { HttpErrorResponse } from '@angular/common/http';
import Joi from 'joi';
import { joiSubmit, setServerErrors } from 'ngx-joi';
import { formOf, messages } from '../testing/forms';

describe('a server error on one field', () => {
  const text = Joi.string();
  const schema = Joi.object({
    address: { postcode: text, country: text },
    payment: { card: text },
  });
  const objection = { errors: { 'address.postcode': ['Not in that country'] } };
  const refuse = (error = objection as object) =>
    Promise.reject(new HttpErrorResponse({ status: 422, error }));
  let form, send;
  beforeEach(() => {
    form = formOf(schema, { address: { postcode: '0150', country: 'SE' }, payment: { card: '1' } });
    send = jasmine.createSpy();
  });

  it('is cleared at the next submit once another field has changed', async () => {
    await joiSubmit(form, () => refuse());
    form.get('address.country').setValue('NO');
    expect(messages(form)).toEqual({ 'address.postcode': ['Not in that country'] });
    expect([await joiSubmit(form, send), messages(form)]).toEqual([true, {}]);
    expect(send.calls.argsFor(0)[1]).toEqual(form.getRawValue());
  });

  it('blocks the next submit if the form again holds the value that the server rejected', async () => {
    await joiSubmit(form, () => refuse());
    for (const country of ['NO', 'SE']) form.get('address.country').setValue(country);
    expect([await joiSubmit(form, send), send.calls.count()]).toEqual([false, 0]);
  });

  it('is cleared at the next submit if another field changed during the request', async () => {
    await joiSubmit(form, () => (form.get('address.country').setValue('NO'), refuse()));
    expect(await joiSubmit(form, send)).toBeTrue();
  });

  it('is cleared by the next submit of its step or of the whole form, whichever of the two got the response', async () => {
    await joiSubmit(form, () =>
      refuse({ errors: { ...objection.errors, 'payment.card': ['No'] } }),
    );
    form.get('address.country').setValue('NO');
    expect(await joiSubmit(form.get('address'), send)).toBeTrue();
    expect(messages(form)).toEqual({ 'payment.card': ['No'] });

    await joiSubmit(form.get('address'), () => refuse({ postcode: ['No'] }));
    form.get('payment.card').setValue('2');
    expect(await joiSubmit(form, send)).toBeTrue();
  });

  it('stays if the app has set it with setServerErrors', async () => {
    setServerErrors(form, objection);
    form.get('address.country').setValue('NO');
    expect(await joiSubmit(form, send)).toBeFalse();
  });
});
