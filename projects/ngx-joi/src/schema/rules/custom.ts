import { copyOf, type Report } from '../joi-internals';
import { placeAll, type PlacedReport } from '../issues/place-report';
import { withoutShared } from '../reuse/copies';
import { byJoi, currentVisit, runOf, type Check } from '../visit';

/** `custom()`, on a copy of what later runs reuse. */
export function validateCustom(check: Check, value: unknown): unknown {
  const { visit } = check;
  const own = visit.hasRunCustom ? value : withoutShared(visit, value);
  visit.hasRunCustom = true;
  return validateAssert(check, own);
}

/** A rule that blames a disabled control passes, or else `abortEarly` would skip those after it. */
export function validateAssert(check: Check, value: unknown): unknown {
  const { run, visit, helpers } = check;
  const outcome = byJoi(check, value);
  if (!helpers.prefs.abortEarly || visit.field.disabled) return outcome;
  const isReport = (outcome as Partial<Report> | null)?.state?.mainstay === helpers.state.mainstay;
  return isReport && !placeAll([outcome as Report], run.stack).length ? value : outcome;
}

/**
 * Wraps the argument of `error()`. Joi would return a bare `Error` in place of all the details of
 * the whole form; this makes it a report on the value that the schema was for.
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
  // `wrapped` lets the test for self-contained schemas look through this function.
  return Object.assign(locate, { wrapped });
}
