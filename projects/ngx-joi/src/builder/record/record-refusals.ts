import type { Key } from '../../common/field';
import { snapshotOf, type Snapshot } from '../../common/snapshot';
import { sameItems } from '../../common/collections';
import type { Schema } from '../../schema/joi-internals';
import { refusalsOf } from '../../schema/run/refusals';
import type { Outcome } from '../../schema/run/runner';
import type { Baseline } from './baseline';

/** The paths at which Joi reports an error for the loaded record itself, before any edit. */
export class RecordRefusals {
  /** The paths at which Joi has reported an error, as JSON strings. */
  private readonly exact = new Set<string>();
  /**
   * The paths of errors such as "does not match any alternative", which reject a whole object
   * without naming a key.
   */
  private readonly vague = new Set<string>();
  /** The paths of all errors, and the paths of their ancestors. */
  private readonly withRefusalInside = new Set<string>();

  constructor(record: Baseline, schema: Schema, outcome: Outcome) {
    for (const { path, isVague } of refusalsOf(record.stored, schema, outcome)) {
      (isVague ? this.vague : this.exact).add(nameOf(path));
      for (const above of prefixesOf(path)) this.withRefusalInside.add(above);
    }
  }

  /**
   * Whether Joi has rejected the key at this path. If Joi has rejected an enclosing object without
   * naming a key, we assume the worst and return true.
   */
  refusesKey(path: readonly Key[]): boolean {
    return this.exact.has(nameOf(path)) || prefixesOf(path).some((above) => this.vague.has(above));
  }

  /** Whether Joi has an error for the value at this path, or for anything inside that value. */
  refusesAnyPart(path: readonly Key[]): boolean {
    return this.refusesKey(path) || this.withRefusalInside.has(nameOf(path));
  }
}

const known = /* @__PURE__ */ new WeakMap<
  Baseline,
  { context: Snapshot; refusals: RecordRefusals }
>();

/**
 * Returns the paths at which the loaded record is invalid. The result is cached for each record
 * until the validation `context` changes.
 */
export function recordRefusalsOf(
  record: Baseline,
  schema: Schema,
  outcome: Outcome,
): RecordRefusals {
  const context = snapshotOf(outcome.prefs.context);
  const last = known.get(record);
  if (last && sameItems(last.context, context)) return last.refusals;
  const refusals = new RecordRefusals(record, schema, outcome);
  known.set(record, { context, refusals });
  return refusals;
}

function nameOf(path: readonly Key[]): string {
  return JSON.stringify(path.map(String));
}

/** Returns the path and the paths of all its ancestors, each as JSON. */
function prefixesOf(path: readonly Key[]): string[] {
  return Array.from({ length: path.length + 1 }, (_, length) => nameOf(path.slice(0, length)));
}
