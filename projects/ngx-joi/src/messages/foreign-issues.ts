import type { Context } from 'joi';
import { isObject } from '../common/collections';
import type { JoiIssue } from '../common/issue';
import { primaryOf } from './catalogue';
import { createIssue, wordingOf, type Wording } from './create-issue';

/**
 * Merges the errors of other validators, such as `Validators.required`, with a control's Joi
 * errors, in display order. A date picker's parse error or a "required" error comes first, and
 * appears only once even if several validators report it.
 */
export function withForeignIssues(
  issues: readonly JoiIssue[],
  errors: readonly [key: string, error: unknown][],
  { label, path }: { label: string; path: JoiIssue['path'] },
): readonly JoiIssue[] {
  const foreign = errors.map(([type, error]) =>
    createIssue({ type, path, ...detailsOf(type, error), names: { label } }),
  );
  const all = [...issues, ...foreign];
  const isRequired = ({ type }: JoiIssue): boolean => primaryOf(type) === 'any.required';
  // Prefer a parse error to a "required" error. A date picker sets its control to null for text
  // that it cannot parse, but "required" would confuse a user who has typed something.
  const lead = foreign.find(isParseError) ?? all.find(isRequired);
  if (!lead) return all;
  const isLike = isRequired(lead)
    ? isRequired
    : (each: JoiIssue) => isRequired(each) || isParseError(each);
  return [lead, ...all.filter((issue) => !isLike(issue))];
}

function isParseError(issue: JoiIssue): boolean {
  const key = wordingOf(issue).textKey ?? issue.type;
  return primaryOf(key) === 'date.base' || key === 'matTimepickerParse';
}

/**
 * Builds the placeholder values for the message of a non-Joi error. Our messages use `{#limit}`, so
 * this copies Angular's `requiredLength`, `min` or `max` to `limit`.
 */
function detailsOf(type: string, error: unknown): Pick<Wording, 'context' | 'textKey'> {
  if (!isObject(error)) return { context: {} };
  if (type === 'ngbDate') return ngbDetailsOf(error);
  const end = /^mat(Start|End)DateInvalid$/.test(type) && (error['start'] ?? error['end']);
  const limit = end || (error['requiredLength'] ?? error['min'] ?? error['max']);
  // A Material date picker may give its limit as a Moment or Luxon object. `Number()` turns both
  // kinds into a timestamp.
  return { context: { limit: isObject(limit) ? new Date(Number(limit)) : limit, ...error } };
}

/**
 * Chooses the message for an ng-bootstrap date error. ng-bootstrap uses the key `ngbDate` for all
 * of them, so we look inside the error to tell "too early", "too late" and "not a date" apart.
 */
function ngbDetailsOf(error: Context): Pick<Wording, 'context' | 'textKey'> {
  const side = ['min', 'max'].find((each) => `${each}Date` in error);
  if (!side) return { context: error, textKey: 'date.base' };
  const { year, month, day } = (error[`${side}Date`] as Context)[`${side}Date`] as Record<
    string,
    number
  >;
  return { context: { limit: new Date(year, month - 1, day), ...error }, textKey: `date.${side}` };
}
