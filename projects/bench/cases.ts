import Joi from 'joi';
import { sampleBooking, type Booking } from '../../src/app/bookings/sample-booking';
import { bookingSchema, bookingsSchema } from './schema';

export type Value = Record<string, unknown>;

/** A form to measure. */
export interface Case {
  readonly schema: Joi.ObjectSchema;
  value(): Value;
  /** The text field that is typed in. */
  readonly typedAt: (string | number)[];
  readonly texts: string[];
  /** Once the last text is typed. */
  readonly isValid: boolean;
}

/** How many rows there are for each invalid one. */
export const INVALID = { none: Infinity, 'a tenth': 10, all: 1 };

/** What the field holds after each keystroke, in turn. */
export const TEXTS = {
  valid: ['ada@example.or', 'ada@example.org'],
  /** Each keystroke adds or removes an error. */
  flipping: ['ada@example.', 'ada@example.org'],
};

export function bookings(
  count: number,
  invalidEvery: number,
  first = 0,
): { title: string; rows: Booking[] } {
  const rows = Array.from({ length: count }, (_, index) => ({
    ...sampleBooking(first + index),
    ...((index + 1) % invalidEvery === 0 && { guests: -first }),
  }));
  return { title: 'Bookings', rows };
}

export function rowsCase(count: number, invalidEvery: number, texts = TEXTS.valid): Case {
  return {
    texts,
    schema: bookingsSchema,
    value: () => bookings(count, invalidEvery),
    typedAt: ['rows', count / 2, 'email'],
    isValid: invalidEvery > count,
  };
}

/** Ordinary rules that run in each row at each keystroke, with the key that they are put on. */
export const UNSKIPPED = {
  custom: ['code', (code) => code.custom((value: unknown) => value)],
  root: ['code', (code) => code.invalid(Joi.ref('/title'))],
  now: ['arrival', (arrival) => (arrival as Joi.DateSchema).min('now')],
} satisfies Record<string, [string, (schema: Joi.Schema) => Joi.Schema]>;

export function unskippedCase(count: number, rule: keyof typeof UNSKIPPED): Case {
  const [key, addRule] = UNSKIPPED[rule];
  return {
    ...rowsCase(count, INVALID.none),
    schema: bookingsSchema.keys({ rows: Joi.array().items(bookingSchema.fork(key, addRule)) }),
  };
}

export const flatCase: Case = {
  schema: bookingSchema.keys({
    name: Joi.string().trim().min(2).required(),
    street: Joi.string().max(80).required(),
    city: Joi.string().max(40).required(),
    country: Joi.valid('DE', 'ES', 'FR').required(),
    note: Joi.string().max(200),
  }),
  value: () => ({
    ...sampleBooking(0),
    name: 'Ada',
    street: '1 High Street',
    city: 'Town',
    country: 'FR',
    note: 'Late arrival',
  }),
  typedAt: ['email'],
  texts: TEXTS.valid,
  isValid: true,
};
