import Joi from 'joi';
import { sampleBooking, type Booking } from '../../src/app/bookings/sample-booking';
import { bookingSchema, bookingsSchema } from './schema';

export type Value = Record<string, unknown>;

/** A form to measure. */
export interface Case {
  readonly schema: Joi.ObjectSchema;
  value(): Value;
  /** The path of the text field that the benchmark types in. */
  readonly typedAt: (string | number)[];
  readonly texts: string[];
  /** Whether the form should be valid after the last of `texts` has been typed. */
  readonly isValid: boolean;
}

/** Which share of the rows is invalid. For example, 10 means every tenth row. */
export const INVALID = { none: Infinity, 'a tenth': 10, all: 1 };

/** The texts that the benchmark types into the field. It alternates between the two in a pair. */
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

/**
 * Rules that ngx-joi cannot cache, so that they run in every row at every keystroke. Each entry
 * names the field that gets the rule.
 */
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
