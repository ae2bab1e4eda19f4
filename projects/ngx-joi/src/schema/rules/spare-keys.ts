import { isPlain, NONE } from '../../common/collections';
import { partAt, type Blanks, type Key } from '../../common/field';
import type { Report } from '../joi-internals';
import { fieldAt } from '../issues/targets';
import { cacheOf } from '../reuse/cache';
import type { Visit } from '../visit';
import { isBlank, isUnused } from './blanks';

const PEER_ENTRIES = ['main', 'peer', 'peers', 'present', 'missing', 'from'];

/**
 * Handles an error that the user could not fix, because it is about a key that is empty or has no
 * control. The key is taken out of the object, and Joi validates the object again in another pass.
 *
 * @returns Whether removing the key is known to fix the error, so that the error can be dropped.
 */
export function isFixedByCorrection(report: Report, visit: Visit, blanks: Blanks): boolean {
  const { code, path, local } = report;

  const key = path[visit.path.length];
  if (key !== undefined) {
    const isUnknown = code === 'object.unknown' && path.length === visit.path.length + 1;
    return dropHiddenKey(key, visit) || (isUnknown && dropUnused(key, report.value, visit, blanks));
  }

  const peers = keysNamedBy(report);
  for (const peer of peers) if (dropHiddenKey(peer, visit)) return true;
  const forbiddenPeer = code === 'object.without' ? (local['peer'] as Key) : undefined;
  if (forbiddenPeer !== undefined && forbiddenPeer in (local.value as object)) {
    const value = partAt(local.value, [forbiddenPeer]);
    if (dropUnused(forbiddenPeer, value, visit, blanks)) return true;
  }
  const arePeersNeeded = code === 'object.with' || code === 'object.and';
  for (const peer of peers) correctPeer(peer, visit, arePeersNeeded, blanks);
  return false;
}

/**
 * Returns the keys named in an error from `rename()`, or from a rule such as `xor()` or `with()`.
 */
export function keysNamedBy({ local }: Report): Key[] {
  return PEER_ENTRIES.flatMap((entry) => (local[entry] as Key | Key[] | undefined) ?? []);
}

/**
 * For a control whose value is an object: if a rule such as `xor()` rejects the whole object,
 * removes its empty properties for Joi's next pass. They may be what caused the error.
 */
export function dropBlanks(visit: Visit, errors: readonly Report[]): void {
  const { field, schema, validated, path, corrections } = visit;
  const { keys, patterns } = schema.$_terms;
  const isObjectInValue = field.kind === 'value' && !!(keys ?? patterns) && isPlain(validated);
  if (!isObjectInValue || corrections.length) return;
  if (!errors.some((report) => report.path.length === path.length)) return;
  for (const [key, value] of Object.entries(validated)) if (isBlank(value)) correct(visit, key);
}

/**
 * Removes a key from Joi's input if it came from the loaded record and has no control. Returns
 * whether it did.
 */
function dropHiddenKey(key: Key, visit: Visit): boolean {
  const { field, validated } = visit;
  if (!field.overlay?.isHidden(key, field) || !Object.hasOwn(validated as object, key)) {
    return false;
  }
  correct(visit, key);
  return true;
}

/**
 * Leaves out a forbidden key if the user has entered nothing there. Returns whether it did.
 *
 * @param seenByJoi The key's value in Joi's working copy, which has the defaults filled in.
 */
function dropUnused(key: Key, seenByJoi: unknown, visit: Visit, blanks: Blanks): boolean {
  const input = partAt(visit.validated, [key]);
  // If only Joi's copy has the key, Joi added it from a default. Removing it from the input would
  // not help, and a server with the same schema would report the same error.
  const isAddedByJoi = input === undefined && seenByJoi !== undefined;
  if (blanks === 'keep' || isAddedByJoi || !isUnused(input, fieldAt(visit, key))) {
    noteRefusedKey(visit, key);
    return false;
  }
  correct(visit, key);
  return true;
}

/**
 * Adjusts one key that is named in an error from a rule such as `with()` or `xor()`:
 *
 * - If the rule needs the key and the loaded record lacks it, the key gets its control's value,
 *   such as `false` for an unticked checkbox.
 * - If the key conflicts with another and is as empty as the user can make it, such as `[]`, the
 *   key is left out.
 */
function correctPeer(key: Key, visit: Visit, isNeeded: boolean, blanks: Blanks): void {
  const input = partAt(visit.validated, [key]);
  const field = fieldAt(visit, key);
  if (input === undefined) {
    if (isNeeded && field?.overlay) correct(visit, key, cacheOf(field).own);
  } else if (blanks !== 'keep') {
    const mayGo = (field?.disabled && field.kind !== 'value') || (field?.overlay && !isNeeded);
    if (field ? mayGo && isUnused(input, field) : isBlank(input)) correct(visit, key);
  }
}

/** Changes one key of the object for Joi's next pass. If `value` is omitted, the key is removed. */
export function correct(visit: Visit, key: Key, value?: unknown): void {
  if (visit.corrections === NONE) visit.corrections = [];
  (visit.corrections as [Key, unknown][]).push([key, value]);
}

function noteRefusedKey(visit: Visit, key: Key): void {
  visit.refusedKeys ??= new Set();
  visit.refusedKeys.add(key);
}
