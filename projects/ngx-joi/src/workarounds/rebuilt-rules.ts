import type { ExternalRule, Schema } from '../schema/joi-internals';

/**
 * Maps each `external()` callback of the previous schema to its counterpart in the new schema. If
 * the app passes a function that builds the schema, each call may create new callbacks. The map
 * lets us keep their cached results. Otherwise every keystroke in the form would send the requests
 * again.
 *
 * Callbacks are matched by their source text, which does not reveal whether a captured variable has
 * changed. So the caller does not use this map after a signal has changed, after
 * `updateValueAndValidity()` on the control that has the validator, or on submit.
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
