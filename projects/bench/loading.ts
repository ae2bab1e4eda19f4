import { joiGroup } from 'ngx-joi';
import { bookingsSchema } from './schema';
import { bookings } from './cases';
import { controlsOf } from './subjects';
import { sample, type Sampler } from './timing';

const LOADS = 8;

/** Measures three ways to build a form from data and find out whether it is valid. */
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
  // Average over several loads. One load creates so much garbage that collecting it would distort
  // the next measurement.
  const averaged =
    (act: () => boolean): Sampler =>
    async () => {
      let total = 0;
      for (let i = 0; i < LOADS; i++) {
        total += sample(act, isValid);
        await new Promise((resolve) => setTimeout(resolve));
      }
      return total / LOADS;
    };
  return {
    reset: averaged(withJoiGroup('reset')),
    load: averaged(withJoiGroup('load')),
    byHand: averaged(byHand),
  };
}
