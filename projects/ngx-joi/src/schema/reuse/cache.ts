import { NONE, remember } from '../../common/collections';
import type { Field, Key } from '../../common/field';
import { isExtension } from '../../workarounds/stock-types';
import type { Schema } from '../joi-internals';
import type { PlacedReport } from '../issues/place-report';
import type { Call, Scope, Visit } from '../visit';
import { isSelfContained } from './reach';

/**
 * The cached Joi input and Joi results for one control. The cache is dropped when the control
 * changes.
 */
export interface FieldCache {
  /**
   * The control's value, prepared for Joi. For example, it is `undefined` for an empty text field.
   */
  own: unknown;
  /**
   * The value that we pass to Joi for this control. For an unedited control, that is its original
   * value from `form.load(record)`.
   */
  guess: unknown;
  guessedFor: Schema | null | undefined;
  /**
   * Joi's last two results for the control. One is not enough, because a single validation may try
   * two values, such as `''` and `undefined`.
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
  // Return `null` if the children's results must not be cached. That is the case if the parent's
  // schema can change a child's result although the child's value is the same, for example through
  // an `error()` function.
  const { error, match } = schema._flags;
  const isOpen = error || match || isExtension(schema) || !isSelfContained(schema._preferences);
  return isOpen ? null : new WeakMap();
}

/**
 * Returns Joi's cached result for a control, if it was computed for the same value, with the same
 * schema and under the same parent schemas (`scope`).
 */
export function cachedVisitOf(
  field: Field,
  source: Schema,
  given: unknown,
  scope: Scope | undefined,
  key?: Key,
): Visit | undefined {
  const { latest, earlier } = cacheOf(field);
  const visit =
    ifReusable(latest, source, given, scope) ?? ifReusable(earlier, source, given, scope);
  if (!visit || visit.key === key) return visit;
  if (typeof key !== 'number' || visit.mentionsKey) return undefined;
  visit.key = key;
  return visit;
}

export function ifReusable(
  visit: Visit | undefined,
  source: Schema,
  given: unknown,
  scope: Scope | undefined,
): Visit | undefined {
  const holds = visit && visit.cachedInScope === scope && visit.source === source;
  return holds && Object.is(visit.received, given) ? visit : undefined;
}

/**
 * Caches Joi's result for a control, unless it depends on something outside the control's value.
 */
export function keep({ run, state }: Call, visit: Visit): void {
  if (!visit.isSelfContained || visit.isBranch || visit.rest.length) return;
  const { scope } = run.stack.at(-2) ?? run;
  // A field with `strip()` or `raw()` has a side effect: Joi stores its value in `shadow`, for a
  // sibling's `Joi.ref()` to read. A cached result would skip that side effect, so do not cache
  // such fields.
  const leavesTrace = state.mainstay.shadow && visit.field.parent?.kind === 'group';
  if (!scope || leavesTrace) return;
  const cache = cacheOf(visit.field);
  cache.earlier = cache.latest;
  cache.latest = visit;
  visit.cachedInScope = scope;
  for (const report of visit.result.errors ?? NONE) forgetAncestors(report, visit);
  for (const report of visit.warnings) forgetAncestors(report, visit);
}

/**
 * Frees memory before an error is cached. Joi's error refers to all the objects that contain the
 * invalid value, up to the whole form's value. Without removing those references, each invalid row
 * would keep an old copy of the form's value alive.
 */
function forgetAncestors(report: PlacedReport, visit: Visit): void {
  if (report.issues) return;
  const { path, ancestors } = report.state;
  const inside = path.length - visit.path.length;
  if (ancestors?.length > inside) {
    report.state = report.state.localize(path, ancestors.slice(0, inside));
  }
}
