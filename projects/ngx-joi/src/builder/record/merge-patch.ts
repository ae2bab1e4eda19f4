import { isPlainObject, valueAt } from '../../common/data';
import { LIMITS } from '../../common/limits';
import { sameContent } from '../../common/snapshot';

/**
 * Returns the JSON Merge Patch (RFC 7396) that turns `before` into `now`, or `undefined` if they
 * are equal.
 *
 * @param ancestors The objects that contain `now`, used to detect cyclic data.
 */
export function mergePatch(before: unknown, now: unknown, ancestors: unknown[] = []): unknown {
  if (sameContent(before, now)) return undefined;
  const hasNoEnd = ancestors.includes(now) || ancestors.length > LIMITS['joi.depth'];
  if (!isPlainObject(before) || !isPlainObject(now) || hasNoEnd) return now ?? null;

  const members = Object.keys({ ...now, ...before })
    .map((key) => [key, mergePatch(valueAt(before, key), valueAt(now, key), [...ancestors, now])])
    .filter(([, patch]) => patch !== undefined);
  return members.length ? Object.fromEntries(members) : undefined;
}

/** Returns `target` with a JSON Merge Patch (RFC 7396) applied, as a server would apply it. */
export function applyPatch(target: unknown, patch: unknown): unknown {
  if (!isPlainObject(patch) || !isPlainObject(target)) return patch;
  const result = new Map(Object.entries(target));
  for (const [key, value] of Object.entries(patch)) {
    if (value === null) result.delete(key);
    else result.set(key, applyPatch(result.get(key), value));
  }
  return Object.fromEntries(result);
}
