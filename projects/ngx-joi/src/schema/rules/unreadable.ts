import type { Result, Rule } from '../joi-internals';
import type { Call, Visit } from '../visit';

const DAY = 86_400_000;
/**
 * The longest string that is checked for an impossible date, such as 30 February. The check parses
 * the string several times, which would be slow for very long input.
 */
const LONGEST_DATE = 200;

/**
 * Reports an error for text that a native input could not parse. Also reports a day that does not
 * exist, such as 30 February, which Joi would read as a day in March.
 */
export function validateUnreadable(call: Call, visit: Visit): Result | undefined {
  const { field, schema, validated, rest } = visit;
  if (schema.type === 'date' && typeof validated === 'string') {
    const isNative = (schema._flags['format'] ?? 'iso') === 'iso';
    if (isNative && isImpossibleDay(validated)) return refuse(call, 'date.base', validated);
  }
  const isoDateRule = schema.$_getRule('isoDate') as Rule | undefined;
  if (
    isoDateRule &&
    !isoDateRule.warn &&
    typeof validated === 'string' &&
    isImpossibleDay(validated)
  ) {
    const result = refuse(call, 'string.isoDate', validated);
    for (const report of result.errors ?? []) report.template = isoDateRule.message ?? null;
    return result;
  }
  if (!field.unreadable || rest.length || schema._flags['result'] === 'strip') return undefined;
  // Rules such as `with()` should treat the field as filled in, because the user has typed in it.
  visit.absent = false;
  return refuse(call, field.unreadable, undefined);
}

/**
 * Creates a failed result with one error of the type `code`. It makes Joi produce a real error by
 * validating `NaN`, and then changes that error's type. Unlike an error built by hand, this error
 * respects the schema's `messages()` and `error()`.
 */
export function refuse(call: Call, code: string, value: unknown): Result {
  const { source, state, prefs, validate } = call;
  const { errors } = validate.call(source, NaN, state, { ...prefs, abortEarly: true });
  const report = errors?.[0] ?? source.$_createError(code, value, {}, state, prefs);
  if (report.code !== 'any.unknown') report.code = code;
  report.value = report.local.value = value;
  return { value: value ?? NaN, errors: [report] };
}

/**
 * Whether a date string names a day that does not exist, such as 30 February. `new Date` would
 * silently read that as a day in March.
 *
 * We detect it because the parsed date then has a different day of the month than the string. To
 * find out which number in the string is the day, we change each candidate and see how far the date
 * moves.
 */
function isImpossibleDay(text: string): boolean {
  if (text.length > LONGEST_DATE || !/(^|\D)(29|3[01])(\D|$)/.test(text)) return false;
  const day = text.replace(/[T\s]\d+:.*/, '');
  const date = new Date(day);
  return [...day.matchAll(/\b(29|3[01])\b/g)].some(({ 0: number, index }) => {
    const gap = +date - +new Date(`${day.slice(0, index)}28${day.slice(index + 2)}`);
    return gap < 4 * DAY && date.getDate() !== +number && date.getUTCDate() !== +number;
  });
}
