import { isPlain, NONE } from '../../common/collections';
import { partAt, type Blanks, type Key } from '../../common/field';
import type { Report } from '../joi-internals';
import { fieldAt } from '../issues/targets';
import { cacheOf } from '../reuse/cache';
import type { Visit } from '../visit';
import { isBlank, isUnused } from './blanks';

const PEER_ENTRIES = ['main', 'peer', 'peers', 'present', 'missing', 'from'];

/**
 * Handles an error about a key that the user has not filled in, or has no control for, by taking
 * that key out of the object's input. Joi then validates the corrected input in another pass.
 *
 * @returns Whether the correction is known to fix the error, so that the report can be dropped.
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

/** The keys that the report of a peer rule, such as `xor()`, or of `rename()` is about. */
export function keysNamedBy({ local }: Report): Key[] {
  return PEER_ENTRIES.flatMap((entry) => (local[entry] as Key | Key[] | undefined) ?? []);
}

/** If a rule refuses an object in one control's value as a whole, Joi tries again without its blank keys. */
export function dropBlanks(visit: Visit, errors: readonly Report[]): void {
  const { field, schema, validated, path, corrections } = visit;
  const { keys, patterns } = schema.$_terms;
  const isObjectInValue = field.kind === 'value' && !!(keys ?? patterns) && isPlain(validated);
  if (!isObjectInValue || corrections.length) return;
  if (!errors.some((report) => report.path.length === path.length)) return;
  for (const [key, value] of Object.entries(validated)) if (isBlank(value)) correct(visit, key);
}

/** Leaves out a key that only the loaded record has. Returns whether the key was one. */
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
  // Joi added this value itself, from a default. It would do the same on the server.
  const isAddedByJoi = input === undefined && seenByJoi !== undefined;
  if (blanks === 'keep' || isAddedByJoi || !isUnused(input, fieldAt(visit, key))) {
    noteRefusedKey(visit, key);
    return false;
  }
  correct(visit, key);
  return true;
}

/**
 * A peer that the rule needs and the loaded record lacks gets its control's value, such as `false`.
 * A peer in a conflict is left out if it is as empty as the user can make it, such as `[]`.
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

/** Gives a key another value in the next pass. Without a value, the key is left out. */
export function correct(visit: Visit, key: Key, value?: unknown): void {
  if (visit.corrections === NONE) visit.corrections = [];
  (visit.corrections as [Key, unknown][]).push([key, value]);
}

function noteRefusedKey(visit: Visit, key: Key): void {
  visit.refusedKeys ??= new Set();
  visit.refusedKeys.add(key);
}
