import { isPlain } from '../../common/collections';
import { valueAt } from '../../common/data';
import { LIMITS } from '../../common/limits';
import { sameContent } from '../../common/snapshot';

/** The JSON Merge Patch (RFC 7396) that makes one value of another, or undefined if they are alike. */
export function mergePatch(before: unknown, now: unknown, above: unknown[] = []): unknown {
  if (sameContent(before, now)) return undefined;
  const hasNoEnd = above.includes(now) || above.length > LIMITS['joi.depth'];
  if (!hasMembers(before) || !hasMembers(now) || hasNoEnd) return now ?? null;
  const members = Object.keys({ ...now, ...before })
    .map((key) => [key, mergePatch(valueAt(before, key), valueAt(now, key), [...above, now])])
    .filter(([, patch]) => patch !== undefined);
  return members.length ? Object.fromEntries(members) : undefined;
}

function hasMembers(value: unknown): value is object {
  return isPlain(value) && !Array.isArray(value);
}
