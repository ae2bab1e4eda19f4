import type { ExternalRule, Schema } from '../schema/joi-internals';

/**
 * Maps each `external()` callback of the previous schema to the same callback in the new schema.
 * When the app passes a function that builds the schema, each call may create new callback objects.
 * This map lets us keep the cached results, so that a keystroke does not send every request again.
 *
 * Callbacks are matched by their source text, so a change in a captured variable goes unnoticed.
 * The caller therefore skips this map when such a change is likely: after a signal changes, on
 * submit, and after `updateValueAndValidity()` on the control that has the validator.
 */
export function rebuiltRules(
  before: Schema,
  now: Schema,
  build: () => Schema,
): Map<ExternalRule, ExternalRule> {
  const [old, current, next] = [before, now, build()].map((schema) => rulesIn(schema, []));
  const pairs = old.map((rule, i) => [rule, current[i]] as const);
  return new Map(
    pairs.filter(
      ([rule, successor], i) => successor !== next[i] && String(rule) === String(successor),
    ),
  );
}

function rulesIn(schema: Schema, rules: ExternalRule[]): ExternalRule[] {
  for (const { method } of schema.$_terms.externals ?? []) rules.push(method);
  const each = (inner: Schema): undefined => {
    rulesIn(inner, rules);
  };
  schema.$_modify({ ref: false, each });
  return rules;
}
