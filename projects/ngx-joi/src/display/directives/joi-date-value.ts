// Converts between a time in milliseconds and the value of a control that `joiDate` is bound to.
import type { DateFormat } from '../../queries/joi-limits';

const NUMERIC = /^-?\d+(\.\d+)?$/;
/** Matches an ISO date string with no time zone, such as `1990-03-04` or `1990-03-04T00:00:00`. */
const WITHOUT_ZONE = /^(\d{4}-\d\d-\d\d)([T ][\d:.,]+)?$/;

/** The time that a control's value stands for, or `NaN` if the value is not a date. */
export function timeOf(value: unknown, format: DateFormat): number {
  const isTimestamp =
    typeof value === 'number' || (typeof value === 'string' && NUMERIC.test(value));
  if (isTimestamp) return Number(value) * (format === 'seconds' ? 1000 : 1);
  return new Date((value ?? NaN) as Date | string).getTime();
}

/**
 * Converts a timestamp to the type that the schema expects: a `Date`, a number or an ISO string. We
 * choose a type that stays valid when the value is sent as JSON to a server with the same schema.
 */
export function valueFor(time: number, format: DateFormat, isDay: boolean): Date | string | number {
  const date = new Date(time);
  if (format === 'date' || isNaN(time)) return date;
  if (format === 'seconds') return time / 1000;
  if (format === 'milliseconds') return time;
  return isDay ? date.toISOString().split('T')[0] : date.toISOString();
}

/**
 * Returns the `YYYY-MM-DD` part of an ISO string that has no time zone. Such a string means the
 * same calendar day for every user, so it needs no conversion.
 */
export function dayNamedBy(value: unknown): string | undefined {
  return typeof value === 'string' ? WITHOUT_ZONE.exec(value)?.[1] : undefined;
}

/**
 * Whether a date string from the app must stay a string, instead of being converted to a `Date`.
 * This is the case if the schema expects a string. It is also the case for a local time such as
 * `1990-03-04T00:00`, because a `Date` is sent in UTC and could arrive as March 3.
 */
export function isKeptAsString(value: unknown, format: DateFormat): boolean {
  if (typeof value !== 'string') return false;
  const timeWithoutZone = WITHOUT_ZONE.exec(value)?.[2];
  return format === 'string' || (format === 'date' && !!timeWithoutZone);
}
