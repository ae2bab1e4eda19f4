import { isPlain } from '../../common/collections';
import { partAt, type Blanks, type Key } from '../../common/field';
import type { Report } from '../joi-internals';
import { fieldAt } from '../issues/targets';
import { cacheOf } from '../reuse/cache';
import type { Visit } from '../visit';
import { isBlank, isUnused } from './blanks';

/**
 * Corrects an object's input where a report objects to a key that no person has filled in, or can
 * take away. Returns whether that is the end of the report. If not, the next pass may be.
 */
export function isFixedByCorrection(
  report: Report,
  visit: Visit,
  output: unknown,
  blanks: Blanks,
): boolean {
  const { code, path, local } = report;
  const key = path[visit.path.length];
  if (key !== undefined) {
    const isUnknown = code === 'object.unknown' && path.length === visit.path.length + 1;
    return dropsHiddenKey(key, visit) || (isUnknown && dropsUnused(key, visit, output, blanks));
  }
  const keysIn = (...entries: string[]): Key[] =>
    entries.flatMap((each) => (local[each] as Key) ?? []);
  const named = keysIn('main', 'peer', 'peers', 'present', 'missing', 'from');
  if (named.some((each) => dropsHiddenKey(each, visit))) return true;
  const isForbidden = code === 'object.without' && local['peer'] in (local.value as object);
  if (isForbidden && dropsUnused(local['peer'] as Key, visit, output, blanks)) return true;
  for (const peer of named) correctPeer(peer, visit, /^object\.(with|and)$/.test(code), blanks);
  return false;
}

/** An object in one control's value that its rules refuse as a whole is tried again without its blanks. */
export function dropBlanks(visit: Visit, errors: readonly Report[]): void {
  const { field, schema, validated, path, corrections } = visit;
  const { keys, patterns } = schema.$_terms;
  if (field.kind !== 'value' || !(keys ?? patterns) || !isPlain(validated) || corrections.length) {
    return;
  }
  if (!errors.some((report) => report.path.length === path.length)) return;
  for (const [key, value] of Object.entries(validated)) if (isBlank(value)) correct(visit, key);
}

function dropsHiddenKey(key: Key, visit: Visit): boolean {
  return !!visit.field.overlay?.isHidden(key, visit.field) && correct(visit, key);
}

function dropsUnused(key: Key, visit: Visit, output: unknown, blanks: Blanks): boolean {
  const input = partAt(visit.validated, [key]) ?? partAt(output, [key]);
  if (blanks !== 'keep' && isUnused(input, fieldAt(visit, key))) return correct(visit, key);
  visit.refusedKeys = [...visit.refusedKeys, key];
  return false;
}

/** What a record lacks comes in. What is empty gives way, where no one could make it any emptier. */
function correctPeer(key: Key, visit: Visit, isNeeded: boolean, blanks: Blanks): void {
  const [input, field] = [partAt(visit.validated, [key]), fieldAt(visit, key)];
  if (input === undefined) {
    if (isNeeded && field?.overlay) correct(visit, key, cacheOf(field).own);
  } else if (blanks !== 'keep') {
    const mayGo = (field?.disabled && field.kind !== 'value') || (field?.overlay && !isNeeded);
    if (field ? mayGo && isUnused(input, field) : isBlank(input)) correct(visit, key);
  }
}

function correct(visit: Visit, key: Key, value?: unknown): true {
  visit.corrections = [...visit.corrections, [key, value]];
  return true;
}
