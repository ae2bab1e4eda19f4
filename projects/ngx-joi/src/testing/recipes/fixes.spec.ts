// Runs problems from docs/validating.md, each before and after the fix that the page gives.
import Joi from 'joi';
import { joiValue } from 'ngx-joi';
import { formOf, messages } from '../forms';

describe('a confirmation of a lower-cased email', () => {
  const email = Joi.string().lowercase().email({ tlds: false }).required();
  const typed = { email: 'Ann@example.com', repeatEmail: 'Ann@example.com' };
  const mustMatch = { repeatEmail: ['Repeat email must match Email'] };

  it('is rejected if only the email is converted', () => {
    const schema = Joi.object({ email, repeatEmail: Joi.valid(Joi.ref('email')) });

    expect(messages(formOf(schema, typed))).toEqual(mustMatch);
  });

  it('is accepted with the same conversion, which still rejects another address', () => {
    const repeatEmail = Joi.string().lowercase().valid(Joi.ref('email'));
    const form = formOf(Joi.object({ email, repeatEmail }), typed);
    expect(form.valid).toBeTrue();

    form.patchValue({ repeatEmail: 'bo@example.com' });
    expect(messages(form)).toEqual(mustMatch);
  });
});

describe('a default that without() forbids', () => {
  const schemaWith = (retries) =>
    Joi.object({ token: Joi.string(), retries }).without('token', 'retries');
  const typed = { token: 'abc', retries: null };

  it('makes the form invalid while its field is blank', () => {
    const form = formOf(schemaWith(Joi.number().default(3)), typed);

    expect(messages(form)).toEqual({
      retries: ['Retries must be left empty when Token is filled in'],
    });
  });

  it('applies only without the other key if it is inside when()', () => {
    const retries = Joi.number().when('token', { not: Joi.exist(), then: Joi.number().default(3) });
    const form = formOf(schemaWith(retries), typed);
    expect(joiValue(form)).toEqual({ token: 'abc' });

    form.patchValue({ token: '' });
    expect(joiValue(form)).toEqual({ retries: 3 });
  });
});
