import { remember } from '../../common/collections';
import { copyOf, type Definition, type Schema, type Term, type Validator } from '../joi-internals';
import { validateAlternatives } from '../rules/alternatives';
import { validateArray, validateRows } from '../rules/arrays';
import { locatingErrors, validateAssert, validateCustom } from '../rules/custom';
import { ofPresentKeys, validateObject } from '../rules/objects';
import { validateUnique } from '../rules/unique';
import { validateValue } from './validate-value';
import { currentVisit, runOf, type Check } from '../visit';

const instrumented = new WeakMap<Schema, Schema>();

/**
 * Returns a copy of the schema that calls our code for every value that Joi validates. That lets us
 * cache results, and find the control for each error. The app's schema is not changed.
 *
 * Our methods go on the copy's prototype, so that Joi's own clones of the schema inherit them.
 */
export function instrument(schema: Schema): Schema {
  return remember(instrumented, schema, () => {
    const each = (item: Schema, term: Term): Schema | undefined =>
      validatesValue(term) ? instrument(item) : undefined;
    const modified = schema.$_modify({ each, ref: false });
    const copy = modified === schema ? schema.clone() : modified.$_mutateRebuild();
    // Restore the list of `Joi.ref()` references, because rebuilding a schema loses some of them.
    // Joi needs them to validate the keys in the right order.
    copy._refs = schema._refs;
    if (copy._flags['error']) copy._flags['error'] = locatingErrors(copy._flags['error']);
    // For `with('a', ['b', 'c'])`, Joi reports only `b` even if `c` is missing too. To get an error
    // on both controls, split the rule into `with('a', 'b')` and `with('a', 'c')`. Do the same for
    // `without()`.
    copy.$_terms.dependencies &&= copy.$_terms.dependencies.flatMap((rule) =>
      rule.rel.startsWith('with')
        ? rule.peers.map((peer) => copyOf(rule, { peers: [peer] }))
        : rule,
    );
    copy.$_terms.patterns &&= copy.$_terms.patterns.map((pattern) =>
      pattern.matches ? { ...pattern, matches: ofPresentKeys(pattern.matches) } : pattern,
    );
    return Object.setPrototypeOf(copy, subclass(Object.getPrototypeOf(schema) as Schema)) as Schema;
  });
}

/**
 * Whether a nested schema validates a part of the form's value, as the schemas in `keys()` and
 * `items()` do. The answer is no for a schema that is only a condition, such as the `is` of a
 * `when()`.
 */
function validatesValue({ source, name, path }: Term): boolean {
  if (source !== 'terms' || path[0] === 'is') return false;
  if (name === 'patterns') return path[0] === 'rule';
  return /^(keys|items|ordered|matches|whens|shared)$/.test(name);
}

const subclasses = new WeakMap<Schema, Schema>();

function subclass(base: Schema): Schema {
  return remember(subclasses, base, () =>
    Object.assign(Object.create(base) as Schema, {
      $_validate: validateValue(base.$_validate),
      _definition: hooked(base._definition),
    }),
  );
}

function hooked(base: Definition): Definition {
  const definition = Object.create(base) as Definition;
  const rules = (definition.rules = { ...base.rules });
  const hookRule = (name: string, hook: typeof validateCustom): void => {
    rules[name] = { ...rules[name], validate: around(hook, rules[name].validate) };
  };
  hookRule('custom', validateCustom);
  // Recognise alternatives, objects and arrays by their internal `terms`, and not by the type's
  // name. A type made with `Joi.extend()` has its own name, and needs the same hooks.
  if ('matches' in base.terms) definition.validate = around(validateAlternatives, base.validate);
  if ('keys' in base.terms) {
    definition.validate = around(validateObject, base.validate);
    hookRule('assert', validateAssert);
  }
  if ('items' in base.terms) {
    definition.validate = around(validateArray, base.validate);
    hookRule('items', validateRows);
    hookRule('unique', validateUnique);
  }
  return definition;
}

function around<T>(hook: (check: Check<T>, value: unknown) => T, base: Validator<T>): Validator<T> {
  return (value, helpers, args, rule) => {
    const run = runOf(helpers.state, helpers.prefs);
    if (!run) return base(value, helpers, args, rule);
    return hook({ run, visit: currentVisit(run), helpers, args, rule, base }, value);
  };
}
