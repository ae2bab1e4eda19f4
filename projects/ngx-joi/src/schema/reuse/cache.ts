import { NONE, remember } from '../../common/collections';
import type { Field, Key } from '../../common/field';
import { isExtension } from '../../workarounds/stock-types';
import type { Schema } from '../joi-internals';
import type { PlacedReport } from '../issues/place-report';
import type { Call, Scope, Visit } from '../visit';
import { isSelfContained } from './reach';

/** The cached input and validation results for one control. They are dropped when it changes. */
export interface FieldCache {
  /**
   * `own` is the value built from the control. `guess` is the value that Joi gets in its first
   * pass: either `own`, or the loaded record's value if the control is unedited.
   */
  own: unknown;
  guess: unknown;
  guessedFor: Schema | null | undefined;
  /**
   * Joi's last two results for the control. One validation may take two passes with a different
   * value in each, and both results are worth reusing.
   */
  latest: Visit | undefined;
  earlier: Visit | undefined;
  /**
   * For a group: Joi's last result for each child. Reading them here is quicker than looking in
   * each child's own cache.
   */
  inner: readonly (Visit | undefined)[];
}

export function cacheOf(field: Field): FieldCache {
  field.cache ??= {
    own: undefined,
    guess: undefined,
    guessedFor: undefined,
    latest: undefined,
    earlier: undefined,
    inner: NONE,
  };
  return field.cache;
}

export function scopeWithin(outer: Scope | undefined, schema: Schema): Scope | undefined {
  return (outer && remember(outer, schema, newScope)) ?? undefined;
}

function newScope(schema: Schema): Scope | null {
  // Do not cache the children's results if this schema has `error()` or `match()`, is an extension,
  // or has preferences that are not constant. Those can change a child's result while its value
  // stays the same.
  const { error, match } = schema._flags;
  const isOpen = error || match || isExtension(schema) || !isSelfContained(schema._preferences);
  return isOpen ? null : new WeakMap();
}

/**
 * Returns Joi's cached result for a control, if it was computed for the same value, with the same
 * schema and under the same parent schemas (`scope`).
 */
export function reusable(
  field: Field,
  source: Schema,
  given: unknown,
  scope: Scope | undefined,
  key?: Key,
): Visit | undefined {
  const { latest, earlier } = cacheOf(field);
  const visit = holding(latest, source, given, scope) ?? holding(earlier, source, given, scope);
  if (!visit || visit.key === key) return visit;
  if (typeof key !== 'number' || visit.mentionsKey) return undefined;
  visit.key = key;
  return visit;
}

export function holding(
  visit: Visit | undefined,
  source: Schema,
  given: unknown,
  scope: Scope | undefined,
): Visit | undefined {
  const holds = visit && visit.keptIn === scope && visit.source === source;
  return holds && Object.is(visit.received, given) ? visit : undefined;
}

/**
 * Caches Joi's result for a control, unless it depends on something outside the control's value.
 */
export function keep({ run, state }: Call, visit: Visit): void {
  if (!visit.isSelfContained || visit.isBranch || visit.rest.length) return;
  const { scope } = run.stack.at(-2) ?? run;
  // Do not cache a group's child once `strip()` or `raw()` has stored a value in Joi's state
  // (`shadow`). A sibling's `Joi.ref()` may read that value, and a cached result would not store it
  // again. Array rows can be cached, because no reference reads another row.
  const leavesTrace = state.mainstay.shadow && visit.field.parent?.kind === 'group';
  if (!scope || leavesTrace) return;
  const cache = cacheOf(visit.field);
  cache.earlier = cache.latest;
  cache.latest = visit;
  visit.keptIn = scope;
  for (const report of visit.result.errors ?? NONE) forgetAncestors(report, visit);
  for (const report of visit.warnings) forgetAncestors(report, visit);
}

/**
 * Removes a cached error's references to the objects that contain its value. Otherwise each invalid
 * row would keep an old value of the whole form in memory.
 */
function forgetAncestors(report: PlacedReport, visit: Visit): void {
  if (report.issues) return;
  const { path, ancestors } = report.state;
  const inside = path.length - visit.path.length;
  if (ancestors?.length > inside) {
    report.state = report.state.localize(path, ancestors.slice(0, inside));
  }
}
