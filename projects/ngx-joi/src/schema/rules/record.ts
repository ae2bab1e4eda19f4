import type { Field } from '../../common/field';
import type { Result } from '../internals';
import { cacheOf } from '../reuse/cache';
import type { Call, Visit } from '../run/visit';

// A loaded control stands for what the record had only if Joi accepts that, which is asked here.

/** The value to validate where the guess for a loaded control may be another than its own. */
export function standInFor(
  { run, source, state, prefs }: Call,
  field: Field,
  offered: unknown,
): { value: unknown; isRecord: boolean } | undefined {
  const { loaded } = field;
  if (!loaded) return undefined;
  const { own, guess } = cacheOf(field);
  // Anything but the guess has been settled in an earlier pass.
  if (!Object.is(offered, guess)) return undefined;
  const standIn = loaded.standIn(own, (value) => source.$_match(value, state, prefs), run.blanks);
  // A blank is left to its visit.
  return standIn ? { ...standIn, isRecord: true } : { value: own ?? offered, isRecord: false };
}

/** Fails an alternative that fits a part of a record only with keys left out, if another takes it whole. */
export function unlessAnotherFits(
  { state, prefs }: Call,
  visit: Visit,
  parent: Visit,
): Result | undefined {
  const { field, given, input, schema, isBranch } = visit;
  if (input === given || field.kind === 'value' || !field.loaded) return undefined;
  const others = isBranch ? [parent.source] : parent.schema.$_terms.items;
  const isWanted = others?.some(
    (other) => other !== visit.source && other.$_match(given, state, prefs),
  );
  if (!isWanted || visit.source.$_match(given, state, prefs)) return undefined;
  return {
    value: given,
    errors: [schema.$_createError('alternatives.any', given, {}, state, prefs)],
  };
}
