import type { Key } from '../../common/field';
import { copyOf, type Report, type Schema } from '../joi-internals';
import { keysNamedBy } from '../rules/spare-keys';
import type { Outcome } from './runner';

/** One place in a value that plain Joi refuses. */
export interface Refusal {
  readonly path: readonly Key[];
  readonly code: string;
  /** True if Joi does not say which part of the value at `path` is at fault. */
  readonly isVague: boolean;
}

const VAGUE_CODES = ['alternatives.any', 'alternatives.match', 'array.includes'];
const UNKNOWN_PLACE: Refusal = { path: [], code: 'any.custom', isVague: true };

/** Validates a value that is not in the form, with the options and the context of the form's last run. */
export function refusalsOf(value: unknown, schema: Schema, { state, prefs }: Outcome): Refusal[] {
  const links = state.mainstay.links && new Map<Schema, Schema>();
  const mainstay = copyOf(state.mainstay, { links, warnings: [], shadow: null, _snapshots: [] });
  // With `_externals: false`, our hooks take the call for the test of a condition and leave it to Joi.
  const plainPrefs = { ...prefs, abortEarly: false, _externals: false };
  try {
    const { errors } = schema.$_validate(value, copyOf(state, { mainstay }), plainPrefs);
    return (errors ?? []).flatMap(placesOf);
  } catch {
    // A rule of the app's has thrown on this value.
    return [UNKNOWN_PLACE];
  }
}

function placesOf(report: Report | Error): Refusal[] {
  // A schema's `error()` has replaced the report, and its path with it.
  if (report instanceof Error) return [UNKNOWN_PLACE];
  const { path, code } = report;
  const peers = keysNamedBy(report).map((key) => ({ path: [...path, key], code, isVague: false }));
  return peers.length ? peers : [{ path, code, isVague: VAGUE_CODES.includes(code) }];
}
