import type { Key } from '../../common/field';
import { copyOf, type Report, type Schema } from '../joi-internals';
import { keysNamedBy } from '../rules/spare-keys';
import type { Outcome } from './runner';

/**
 * The path and type of one Joi error, from validating data that is not in the form, such as a
 * server's reply.
 */
export interface Refusal {
  readonly path: readonly Key[];
  readonly code: string;
  /** True if Joi does not say which part of the value at `path` is at fault. */
  readonly isVague: boolean;
}

const VAGUE_CODES = ['alternatives.any', 'alternatives.match', 'array.includes'];
const UNKNOWN_PLACE: Refusal = { path: [], code: 'any.custom', isVague: true };

/**
 * Validates a value that is not in the form, such as a server's reply, and returns where it is
 * invalid. Uses the same options and context as the form's last validation.
 */
export function refusalsOf(value: unknown, schema: Schema, { state, prefs }: Outcome): Refusal[] {
  const links = state.mainstay.links && new Map<Schema, Schema>();
  const mainstay = copyOf(state.mainstay, { links, warnings: [], shadow: null, _snapshots: [] });
  // We want plain Joi here, without our caching and our handling of empty fields. Our code stays
  // out of any validation that has `_externals: false`, so pass that.
  const plainPrefs = { ...prefs, abortEarly: false, _externals: false };
  try {
    const { errors } = schema.$_validate(value, copyOf(state, { mainstay }), plainPrefs);
    return (errors ?? []).flatMap(placesOf);
  } catch {
    // One of the app's rules has thrown, so we cannot tell which part of the value is invalid.
    return [UNKNOWN_PLACE];
  }
}

function placesOf(report: Report | Error): Refusal[] {
  // A schema's `error()` has replaced Joi's error with an `Error` object, which has no path.
  if (report instanceof Error) return [UNKNOWN_PLACE];
  const { path, code } = report;
  const peers = keysNamedBy(report).map((key) => ({ path: [...path, key], code, isVague: false }));
  return peers.length ? peers : [{ path, code, isVague: VAGUE_CODES.includes(code) }];
}
