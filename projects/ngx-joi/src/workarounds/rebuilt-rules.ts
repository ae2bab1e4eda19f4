import type { ExternalRule, Schema } from '../schema/joi-internals';

/**
 * Pairs each `external()` rule of the last schema with its successor, where a schema function makes
 * the rule anew at each call. Or else every keystroke in the form would ask the server again.
 *
 * Nothing but their source text can show that two closures are one rule, and that says nothing of
 * what they have captured. So no rule is paired when a signal has changed, when the app validates
 * the host itself, or at a submit.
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
