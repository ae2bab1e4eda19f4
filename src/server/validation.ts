import type Hapi from '@hapi/hapi';
import type Joi from 'joi';

/** A route's `validate` option, which answers 400 with every error of the payload. */
export function validation(payload: Joi.Schema, context = {}): Hapi.RouteOptionsValidate {
  return {
    payload,
    options: { abortEarly: false, context },
    // By default hapi hides which keys failed.
    failAction: (_request, _h, error) => {
      throw error as Error;
    },
  };
}
