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
   * `own` is the value built from the control. `guess` is the value that Joi gets in its first
   * pass: either `own`, or the loaded record's value if the control is unedited.
   */
  own: unknown;
  guess: unknown;
  guessedFor: Schema | null | undefined;
  /**
   * Joi's last two results for the control. Joi may run twice in one validation, for example with
   * `''` and then with the value left out. Keeping both results lets the next validation reuse
   * both.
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
  // A parent's `error()`, `match()`, Joi extension or non-constant `prefs()` can change a child's
  // result although the child's value is the same. For such a parent, return `null`, which turns
  // off caching for its children.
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
  // Say `a` has `strip()`, and its sibling `b` has `Joi.ref('a')`. While validating `a`, Joi saves
  // the stripped value in `shadow` for that reference to read (`raw()` does the same). If `a` came
  // from our cache, Joi would save nothing. So once `shadow` exists, stop caching the children of
  // groups. Array rows are still cached, because no reference reads another row.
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
