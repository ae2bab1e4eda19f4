// Finds the schema that currently applies to a control. Usually the last validation has recorded it
// (in `field.visit`). Joi does not look inside an empty or absent group, so for the controls in
// such a group the schema is looked up in the parent's schema.
import { NONE } from '../../common/collections';
import { pathTo, type Field } from '../../common/field';
import { declared, delegates, type Prefs, type Schema, type State } from '../joi-internals';
import type { Outcome } from '../run/runner';

/** The field's schema, with its `when()` branches, conditionals and links resolved. */
export function schemaOf(field: Field, outcome: Outcome): Schema | undefined {
  const source = declaredSchemaOf(field, outcome);
  if (!source) return undefined;
  const schema = resolveSchema(source, valueOf(field), stateAt(field, outcome), outcome.prefs);

  // A group or array under `alternatives()` uses the branch that fits its current value.
  const hasBranches = field.kind !== 'value' && delegates(schema);
  const branch = hasBranches ? field.visit?.parts[0] : undefined;
  return branch?.schema ?? schema;
}

/** Returns the control's schema as the app wrote it, with its `when()` conditions unresolved. */
export function declaredSchemaOf(field: Field, outcome: Outcome): Schema | undefined {
  const visit = field.visit;
  if (visit) return visit.source;
  const parent = field.parent && schemaOf(field.parent, outcome);
  return declared(parent, field.key) ?? parent?.$_terms.items?.[0];
}

/** Merges in the `when()` branches that apply to a value, and follows a `link()`. */
export function applyWhens(source: Schema, value: unknown, state: State, prefs: Prefs): Schema {
  const { schema } = source._generate(value, state, prefs);
  const linked = state.mainstay.links?.get(schema);
  return linked ? applyWhens(linked, value, state, prefs) : schema;
}

/**
 * Returns the schema that applies to a value now. It resolves `when()` and `link()`, and picks the
 * matching branch of an `alternatives().conditional()`.
 */
export function resolveSchema(source: Schema, value: unknown, state: State, prefs: Prefs): Schema {
  const schema = applyWhens(source, value, state, prefs);
  for (const condition of schema.$_terms.matches ?? NONE) {
    if (condition.schema) break;
    const input = condition.ref ? condition.ref.resolve(value, state, prefs) : value;
    for (const { is, then, otherwise } of condition.switch ?? [condition]) {
      const branch = is?.$_match(input, state, prefs) ? then : otherwise;
      if (branch) return resolveSchema(branch, value, state, prefs);
    }
  }
  return schema;
}

/**
 * Returns the control's value as a `Joi.ref()` would see it. That is the value after Joi's
 * conversions, such as `5` for `'5'`, or the unconverted value if Joi gave no output.
 */
export function valueOf(field: Field): unknown {
  const visit = field.visit;
  return visit?.result.value ?? visit?.corrected;
}

/** Joi's validation state at a field, which is needed to resolve references from there. */
export function stateAt(field: Field, { state }: Outcome): State {
  const ancestors: unknown[] = [];
  for (let { parent } = field; parent; parent = parent.parent) ancestors.push(valueOf(parent));
  return state.localize(pathTo(field), ancestors);
}
