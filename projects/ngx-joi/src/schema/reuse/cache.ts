import { NONE, remember } from '../../common/collections';
import type { Field, Key } from '../../common/field';
import { isExtension } from '../../workarounds/stock-types';
import type { Schema } from '../joi-internals';
import type { PlacedReport } from '../issues/place-report';
import type { Call, Scope, Visit } from '../visit';
import { isSelfContained } from './reach';

/** What is remembered about a field for as long as the field does not change. */
export interface FieldCache {
  /**
   * `own` is the input from the control's value. `guess` is what Joi gets first: the same, or a
   * loaded record's value.
   */
  own: unknown;
  guess: unknown;
  guessedFor: Schema | null | undefined;
  /**
   * The last two visits. Two are kept, because a run's second pass may give the field another value
   * than its first.
   */
  latest: Visit | undefined;
  earlier: Visit | undefined;
  /**
   * The last visits to a group's children. Finding them here is quicker than going through each
   * child's field.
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
  // With any of these, the results of the child schemas can change although their values have not.
  // So they are not cached.
  const { error, match } = schema._flags;
  const isOpen = error || match || isExtension(schema) || !isSelfContained(schema._preferences);
  return isOpen ? null : new WeakMap();
}

/** Returns a cached visit to the field, if it was made with the same schema, value and scope. */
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

/** Caches a finished visit, unless something outside its field could change its result. */
export function keep({ run, state }: Call, visit: Visit): void {
  if (!visit.isSelfContained || visit.isBranch || visit.rest.length) return;
  const { scope } = run.stack.at(-2) ?? run;
  // `strip()` and `raw()` store values in Joi's state, where a sibling's reference may read them.
  // Reusing the visit would skip that step. No reference reads another row.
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
 * Drops a cached report's references to the values around its row. Otherwise each invalid row would
 * keep an old value of the whole form in memory.
 */
function forgetAncestors(report: PlacedReport, visit: Visit): void {
  if (report.issues) return;
  const { path, ancestors } = report.state;
  const inside = path.length - visit.path.length;
  if (ancestors?.length > inside) {
    report.state = report.state.localize(path, ancestors.slice(0, inside));
  }
}
