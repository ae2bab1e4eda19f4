import { isPlain, NONE } from '../../common/collections';
import { isBlank } from '../../common/data';
import { partAt, type Blanks, type Key } from '../../common/field';
import type { Report } from '../joi-internals';
import { fieldAt } from '../issues/targets';
import { cacheOf } from '../reuse/cache';
import type { Visit } from '../visit';
import { isUnused } from './blanks';

const PEER_ENTRIES = ['main', 'peer', 'peers', 'present', 'missing', 'from'];

/**
 * Handles an error that the user has no way to fix, by changing the value that we give Joi. For
 * example, the loaded record has a `createdAt` that has no control and that the schema does not
 * allow. We remove `createdAt`, and Joi runs again.
 *
 * @returns `true` if the change is sure to fix the error, so that the caller can drop the error.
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
 * Handles a single control that holds an object, such as `{ email: 'a@b.c', phone: '' }`. A rule
 * such as `xor()` takes the empty `phone` as present, and rejects the object. So after an error on
 * the object, this removes the empty properties, and Joi runs again.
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
 * Removes a rejected key from Joi's input if the key has no control, because the user could never
 * fix its error. Such keys come from `form.load(record)`. Returns whether the key was removed.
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
 * Handles a key that the schema does not allow. If the key's control is empty, we remove the key
 * from Joi's input and return `true`. If the user has typed something there, the error stays.
 *
 * @param seenByJoi The key's value after Joi has filled in the schema's defaults.
 */
function dropUnused(key: Key, seenByJoi: unknown, visit: Visit, blanks: Blanks): boolean {
  const input = partAt(visit.validated, [key]);
  // We fix "is not allowed" by leaving an empty field out. That cannot work if the value is a
  // `default()` that Joi fills in itself, so that error stays.
  const isAddedByJoi = input === undefined && seenByJoi !== undefined;
  if (blanks === 'keep' || isAddedByJoi || !isUnused(input, fieldAt(visit, key))) {
    noteRefusedKey(visit, key);
    return false;
  }
  correct(visit, key);
  return true;
}

/**
 * Tries to satisfy a failed rule such as `with()` or `xor()`, by changing whether an empty control
 * counts as present. Two examples:
 *
 * - `with('email', 'news')` fails because we had left out the unticked `news` checkbox. This adds
 *   `news: false`.
 * - `xor('tags', 'note')` fails because `tags` is `[]`, which Joi counts as present. This removes
 *   `tags`.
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

/**
 * Changes one key in the object that we give Joi, for example to leave out an empty field that the
 * schema forbids. The form is then validated again. Omit `value` to remove the key.
 */
export function correct(visit: Visit, key: Key, value?: unknown): void {
  if (visit.corrections === NONE) visit.corrections = [];
  (visit.corrections as [Key, unknown][]).push([key, value]);
}

function noteRefusedKey(visit: Visit, key: Key): void {
  visit.refusedKeys ??= new Set();
  visit.refusedKeys.add(key);
}
