import type { AbstractControl } from '@angular/forms';
import { isPlainObject, valueAt } from '../../common/data';
import { changesOf } from '../record/changes';
import { applyPatch, mergePatch } from '../record/merge-patch';
import { currentLinkOf } from '../record/start';
import { openRequestsOf } from './requests';

/** Stands for a value on the server that we do not know. It differs from every real value. */
const UNKNOWN = Symbol();

/**
 * Returns the patch that the next save has to send, or `undefined` if there is nothing to send.
 *
 * That is normally just the user's edits. But the server may store a save that is still under way,
 * or that has timed out. So the patch also has each key of such a save, even if the user has undone
 * that edit.
 */
export function unsavedChangesOf(group: AbstractControl): unknown {
  const changes = changesOf(group);
  const { unconfirmedPatches } = openRequestsOf(group);
  const stored = currentLinkOf(group)?.baseline.stored;
  if (!unconfirmedPatches.length || stored === undefined) return changes;

  let onServer: unknown = stored;
  for (const patch of unconfirmedPatches) onServer = withUnknownValues(onServer, patch);
  return mergePatch(onServer, applyPatch(stored, changes ?? {}));
}

/**
 * Returns a copy of `record` in which each value that `patch` sets or deletes is `UNKNOWN`.
 *
 * @param ancestors The objects that contain `patch`, used to detect cyclic data.
 */
function withUnknownValues(record: unknown, patch: unknown, ancestors: unknown[] = []): unknown {
  // Deleting a whole object deletes each of its values.
  const affected = patch ?? record;
  if (!isPlainObject(affected) || ancestors.includes(affected)) return UNKNOWN;

  const entries = Object.entries(affected).map(([key, part]) => [
    key,
    withUnknownValues(valueAt(record, key), part, [...ancestors, affected]),
  ]);
  return { ...(isPlainObject(record) ? record : {}), ...Object.fromEntries(entries) };
}
