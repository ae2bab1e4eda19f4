// Converts between a time in milliseconds and the value of a control that `joiDate` is bound to.
import type { DateFormat } from '../../queries/joi-limits';

const NUMERIC = /^-?\d+(\.\d+)?$/;
/** An ISO day, alone or with a time of day that has no time zone: `1990-03-04T00:00:00`. */
const WITHOUT_ZONE = /^(\d{4}-\d\d-\d\d)([T ][\d:.,]+)?$/;

/** The time that a control's value stands for, or `NaN` if the value is not a date. */
export function timeOf(value: unknown, format: DateFormat): number {
  const isTimestamp =
    typeof value === 'number' || (typeof value === 'string' && NUMERIC.test(value));
  if (isTimestamp) return Number(value) * (format === 'seconds' ? 1000 : 1);
  return new Date((value ?? NaN) as Date | string).getTime();
}

/** A time as the value that the schema accepts, both as it is and after a trip through JSON. */
export function valueFor(time: number, format: DateFormat, isDay: boolean): Date | string | number {
  const date = new Date(time);
  if (format === 'date' || isNaN(time)) return date;
  if (format === 'seconds') return time / 1000;
  if (format === 'milliseconds') return time;
  return isDay ? date.toISOString().split('T')[0] : date.toISOString();
}

/** The day in an ISO string that has no time zone. It is the same day wherever the user is. */
export function dayNamedBy(value: unknown): string | undefined {
  return typeof value === 'string' ? WITHOUT_ZONE.exec(value)?.[1] : undefined;
}

/**
 * Whether a string that the app has set must not be turned into a `Date`. That is so if the schema
 * wants a string, or if the string has a time but no zone: as a `Date`, JSON could change its day.
 */
export function isKeptAsString(value: unknown, format: DateFormat): boolean {
  if (typeof value !== 'string') return false;
  const timeWithoutZone = WITHOUT_ZONE.exec(value)?.[2];
  return format === 'string' || (format === 'date' && !!timeWithoutZone);
}
