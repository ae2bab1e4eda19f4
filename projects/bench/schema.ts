import Joi from 'joi';

// The benchmark has its own schema, so that a change to the demo cannot change the figures.

export const bookingSchema = Joi.object({
  code: Joi.string()
    .pattern(/^[A-Z]{2}-\d+$/)
    .required(),
  email: Joi.string().email({ tlds: false }).required(),
  guests: Joi.number().integer().min(1).max(9).required(),
  arrival: Joi.date().iso().required(),
  departure: Joi.date().iso().greater(Joi.ref('arrival')).required(),
});

export const bookingsSchema = Joi.object({
  title: Joi.string().min(3).required(),
  rows: Joi.array().items(bookingSchema),
});
