import { isPlain, NONE, remember } from '../../common/collections';
import { isBlank } from '../../common/data';
import type { Blanks, Field } from '../../common/field';
import { branchesOf, delegates, isRef, type Ref, type Result, type Schema } from '../joi-internals';
import { presenceOf, type Call, type Visit } from '../visit';
import { refuse } from './unreadable';

/**
 * Whether a value is `''`, `null`, `undefined` or `false` (an unticked checkbox), or is an array or
 * object that contains only such values.
 */
export function isEmpty(value: unknown): boolean {
  const parts = new Set([value]);
  for (const part of parts) {
    if (isPlain(part)) for (const inner of Object.values(part)) parts.add(inner);
    else if (!isBlank(part) && part !== false) return false;
  }
  return true;
}

/**
 * Whether the user has entered nothing in a control or its descendants: each is either empty or
 * still holds the schema's default.
 */
export function isUnused(input: unknown, field: Field | undefined): boolean {
  if (field?.holdsDefault()) return true;
  if (!field?.children.length || !isPlain(input)) return isEmpty(input);
  return field.children.every((child) => isUnused(input[child.key], child));
}

/**
 * Turns a string of spaces into `''` if the schema has `trim()`. Returns any other value unchanged.
 */
export function trimBlank(value: unknown, schema: Schema | undefined): unknown {
  return typeof value === 'string' && value && !value.trim() && trims(schema) ? '' : value;
}

/**
 * Returns the value to give Joi for an empty field. That is normally `undefined`. If the schema has
 * `allow('')` or `allow(null)`, it is the allowed value.
 */
export function allowedBlank(schema: Schema | undefined, blank: unknown, blanks: Blanks): unknown {
  if (blanks === 'null' && allows(schema, null)) return null;
  return allows(schema, blank) ? blank : undefined;
}

function allows(schema: Schema | undefined, blank: unknown): boolean {
  return (
    !!schema?._valids?.has(blank) ||
    (blank === '' && schema?.type === 'string' && schema.$_getRule('min')?.args['limit'] === 0)
  );
}

/**
 * Validates a value that the user has left empty, and sets `visit.required`.
 *
 * 1. An empty value under `forbidden()` is validated as `undefined`, and so passes.
 * 2. A `''` or `null` that the schema explicitly allows, as with `allow('')`, is validated as it
 *    is.
 * 3. Any other `''` or `null` is validated as `undefined`. So only a required field gets an error.
 *
 * @returns `undefined` if the value is not empty. Joi then validates it as usual.
 */
export function validateBlank(call: Call, visit: Visit): Result | undefined {
  const { field, schema, validated, rest } = visit;
  const isInsideValue = rest.length > 0;
  visit.required = presenceOf(visit) === 'required';
  if (call.run.blanks === 'keep') return undefined;
  if (isInsideValue && !isKeyInValue(call, visit)) return undefined;

  if (isForbiddenAndUnused(visit)) {
    leaveOut(call, visit);
    return validateWith(call, call.source, undefined);
  }
  if (field.kind !== 'value') return undefined;

  const value = trimBlank(isInsideValue ? validated : field.value, schema);
  visit.required = isRequired(call, visit, value);
  if (!isBlank(value) || isKeptAsLoaded(call, visit)) return undefined;
  return validateAsAllowed(call, visit, value) ?? validateAsAbsent(call, visit, value);
}

/**
 * Whether this part of a control's value is an object property, which we can leave out if it is
 * empty. An array item cannot be left out.
 */
function isKeyInValue({ state }: Call, { key, validated }: Visit): boolean {
  return validated !== undefined && typeof key === 'string' && isPlain(state.ancestors[0]);
}

function isForbiddenAndUnused(visit: Visit): boolean {
  if (presenceOf(visit) !== 'forbidden' || isRow(visit)) return false;
  return isUnused(visit.validated, visit.rest.length ? undefined : visit.field);
}

/**
 * Whether to keep a `''` or `null` that came from the loaded record, so that it is saved unchanged.
 * We do, except in a "repeat password" field that the user still has to fill in.
 */
function isKeptAsLoaded(call: Call, { isAsLoaded, rest, schema }: Visit): boolean {
  return isAsLoaded && (rest.length > 0 || !needsConfirmation(call, schema));
}

/**
 * Handles an empty field whose schema has `allow('')` or `allow(null)`, by validating it with the
 * allowed value. Returns `undefined` if the schema accepts neither value.
 */
