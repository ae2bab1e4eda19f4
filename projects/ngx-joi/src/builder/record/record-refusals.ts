import type { Key } from '../../common/field';
import { snapshotOf, type Snapshot } from '../../common/snapshot';
import { sameItems } from '../../common/collections';
import type { Schema } from '../../schema/joi-internals';
import { refusalsOf } from '../../schema/run/refusals';
import type { Outcome } from '../../schema/run/runner';
import type { Baseline } from './baseline';

/** The places that the schema refuses in a record as it was loaded, before any edit. */
export class RecordRefusals {
  /** Each of these sets holds paths, as JSON. */
  private readonly exact = new Set<string>();
  private readonly vague = new Set<string>();
  private readonly withRefusalInside = new Set<string>();

  constructor(record: Baseline, schema: Schema, outcome: Outcome) {
    for (const { path, isVague } of refusalsOf(record.stored, schema, outcome)) {
      (isVague ? this.vague : this.exact).add(nameOf(path));
      for (const above of prefixesOf(path)) this.withRefusalInside.add(above);
    }
  }

  /** Whether the schema refuses the key at this path, or may do so. */
  refusesKey(path: readonly Key[]): boolean {
    return this.exact.has(nameOf(path)) || prefixesOf(path).some((above) => this.vague.has(above));
  }

  /** Whether the schema refuses anything in the value at this path. */
  refusesAnyPart(path: readonly Key[]): boolean {
    return this.refusesKey(path) || this.withRefusalInside.has(nameOf(path));
  }
}

const known = /* @__PURE__ */ new WeakMap<
  Baseline,
  { context: Snapshot; refusals: RecordRefusals }
>();

/** Joi validates the record once, and again only when the context has changed. */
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

/** The path itself, and each path that leads to it. */
function prefixesOf(path: readonly Key[]): string[] {
  return Array.from({ length: path.length + 1 }, (_, length) => nameOf(path.slice(0, length)));
}
