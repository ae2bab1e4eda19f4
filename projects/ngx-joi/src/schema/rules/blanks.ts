import { isPlain, NONE, remember } from '../../common/collections';
import type { Blanks, Field } from '../../common/field';
import { branchesOf, delegates, isRef, type Ref, type Result, type Schema } from '../joi-internals';
import { presenceOf, type Call, type Visit } from '../visit';
import { refuse } from './unreadable';

/** A blank is what an empty input gives its control. */
export function isBlank(value: unknown): boolean {
  return value === '' || value === null || value === undefined;
}

/** Whether a value is a blank, `false` (an unticked checkbox), or an array or object of only those. */
export function isEmpty(value: unknown): boolean {
  const parts = new Set([value]);
  for (const part of parts) {
    if (isPlain(part)) for (const inner of Object.values(part)) parts.add(inner);
    else if (!isBlank(part) && part !== false) return false;
  }
  return true;
}

/** Whether the user has entered nothing in a field: each control in it is empty, or at the schema's default. */
export function isUnused(input: unknown, field: Field | undefined): boolean {
  if (field?.holdsDefault()) return true;
  if (!field?.children.length || !isPlain(input)) return isEmpty(input);
  return field.children.every((child) => isUnused(input[child.key], child));
}

/** Turns a string of spaces into `''` if the schema has `trim()`. Returns any other value unchanged. */
export function trimBlank(value: unknown, schema: Schema | undefined): unknown {
  return typeof value === 'string' && value && !value.trim() && trims(schema) ? '' : value;
}

/**
 * What Joi gets for a blank: the blank itself if the schema lists it, as `allow('')` does, or else
 * `undefined`. `Joi.any()` would accept a blank, but does not list it.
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
 * Validates a value that the user has left empty, and records in the visit whether a value is required.
 *
 * 1. An empty value under `forbidden()` is validated as `undefined`, and so passes.
 * 2. A blank that the schema lists, as with `allow('')`, is validated as it is.
 * 3. Any other blank is validated as `undefined`. So only a required field gets an error.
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

/** Inside one control's value, only a property of a plain object can be a blank. An array item cannot. */
function isKeyInValue({ state }: Call, { key, validated }: Visit): boolean {
  return validated !== undefined && typeof key === 'string' && isPlain(state.ancestors[0]);
}

function isForbiddenAndUnused(visit: Visit): boolean {
  if (presenceOf(visit) !== 'forbidden' || isRow(visit)) return false;
  return isUnused(visit.validated, visit.rest.length ? undefined : visit.field);
}

/** A blank from a loaded record stays as it is, unless it is a confirmation of a filled-in field. */
function isKeptAsLoaded(call: Call, { isAsLoaded, rest, schema }: Visit): boolean {
  return isAsLoaded && (rest.length > 0 || !mustRepeat(call, schema));
}

/** Tries each blank that the schema may allow. Returns the first result without errors. */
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

/** A control's blank is tried only if the schema lists it. A blank inside a control's value is always tried. */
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

  // The parent is an `alternatives()` that is trying the blank on each branch. This branch has to fail.
  if (visit.isBranch && validated !== undefined) {
    const error = schema.$_createError('any.required', blank, {}, state, prefs);
    return { value: blank, errors: [error] };
  }

  if (mustRepeat(call, schema)) {
    // Inside a control's value the key has to stay. Without it, the next pass would find no error.
    if (visit.rest.length) visit.corrected = validated;
    return { ...refuse(call, 'any.only', ''), value: undefined };
  }

  if (!isNeededRow(call, visit)) return validateWith(call, source, undefined);
  const required = remember(requiredVersions, source, () => source.required());
  return validateWith(call, required, undefined);
}

/** Removes the value from the input. A row stays, so that the rows after it keep their indexes. */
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

/** Every row needs a value, unless its array is `sparse()`. */
function isNeededRow({ run }: Call, visit: Visit): boolean {
  return isRow(visit) && !run.stack[run.stack.length - 2].schema._flags['sparse'];
}

/** Whether the schema would refuse the control once it is empty. For a multi-select, empty is `[]`. */
function isRequired(call: Call, visit: Visit, value: unknown): boolean {
  if (Array.isArray(value) && !visit.rest.length) {
    return presenceOf(visit) !== 'forbidden' && !call.source.$_match([], call.state, call.prefs);
  }
  if (!visit.required && !isNeededRow(call, visit)) return false;
  const blank = isBlank(value) ? value : typeof value === 'string' ? '' : null;
  return allowedBlank(visit.schema, blank, call.run.blanks) === undefined;
}

/** Whether this is a confirmation field, as with `Joi.ref('password')`, and the other field is filled in. */
function mustRepeat({ state, prefs }: Call, schema: Schema): boolean {
  if (!schema._flags['only'] || schema._flags['presence'] === 'forbidden') return false;
  const valids = schema._valids?.values() ?? NONE;
  return isRepeat(valids) && !isBlank(valids[0].resolve(undefined, state, prefs));
}

/** Whether a schema's `valid()` values are just one reference to another field. */
export function isRepeat(valids: readonly unknown[]): valids is [Ref] {
  const [ref] = valids;
  return valids.length === 1 && isRef(ref) && !ref.in && ref.type === 'value';
}

function trims(schema: Schema | undefined): boolean {
  return (
    !!schema?.$_getRule('trim')?.args['enabled'] || branchesOf(schema?.$_terms.matches).some(trims)
  );
}
