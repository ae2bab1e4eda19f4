import Joi from 'joi';

export const incidentSchema = Joi.object({
  type: Joi.string()
    .valid('Lethal', 'Major', 'Minor')
    .required()
    .when('siteId', {
      is: 'AB123',
      then: Joi.valid(Joi.override, 'Major').messages({
        'any.only': 'At site AB123 the type must be Major',
      }),
    }),
  title: Joi.string().trim().min(5).max(32).required(),
  description: Joi.string().trim().min(20).max(200).required(),
  siteId: Joi.string()
    .label('Site ID')
    .uppercase()
    .pattern(/^[A-Z]{2}\d{1,3}$/)
    .message('Enter two letters and one to three digits, like XY42'),
  reporter: Joi.object({
    name: Joi.string().trim().required(),
    phone: Joi.string()
      .pattern(/^\+?[\d ()-]{6,20}$/)
      .message('Enter 6 to 20 digits, like +44 20 7946 0000'),
    email: Joi.string().email({ tlds: false }),
  }).or('phone', 'email'),
  affected: Joi.array().items(
    Joi.string().label('Affected person').trim().min(3).max(24),
  ),
});
