import { isObject, isPlain, NONE } from '../../common/collections';
import {
  copyOf,
  declaredKeys,
  type Result,
  type Checked,
  type Helpers,
  type Report,
  type Schema,
} from '../joi-internals';
import { placeAll } from '../issues/place-report';
import { cacheOf, ifReusable } from '../reuse/cache';
import { outputFor } from '../reuse/copies';
import { byJoi, type Check, type Visit } from '../visit';
import { correct, isFixedByCorrection } from './spare-keys';

/**
 * Validates an object's keys, and the rules between keys such as `with()`.
 *
 * Errors that the user cannot fix, such as those on disabled controls, are removed here. If Joi saw
 * them, it would skip the object's remaining rules, such as `custom()`.
 */
export function validateObject(check: Check<Checked>, given: unknown): Checked {
  const { run, visit, helpers } = check;
  if (!isPlain(given) || Array.isArray(given)) return byJoi(check, given);
  const value = isGroup(visit) ? prepareGroup(check, given) : given;
  let result = canUseFastLoop(check, given) ? validateKeys(check, given) : byJoi(check, value);
  if (result?.errors) {
    const reports = [result.errors].flat();
    const standing = reports.filter((each) => !isFixedByCorrection(each, visit, run.blanks));
    const errors = placeAll(standing, run.stack);
    // A disabled group shows no errors. Still record that its value is invalid, so that we do not
    // send that value to the server.
    if (visit.field.disabled && standing.some(isNotAboutForbiddenKey)) {
      visit.failed = visit.failedItself = true;
    }
    if (helpers.prefs.abortEarly && !errors.length && reports.length) {
      return validateWithoutAbortEarly(check, given);
    }
    result = { value: result.value, errors };
  }
  if (run.blanks !== 'keep') leaveOutBlanks(visit, result?.value);
  return result;
}

function isNotAboutForbiddenKey({ code }: Report): boolean {
  return code !== 'object.unknown' && code !== 'object.without';
}

/**
 * With `abortEarly`, Joi may stop at an error that we then drop, such as one on a disabled control.
 * This validates the object again without `abortEarly`, and returns the first error that the user
 * will see.
 */
function validateWithoutAbortEarly(check: Check<Checked>, given: unknown): Checked {
  const { visit, helpers } = check;
  visit.parts = [];
  const prefs = { ...helpers.prefs, abortEarly: false };
  const whole = validateObject({ ...check, helpers: { ...helpers, prefs } }, given);
  return { value: whole?.value, errors: [whole?.errors ?? []].flat().slice(0, 1) };
}

/**
 * Whether the object can use our fast loop (`validateKeys`) instead of Joi's. That loop handles
 * only declared keys. It cannot handle `pattern()`, `rename()` or rules such as `with()`.
 */
function canUseFastLoop({ visit, helpers: { schema, prefs } }: Check, given: object): boolean {
  const { keys, patterns, renames, dependencies } = schema.$_terms;
  if (!keys || patterns || renames || dependencies || prefs.abortEarly) return false;
  if (!visit.scope || !isGroup(visit) || !Object.getPrototypeOf(given)) return false;
  const known = declaredKeys(schema);
  for (const key in given) if (!known.has(key)) return false;
  return true;
}

/**
 * A faster version of Joi's loop over an object's keys, with the same result. It takes the results
 * for unchanged keys straight from the cache, without preparing Joi's state for each.
 */
function validateKeys({ visit, helpers: { schema, state, prefs } }: Check, given: object): Result {
  const value = Object.assign({}, given as Record<string, unknown>);
  const ancestors = [value, ...state.ancestors];
  const errors: Report[] = [];
  const cache = cacheOf(visit.field);
  schema.$_terms.keys?.forEach((child, i) => {
    const { key } = child;
    const item = value[key];
    // Reuse the last result for this key, if there is one. We expect it at index `i` of the cache,
    // because the controls are usually in the schema's order. The next line checks that.
    const kept = ifReusable(cache.inner[i], child.schema, item, visit.scope);
    const isKept = kept?.key === key && (!kept.absent || item === undefined);
    if (isKept) visit.children[i] = kept;
    const result = isKept
      ? outputFor(visit, kept)
      : child.schema.$_validate(
          item,
          state.localize([...state.path, key], ancestors, child),
          prefs,
        );
    if (result.errors) for (const report of result.errors) errors.push(report);
    if (result.value !== undefined) value[key] = result.value;
    else if (!result.errors && item !== undefined) delete value[key];
  });
  cache.inner = visit.children;
  return { value, errors: errors.length ? errors : null };
}

function isGroup({ field, rest }: Visit): boolean {
  return field.kind === 'group' && !rest.length;
}

function prepareGroup({ run, visit, helpers }: Check, given: object): object {
  const { patterns, renames } = helpers.schema.$_terms;
  if (renames) visit.fieldAt = followRenames(visit, given, helpers);
  if (!patterns || run.blanks === 'keep') return given;
  // Add the keys of the empty controls back, as `undefined`. Otherwise `Joi.object().pattern()`
  // would not see those keys, and could not report that they are required.
  const value = copyOf(given) as Record<string, unknown>;
  for (const { key } of visit.field.children) if (!(key in value)) value[key] = undefined;
  return value;
}

function leaveOutBlanks({ schema, corrections }: Visit, output: unknown): void {
  if (!isObject(output)) return;
  for (const [key, value] of corrections) if (value === undefined) delete output[key];
  if (!schema.$_terms.patterns) return;
  for (const key in output) if (output[key] === undefined) delete output[key];
}

/** Returns a function that maps a key, as it is named after `rename()`, to the original control. */
function followRenames(visit: Visit, value: object, helpers: Helpers): Visit['fieldAt'] {
  const { field } = visit;
  const keys = [...field.children.map(({ key }) => key), ...Object.keys(value)];
  const origins = new Map(keys.map((key) => [key, field.child(key)]));
  for (const { from, to } of helpers.schema.$_terms.renames ?? NONE) {
    for (const [key, child] of [...origins]) {
      const match = typeof from === 'string' ? from === key : from.exec(String(key));
      if (!match) continue;
      const target =
        typeof to === 'string' ? to : to.render(value, helpers.state, helpers.prefs, match);
      const isInTheWay =
        key in value && field.overlay?.wouldOverwriteEdit(field, key, field.child(target));
      if (isInTheWay) correct(visit, key);
      // After `rename('tel', 'phone')`, an error on `phone` belongs to the `tel` control. But if
      // `tel` is empty and the form also has a `phone` control, the error belongs to that one.
      if (!child || child.key in value || !origins.has(target)) origins.set(target, child);
    }
  }
  return (key) => origins.get(String(key));
}

/**
 * Wraps the `matches` schema of `Joi.object().pattern()`, so that it does not count the keys of
 * empty controls. For example, `matches: Joi.array().min(2)` then needs two filled-in controls.
 */
export function ofPresentKeys(matches: Schema): Schema {
  return copyOf(matches, {
    $_validate(keys, state, prefs) {
      const object = state.ancestors[0] as Record<string, unknown>;
      const present = (keys as string[]).filter((key) => object[key] !== undefined);
      return matches.$_validate(present, state, prefs);
    },
  });
}
