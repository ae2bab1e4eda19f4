import type Hapi from '@hapi/hapi';
import type Joi from 'joi';

/**
 * Returns a hapi route's `validate` option. For an invalid payload, the route answers 400 and lists
 * every error.
 */
export function validation(payload: Joi.Schema, context = {}): Hapi.RouteOptionsValidate {
  return {
    payload,
    options: { abortEarly: false, context },
    // Rethrow the error, because hapi's default response does not say which keys are invalid.
    failAction: (_request, _h, error) => {
      throw error as Error;
    },
  };
}
