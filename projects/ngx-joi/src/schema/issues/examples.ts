// Finds example values for messages such as "must be a number, like 1234.5". An example must pass
// all the field's rules. A few ordinary values are tried first, and then values near the field's
// limits. If no value passes, the message has no example.
import { boundsOf } from '../bounds';
import type { Report, Schema } from '../joi-internals';

const USUAL_NUMBERS = [1234.5, 1234, 12.5, 12, 1.5, 1, -12.5, -12];
/**
 * The dates to try first as the example in a date error. They use 31 December, so that the reader
 * can tell which number is the day and which is the month.
 */
const USUAL_DAYS = ['2031-12-31', '1990-12-31'];
const DAY = 86_400_000;

/**
 * Finds a number that the schema accepts, for the message "must be a number, like 1234.5".
 *
 * The number is returned as a string so that it is not localised. A German message would otherwise
 * suggest "1234,5", which Joi cannot parse.
 */
export function numberExample({ state, prefs }: Report, schema: Schema): string | undefined {
  const { min = NaN, max = NaN } = boundsOf(schema, undefined, state, prefs);
  // The number that we suggest in the message must be within the schema's limits. `boundsOf` ignores
  // an exclusive limit such as `greater(5)`, so we read such a limit from its rule.
  const above = min || Number(schema.$_getRule('greater')?.args['limit'] ?? min);
  const below = max || Number(schema.$_getRule('less')?.args['limit'] ?? max);
  const multiple = schema._rules.find(({ name }) => name === 'multiple');
  const step = Number(multiple?.args?.['base']) || 1;
  const nearLimits = [
    Math.ceil(above / step) * step,
    Math.floor(below / step) * step,
    (above + below) / 2,
    (Math.floor(above / step) + 1) * step,
    (Math.ceil(below / step) - 1) * step,
    step,
  ].map((number) => Number(number.toPrecision(15)));
  const valids = schema._valids?.values().filter((value) => typeof value === 'number') ?? [];

  // Test each example number without conversion. Otherwise `precision(0)` would round 1234.5 and
  // accept it, and the error message would suggest a decimal for a whole-number field.
  const exactly = { ...prefs, convert: false };
  const candidates = [...USUAL_NUMBERS, ...nearLimits.filter(Number.isFinite), ...valids];
  return candidates.find((number) => schema.$_match(number, state, exactly))?.toString();
}

export function dateExample({ value, local, state, prefs }: Report, schema: Schema): unknown {
  // For a format from @joi/date, such as DD/MM/YYYY, show the format itself as the example. For a
  // timestamp format, show no example.
  const format: unknown = local['format'] ?? 'iso';
  if (format !== 'iso') return /^[A-Z]/.test(String(format)) ? format : undefined;

  const { min = NaN, max = NaN } =
    schema.type === 'date' ? boundsOf(schema, undefined, state, prefs) : {};
  const daysAtLimits = [Math.ceil(min / DAY), Math.floor(max / DAY)]
    .filter(Number.isFinite)
    .map((day) => new Date(day * DAY).toISOString().split('T')[0]);
  const example = [...USUAL_DAYS, ...daysAtLimits].find((day) =>
    schema.$_match(schema.type === 'string' ? day : new Date(day), state, prefs),
  );
  // The error message shows an example date. For a text input, show what to type, such as
  // "2031-12-31". For a date picker, return a `Date`, which is shown as "December 31, 2031".
  return example && typeof value !== 'string' ? new Date(example) : example;
}
