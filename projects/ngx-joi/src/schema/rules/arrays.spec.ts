import { FormControl } from '@angular/forms';
import Joi from 'joi';
import { joiInput, joiValue } from 'ngx-joi';
import { errorKeys, formOf } from '../../testing/forms';

const number = Joi.number();

describe('an array with fewer items than ordered() has schemas', () => {
  const place = Joi.array().ordered(number.required(), number.required(), number);
  const lists = {
    optional: place,
    'with a default': place.ordered(number.default(7)),
    'with the defaults of an object': place.ordered(Joi.object({ n: number.default(1) }).default()),
  };
  for (const [held, hold] of Object.entries({
    rows: (list) => list,
    'one control': (list) => new FormControl(list),
  })) {
    for (const [kind, at] of Object.entries(lists)) {
      it(`keeps all its items when held in ${held}, if the remaining schemas are ${kind}`, () => {
        const schema = Joi.object({ at });
        const form = formOf(schema, { at: hold([13.4, 52.5]) });
        const raw = form.getRawValue();
        expect([joiInput(form), joiValue(form)]).toEqual([raw, Joi.attempt(raw, schema)]);
      });
    }

    it(`is still checked by unique() when held in ${held}`, () => {
      const form = formOf(Joi.object({ at: place.unique() }), { at: hold([1, 1]) });
      expect(Object.values(errorKeys(form))).toEqual([['array.unique']]);
    });
  }
});