function validateAsAllowed(call: Call, visit: Visit, value: unknown): Result | undefined {
  for (const blank of blanksToTry(visit, value, call.run.blanks)) {
    visit.absent = false;
    visit.corrected = blank;
    const result = validateWith(call, call.source, blank);
    if (!result.errors) return result;
    visit.parts = [];
  }
  visit.corrected = visit.validated;
  return undefined;
}

/**
 * Lists the empty values (`''`, `null`) that the schema might accept, in the order in which to try
 * them.
 */
function blanksToTry(visit: Visit, blank: unknown, blanks: Blanks): Set<unknown> {
  const { schema, validated, isBranch, rest } = visit;
  const own = blanks === 'null' ? [null, blank] : [blank];
  const listed = (isBranch ? [validated] : own).filter(
    (each) => each !== undefined && (allows(schema, each) || delegates(schema)),
  );
  return new Set(rest.length ? [validated, ...listed] : listed);
}

const requiredVersions = new WeakMap<Schema, Schema>();

function validateAsAbsent(call: Call, visit: Visit, blank: unknown): Result {
  const { source, state, prefs } = call;
  const { schema, validated } = visit;
  leaveOut(call, visit);

  // This schema is a branch of an `alternatives()`, and does not allow the empty value. Fail the
  // branch, so that Joi tries the next one, which may allow it.
  if (visit.isBranch && validated !== undefined) {
    const error = schema.$_createError('any.required', blank, {}, state, prefs);
    return { value: blank, errors: [error] };
  }

  if (needsConfirmation(call, schema)) {
    // The user has typed a password and left "repeat password" empty, so report a mismatch. If one
    // custom control holds both values, keep the empty one in its object, or Joi would not check
    // it.
    if (visit.rest.length) visit.corrected = validated;
    return { ...refuse(call, 'any.only', ''), value: undefined };
  }

  if (!isNeededRow(call, visit)) return validateWith(call, source, undefined);
  const required = remember(requiredVersions, source, () => source.required());
  return validateWith(call, required, undefined);
}

/**
 * Treats an empty field as missing, and removes it from Joi's input. An empty row normally stays in
 * its array, so that Joi can report it as required.
 */
function leaveOut(call: Call, visit: Visit): void {
  visit.absent = true;
  if (!isNeededRow(call, visit)) visit.corrected = undefined;
}

function validateWith({ validate, state, prefs }: Call, schema: Schema, value: unknown): Result {
  return validate.call(schema, value, state, prefs);
}

function isRow({ isBranch, key }: Visit): boolean {
  return !isBranch && typeof key === 'number';
}

/** Whether the value is an array row that must not be empty. Only `sparse()` allows empty rows. */
function isNeededRow({ run }: Call, visit: Visit): boolean {
  return isRow(visit) && !run.stack[run.stack.length - 2].schema._flags['sparse'];
}

/**
 * Whether the control is required, meaning that the schema would reject it if it were empty. For a
 * multi-select, the empty value is `[]`.
 */
function isRequired(call: Call, visit: Visit, value: unknown): boolean {
  if (Array.isArray(value) && !visit.rest.length) {
    return presenceOf(visit) !== 'forbidden' && !call.source.$_match([], call.state, call.prefs);
  }
  if (!visit.required && !isNeededRow(call, visit)) return false;
  const blank = isBlank(value) ? value : typeof value === 'string' ? '' : null;
  return allowedBlank(visit.schema, blank, call.run.blanks) === undefined;
}

/**
 * Whether the schema requires the value to equal another field that is filled in. An example is
 * "confirm password" with `valid(Joi.ref('password'))`, once the user has typed a password.
 */
function needsConfirmation({ state, prefs }: Call, schema: Schema): boolean {
  if (!schema._flags['only'] || schema._flags['presence'] === 'forbidden') return false;
  const valids = schema._valids?.values() ?? NONE;
  return isConfirmation(valids) && !isBlank(valids[0].resolve(undefined, state, prefs));
}

/** Whether the `valid()` values are those of a confirmation field: `valid(Joi.ref('password'))`. */
export function isConfirmation(valids: readonly unknown[]): valids is [Ref] {
  const [ref] = valids;
  return valids.length === 1 && isRef(ref) && !ref.in && ref.type === 'value';
}

function trims(schema: Schema | undefined): boolean {
  return (
    !!schema?.$_getRule('trim')?.args['enabled'] || branchesOf(schema?.$_terms.matches).some(trims)
  );
}
