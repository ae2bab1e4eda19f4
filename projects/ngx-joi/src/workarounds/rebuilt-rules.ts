import type { ExternalRule, Schema } from '../schema/joi-internals';

/**
 * A schema function may create new `external()` closures in each call. This maps each old closure
 * to the new one that replaces it, so that the old answers stay valid. Otherwise every keystroke in
 * the form would send the requests again.
 *
 * Closures are matched by their source text, which does not show what they have captured. So the
 * caller skips this after a signal has changed, after `updateValueAndValidity()` on the host, and
 * at a submit.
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
