// Converts between a time in milliseconds and the string in a native date input's `value`, `min` or
// `max`. A `date` input stands for the UTC day, and a `datetime-local` input for the local time.

const SECOND = 1000;
const MINUTE = 60_000;
const DAY = 86_400_000;

export function isDayInput(input: HTMLInputElement): boolean {
  return input.type !== 'datetime-local';
}

/** The time that an input's value stands for, or `NaN` if the value is empty. */
export function parseText(text: string): number {
  // Rewrite a year after 9999, such as `12345`, as `+012345`, which is the form that `Date.parse`
  // needs.
  return Date.parse(text.replace(/^\d{5,6}/, (year) => `+${year.padStart(6, '0')}`));
}

/**
 * Formats a timestamp as a string for the input's `value`. It is rounded down to the smallest unit
 * that the input shows: a day, a minute or a second.
 */
export function timeText(input: HTMLInputElement, time: number): string {
  const unit = smallestUnitOf(input);
  return clockText(input, Math.floor(clockTimeOf(input, time) / unit) * unit);
}

/**
 * Formats a date limit as a string for the input's `min` or `max`. The browser counts steps from
 * `min`, so `min` is rounded up to a whole step: with `step="900"`, a limit of 09:01 becomes 09:15.
 */
export function limitText(input: HTMLInputElement, side: 'min' | 'max', time: number): string {
  if (side === 'max') return timeText(input, time);
  const step = Math.max(stepOf(input), smallestUnitOf(input));
  return clockText(input, Math.ceil(clockTimeOf(input, time) / step) * step);
}

/** The input's `step` in milliseconds, or 0 if it has none. */
function stepOf(input: HTMLInputElement): number {
  return (parseFloat(input.step) || 0) * (isDayInput(input) ? DAY : SECOND);
}

function smallestUnitOf(input: HTMLInputElement): number {
  if (isDayInput(input)) return DAY;
  return stepOf(input) % MINUTE ? SECOND : MINUTE;
}

/**
 * Shifts a timestamp so that `toISOString()` prints the local date and time that the input should
 * show. We avoid `getTimezoneOffset()`, because it drops the seconds of historical offsets, such as
 * Berlin's +00:53:28 before 1893.
 */
function clockTimeOf(input: HTMLInputElement, time: number): number {
  if (isDayInput(input)) return time;
  const local = new Date(time);
  const clock = new Date(0);
  clock.setUTCFullYear(local.getFullYear(), local.getMonth(), local.getDate());
  clock.setUTCHours(
    local.getHours(),
    local.getMinutes(),
    local.getSeconds(),
    local.getMilliseconds(),
  );
  return clock.getTime();
}

function clockText(input: HTMLInputElement, clockTime: number): string {
  const date = new Date(clockTime);
  if (isNaN(date.getTime())) return '';
  const iso = date.toISOString().replace(/^\+0?/, '');
  return iso.replace(isDayInput(input) ? /T.*/ : /(:00)?\.000Z/, '');
}
