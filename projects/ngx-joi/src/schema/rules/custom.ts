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
 * Runs an object's `assert()` or `custom()` rule.
 *
 * With `abortEarly`, Joi stops at the first error. If that error is about a disabled control, we
 * would not show it, and the form would look valid. So in that case we tell Joi that the rule has
 * passed, and Joi goes on.
 */
export function validateAssert(check: Check, value: unknown): unknown {
  const { run, visit, helpers } = check;
  const outcome = byJoi(check, value);
  if (!helpers.prefs.abortEarly || visit.field.disabled) return outcome;
  const isReport = (outcome as Partial<Report> | null)?.state?.mainstay === helpers.state.mainstay;
  return isReport && !placeAll([outcome as Report], run.stack).length ? value : outcome;
}

/**
 * Makes `schema.error(new Error('…'))` work in a form. Plain Joi would return only that `Error`,
 * which has no path, and discard all other errors. This wraps the argument of `error()`, so that
 * the `Error` becomes an ordinary Joi error at the schema's path.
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
  // `wrapped` is what the app passed to `error()`. Our cache inspects it, because a schema cannot
  // be cached if that argument is a function.
  return Object.assign(locate, { wrapped });
}
