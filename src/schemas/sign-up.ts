import Joi from 'joi';

export interface Account {
  userName: string;
  email: string;
  password: string;
  repeatPassword: string;
  terms: true;
}

// The schema for both the browser and the server. Each passes its own `isTaken`: the browser sends
// a request, and the server looks in its data. Messages such as 'password.digit' are translation
// keys.
export function signUpSchema(
  isTaken: (name: string) => Promise<boolean> | boolean,
): Joi.ObjectSchema<Account> {
  return Joi.object<Account>({
    userName: Joi.string()
      .trim()
      .lowercase()
      .alphanum()
      .min(3)
      .required()
      .external(async (name: string, helpers) =>
        (await isTaken(name))
          ? helpers.message({ external: 'name.taken' })
          : name,
      ),
    email: Joi.string().email({ tlds: false }).required(),
    password: Joi.string()
      .min(8)
      .pattern(/\d/)
      .message('password.digit')
      .pattern(/\p{Lu}/u)
      .message('password.capital')
      .pattern(/^.{8,11}$/, { invert: true })
      .rule({ warn: true, message: 'password.weak' })
      .required(),
    repeatPassword: Joi.valid(Joi.ref('password')),
    terms: Joi.valid(true)
      .required()
      .messages({ 'any.only': 'terms.refused' }),
  });
}
