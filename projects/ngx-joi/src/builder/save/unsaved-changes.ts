import type { AbstractControl } from '@angular/forms';
import { isPlainObject, valueAt } from '../../common/data';
import { nearestValidation } from '../../validator/nearest-validation';
import { changesOf } from '../record/changes';
import { applyPatch, mergePatch } from '../record/merge-patch';
import { currentLinkOf } from '../record/start';
import { openRequestsOf } from './requests';
import { switchedOnPartOf } from './switched-off';

/** Stands for a value on the server that we do not know. It differs from every real value. */
const UNKNOWN = Symbol();

/**
 * Returns the patch that the next save has to send, or `undefined` if there is nothing to send.
 *
 * That is normally just the user's edits. The patch also has every value that the server may no
 * longer have:
 *
 * - The server may store a save that is still under way, or that has timed out. So the patch has
 *   each key of such a save, even if the user has undone that edit.
 * - The server may have deleted a section that was switched off during a save. So the patch has the
 *   whole section once the user switches it on again.
 */
export function unsavedChangesOf(group: AbstractControl): unknown {
  const changes = changesOf(group);
  const stored = currentLinkOf(group)?.baseline.stored;
  if (stored === undefined) return changes;

  const uncertainParts = uncertainPartsOf(group, stored);
  if (!uncertainParts.length) return changes;

  let onServer: unknown = stored;
  for (const part of uncertainParts) onServer = withUnknownValues(onServer, part);
  return mergePatch(onServer, applyPatch(stored, changes ?? {}));
}

/**
 * Returns the parts of the record that we have to send again, because we do not know what the server
 * has stored for them. They are the patch of each unconfirmed save, and each section that the user
 * has switched off and then on again.
 */
function uncertainPartsOf(group: AbstractControl, stored: unknown): unknown[] {
  const { unconfirmedPatches, switchedOff } = openRequestsOf(group);
  if (!switchedOff.length) return unconfirmedPatches;

  const { field } = nearestValidation(group, 'changes');
  const sections = switchedOnPartOf(stored, field, new Set(switchedOff));
  return sections === undefined ? unconfirmedPatches : [...unconfirmedPatches, sections];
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
