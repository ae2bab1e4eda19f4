import { copyOf, type Report } from '../joi-internals';
import { placeAll, type PlacedReport } from '../issues/place-report';
import { withoutShared } from '../reuse/copies';
import { byJoi, currentVisit, runOf, type Check } from '../visit';

/**
 * Runs a `custom()` rule on a copy of the value, so that the rule cannot change a cached result.
 */
export function validateCustom(check: Check, value: unknown): unknown {
  const { visit } = check;
  const own = visit.hasRunCustom ? value : withoutShared(visit, value);
  visit.hasRunCustom = true;
  return validateAssert(check, own);
}

/**
 * Runs an `assert()` or `custom()` rule. Under `abortEarly`, an error on a disabled control is
 * treated as a pass. Otherwise Joi would stop at an error that is never shown, and miss real ones.
 */
export function validateAssert(check: Check, value: unknown): unknown {
  const { run, visit, helpers } = check;
  const outcome = byJoi(check, value);
  if (!helpers.prefs.abortEarly || visit.field.disabled) return outcome;
  const isReport = (outcome as Partial<Report> | null)?.state?.mainstay === helpers.state.mainstay;
  return isReport && !placeAll([outcome as Report], run.stack).length ? value : outcome;
}

/**
 * Wraps the argument of a schema's `error()`. Given an `Error` object, Joi would return only that,
 * without a path, and discard the rest of the form's errors. The wrapper turns it into an ordinary
 * Joi error on the schema's own value.
 */
export function locatingErrors(wrapped: unknown): (reports: Report[]) => unknown[] {
  const replace = (reports: Report[]): unknown[] =>
    [
      typeof wrapped === 'function' ? (wrapped as (all: Report[]) => unknown)(reports) : wrapped,
    ].flat();

  const locate = (reports: Report[]): unknown[] => {
    const [first] = reports as (Report | Error)[];
    const run = first instanceof Error ? undefined : runOf(first.state, first.prefs);
    if (!run) return replace(reports);
    const { path, field } = currentVisit(run);
    const standing = field.disabled ? reports : placeAll(reports, run.stack);
    if (!standing.length) return standing;
    const [cause] = standing;
    const isOwn = cause.path.length === path.length;
    return replace(standing).map((error) =>
      error instanceof Error
        ? copyOf<PlacedReport>(cause, {
            message: error.message,
            ...(isOwn ? {} : { code: 'any.custom', local: { error }, path, placement: undefined }),
          })
        : error,
    );
  };
  // Expose the original argument as `wrapped`. `isSelfContained` checks whether it is a function,
  // because a result that depends on the app's code cannot be cached.
  return Object.assign(locate, { wrapped });
}
