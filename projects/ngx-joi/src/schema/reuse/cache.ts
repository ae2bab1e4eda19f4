import { NONE, remember } from '../../common/collections';
import type { Field, Key } from '../../common/field';
import { isExtension } from '../../workarounds/stock-types';
import type { Schema } from '../joi-internals';
import type { PlacedReport } from '../issues/place-report';
import type { Call, Scope, Visit } from '../visit';
import { isSelfContained } from './reach';

/** What is remembered about a field for as long as the field does not change. */
export interface FieldCache {
  /** The field's own input, and what is given to Joi first: the same, or a loaded record's. */
  own: unknown;
  guess: unknown;
  guessedFor: Schema | null | undefined;
  /** The last two, as the second pass of a run may give the field another value than the first. */
  latest: Visit | undefined;
  earlier: Visit | undefined;
  /** The last visits to a group's children, which are quicker to find here than through their fields. */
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
  // Each of these can change the values or reports of the schemas below it, or their wording.
  const { error, match } = schema._flags;
  const isOpen = error || match || isExtension(schema) || !isSelfContained(schema._preferences);
  return isOpen ? null : new WeakMap();
}

/** An earlier visit to a field, if it holds for this request too. */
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

/** Remembers the visit on top of the stack, if nothing outside its field can change its result. */
export function keep({ run, state }: Call, visit: Visit): void {
  if (!visit.isSelfContained || visit.isBranch || visit.rest.length) return;
  const { scope } = run.stack.at(-2) ?? run;
  // strip() and raw() leave values in Joi's state for later references to find, though not in rows.
  const leavesTrace = state.mainstay.shadow && visit.field.parent?.kind === 'group';
  if (!scope || leavesTrace) return;
  const cache = cacheOf(visit.field);
  cache.earlier = cache.latest;
  cache.latest = visit;
  visit.keptIn = scope;
  for (const report of visit.result.errors ?? NONE) forgetAncestors(report, visit);
  for (const report of visit.warnings) forgetAncestors(report, visit);
}

/** Or else each failing row would keep a whole past value of the form alive. */
function forgetAncestors(report: PlacedReport, visit: Visit): void {
  if (report.issues) return;
  const { path, ancestors } = report.state;
  const inside = path.length - visit.path.length;
  if (ancestors?.length > inside) {
    report.state = report.state.localize(path, ancestors.slice(0, inside));
  }
}
