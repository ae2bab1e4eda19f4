import { joiGroup } from 'ngx-joi';
import { bookingsSchema } from '../../src/schemas/bookings';
import { bookings } from './cases';
import { controlsOf } from './subjects';
import { sample, type Sampler } from './timing';

/** Three ways from data to a new form and its verdict. */
export function loading(rows: number, invalidEvery: number): Record<string, Sampler> {
  const value = bookings(rows, invalidEvery);
  const isValid = invalidEvery > rows;
  const withJoiGroup = (method: 'reset' | 'load') => (): boolean => {
    const form = joiGroup(bookingsSchema);
    form[method](value);
    return form.valid;
  };
  const byHand = (): boolean =>
    controlsOf(value).valid && !bookingsSchema.validate(value, { abortEarly: false }).error;
  return {
    reset: () => sample(withJoiGroup('reset'), isValid),
    load: () => sample(withJoiGroup('load'), isValid),
    byHand: () => sample(byHand, isValid),
  };
}
