import type { Context } from 'joi';
import { remember } from '../common/collections';

/**
 * Matches a placeholder in a message template. There are three kinds:
 *
 * - `{#name}` inserts a value.
 * - `{#list:or}` inserts a list, as in "A, B, or C".
 * - `{#count|item|items}` inserts a number with a singular or plural noun, as in "2 items".
 */
const PLACEHOLDER = /{{?#(\w+)(:or)?(?:\|([^|}]*)\|([^}]*))?}}?/g;

/** Replaces a template's placeholders. A placeholder inside an inserted value is left as it is. */
export function fill(template: string, context: Context, locale: string): string {
  return template.replace(
    PLACEHOLDER,
    (_, key: string, or?: string, one?: string, other?: string) => {
      const value: unknown = context[key];
      const { plurals, all, any } = formatsOf(locale);
      if (Array.isArray(value)) {
        return (or ? any : all).format(value.map((each) => format(each, locale)));
      }
      if (one === undefined && isYear(value, context)) return String(value);
      if (one === undefined) return format(value, locale);
      return `${format(value, locale)} ${plurals.select(Number(value)) === 'one' ? one : other}`;
    },
  );
}

/**
 * Guesses whether a number is a year, so that it is shown as 1990 and not 1,990. An integer is
 * taken for a year if it is between 1600 and 2200, or if the field's key contains "year".
 */
function isYear(value: unknown, { key }: Context): value is number {
  if (typeof value !== 'number' || !Number.isInteger(value)) return false;
  return (value >= 1600 && value <= 2200) || /year/i.test(String(key));
}

function format(value: unknown, locale: string): string {
  if (typeof value === 'number') return formatsOf(locale).numbers.format(value);
  if (value instanceof Date && !isNaN(value.getTime())) return formatDate(value, locale);
  return String((value as string | undefined) ?? '');
}

function formatDate(date: Date, locale: string): string {
  // Joi reads a limit such as `2031-05-06` as midnight UTC, so format such a date in the UTC time
  // zone. In local time, users in the Americas would see May 5.
  const isUtcDay = date.getTime() % 86_400_000 === 0;
  const isLocalDay = new Date(date).setHours(0, 0, 0, 0) === date.getTime();
  return date.toLocaleString(locale, {
    dateStyle: 'long',
    timeStyle: isUtcDay || isLocalDay ? undefined : 'short',
    timeZone: isUtcDay ? 'UTC' : undefined,
  });
}

interface Formats {
  numbers: Intl.NumberFormat;
  plurals: Intl.PluralRules;
  all: Intl.ListFormat;
  any: Intl.ListFormat;
}

const formats = new Map<string, Formats>();

/** Returns the `Intl` formatters for a locale. They are cached, because creating them is slow. */
function formatsOf(locale: string): Formats {
  return remember(formats, locale, () => ({
    numbers: new Intl.NumberFormat(locale, { maximumFractionDigits: 20 }),
    plurals: new Intl.PluralRules(locale),
    all: new Intl.ListFormat(locale),
    any: new Intl.ListFormat(locale, { type: 'disjunction' }),
  }));
}
