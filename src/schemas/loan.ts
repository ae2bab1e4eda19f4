import Joi from 'joi';

const money = Joi.number().min(0);

const card = Joi.object({
  type: Joi.string().label('Card type').required(),
  balance: money.required(),
  payment: money.max(Joi.ref('balance')).required(),
});

export const loanSchema = Joi.object({
  totalWealth: money.required(),
  savings: money.max(Joi.ref('totalWealth')).required(),
  start: Joi.date().label('Start date').required(),
  end: Joi.date().label('End date').greater(Joi.ref('start')).required(),
  hasCreditCards: Joi.boolean(),
  creditCards: Joi.array()
    .items(card)
    .when('hasCreditCards', {
      is: true,
      then: Joi.array().min(1).message('Add at least one credit card'),
      otherwise: Joi.array().strip(),
    }),
});
