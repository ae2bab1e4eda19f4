import Joi from 'joi';

export const bookingSchema = Joi.object({
  code: Joi.string()
    .pattern(/^[A-Z]{2}-\d+$/)
    .message('Enter two capitals, a dash and a number, like BK-12')
    .required(),
  email: Joi.string().email({ tlds: false }).required(),
  guests: Joi.number().integer().min(1).max(9).required(),
  arrival: Joi.date().iso().required(),
  departure: Joi.date().iso().greater(Joi.ref('arrival')).required(),
});

export const bookingsSchema = Joi.object({
  title: Joi.string().min(3).required(),
  rows: Joi.array()
    .items(bookingSchema)
    .unique('code')
    .message('Another booking has this code'),
});
