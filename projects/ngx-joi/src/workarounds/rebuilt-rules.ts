import type { ExternalRule, Schema } from '../schema/joi-internals';

/**
 * Pairs each `external()` callback of the old schema with its counterpart in the new schema.
 *
 * If the app passes `() => Joi.object(…)`, every keystroke creates new callbacks. Knowing that a
 * new callback is the same rule as an old one, we can reuse the old result and send no new request.
 *
 * Two callbacks count as the same rule if their source text is equal. That misses a change in a
 * captured variable, so the caller does not use these pairs after a signal changes, on submit, or
 * after `updateValueAndValidity()`.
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
