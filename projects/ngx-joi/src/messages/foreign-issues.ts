import type { Context } from 'joi';
import { isObject } from '../common/collections';
import type { JoiIssue } from '../common/issue';
import { primaryOf } from './catalogue';
import { createIssue, wordingOf, type Wording } from './create-issue';

/** A control's Joi issues together with its other errors, in the order to show them. */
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
  // A date picker's value is null while its text is no date, but the field is not empty.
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

/** Each library has its own name for what Joi calls `limit`. */
function detailsOf(type: string, error: unknown): Pick<Wording, 'context' | 'textKey'> {
  if (!isObject(error)) return { context: {} };
  if (type === 'ngbDate') return ngbDetailsOf(error);
  const end = /^mat(Start|End)DateInvalid$/.test(type) && (error['start'] ?? error['end']);
  const limit = end || (error['requiredLength'] ?? error['min'] ?? error['max']);
  // Material's date adapters hold Moment and Luxon objects as well as dates.
  return { context: { limit: isObject(limit) ? new Date(Number(limit)) : limit, ...error } };
}

/** ng-bootstrap has one key for all its date errors. */
function ngbDetailsOf(error: Context): Pick<Wording, 'context' | 'textKey'> {
  const side = ['min', 'max'].find((each) => `${each}Date` in error);
  if (!side) return { context: error, textKey: 'date.base' };
  const { year, month, day } = (error[`${side}Date`] as Context)[`${side}Date`] as Record<
    string,
    number
  >;
  return { context: { limit: new Date(year, month - 1, day), ...error }, textKey: `date.${side}` };
}
