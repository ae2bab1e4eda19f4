import { isPlain, NONE, remember } from '../../common/collections';
import type { Blanks, Field } from '../../common/field';
import { branchesOf, delegates, isRef, type Ref, type Result, type Schema } from '../joi-internals';
import { presenceOf, type Call, type Visit } from '../visit';
import { refuse } from './unreadable';

export function isBlank(value: unknown): boolean {
  return value === '' || value === null || value === undefined;
}

/** A blank, an unticked box, or a list or group with nothing but those in it. */
export function isEmpty(value: unknown): boolean {
  const parts = new Set([value]);
  for (const part of parts) {
    if (isPlain(part)) for (const inner of Object.values(part)) parts.add(inner);
    else if (!isBlank(part) && part !== false) return false;
  }
  return true;
}

/** Whether a field's input is empty, but for what `joiGroup` has put there as the schema's default. */
export function isUnused(input: unknown, field: Field | undefined): boolean {
  if (field?.holdsDefault()) return true;
  if (!field?.children.length || !isPlain(input)) return isEmpty(input);
  return field.children.every((child) => isUnused(input[child.key], child));
}

/** The blank that a control's value amounts to, or the value itself. */
export function trimBlank(value: unknown, schema: Schema | undefined): unknown {
  return typeof value === 'string' && value && !value.trim() && trims(schema) ? '' : value;
}

/** What a blank stands as under a schema that names it. `Joi.any()` accepts blanks but names none. */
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

const requiredVersions = new WeakMap<Schema, Schema>();

/** Validates a value that is blank, or empty where it is forbidden. Leaves any other to Joi. */
export function validateBlank(call: Call, visit: Visit): Result | undefined {
  const { run, source, state, prefs, validate } = call;
  const { field, schema, validated, isBranch, rest } = visit;
  const presence = presenceOf(visit);
  visit.required = presence === 'required';
  const isInValue = rest.length > 0;
  if (run.blanks === 'keep') return undefined;
  if (isInValue && !isKeyInValue(call, visit)) return undefined;

  const isRow = !isBranch && typeof visit.key === 'number';
  const isNeededRow = isRow && !run.stack[run.stack.length - 2].schema._flags['sparse'];
  const leaveOut = (): void => {
    visit.absent = true;
    if (!isNeededRow) visit.corrected = undefined;
  };
  if (presence === 'forbidden' && !isRow && isUnused(validated, isInValue ? undefined : field)) {
    leaveOut();
    return validate.call(source, undefined, state, prefs);
  }
  if (field.kind !== 'value') return undefined;

  const value = trimBlank(isInValue ? validated : field.value, schema);
  visit.required = isRequired(call, visit, value, visit.required || isNeededRow);
  if (!isBlank(value) || (visit.isAsLoaded && (isInValue || !mustRepeat(call, schema)))) {
    return undefined;
  }

  // A branch is given the blank itself only while its parent asks whether any branch allows it.
  const isAsked = isBranch && validated !== undefined;
  for (const blank of blanksToTry(visit, value, run.blanks)) {
    visit.absent = false;
    visit.corrected = blank;
    const kept = validate.call(source, blank, state, prefs);
    if (!kept.errors) return kept;
    visit.parts = [];
  }
  visit.corrected = validated;
  leaveOut();
  if (isAsked) {
    return { value, errors: [schema.$_createError('any.required', value, {}, state, prefs)] };
  }
  if (mustRepeat(call, schema)) {
    // Left out of a control's value, it would pass for a key that was never there.
    if (isInValue) visit.corrected = validated;
    return { ...refuse(call, 'any.only', ''), value: undefined };
  }
  const strict = isNeededRow ? remember(requiredVersions, source, () => source.required()) : source;
  return validate.call(strict, undefined, state, prefs);
}

/** Inside one control's value, only what a plain object has under a key can be a blank. */
function isKeyInValue({ state }: Call, { key, validated }: Visit): boolean {
  return validated !== undefined && typeof key === 'string' && isPlain(state.ancestors[0]);
}

/** A control's blank stays only if the schema names it; one inside its value, if Joi accepts it. */
function blanksToTry(visit: Visit, blank: unknown, blanks: Blanks): Set<unknown> {
  const { schema, validated, isBranch, rest } = visit;
  const own = blanks === 'null' ? [null, blank] : [blank];
  const named = (isBranch ? [validated] : own).filter(
    (each) => each !== undefined && (allows(schema, each) || delegates(schema)),
  );
  return new Set(rest.length ? [validated, ...named] : named);
}

/** Whether emptying the control would be refused. One that holds a list is emptied to `[]`. */
function isRequired(call: Call, visit: Visit, value: unknown, isNeeded: boolean): boolean {
  if (Array.isArray(value) && !visit.rest.length) {
    return presenceOf(visit) !== 'forbidden' && !call.source.$_match([], call.state, call.prefs);
  }
  if (!isNeeded) return false;
  const blank = isBlank(value) ? value : typeof value === 'string' ? '' : null;
  return allowedBlank(visit.schema, blank, call.run.blanks) === undefined;
}

/** Whether the only valid value is that of another field, which is filled in. */
function mustRepeat({ state, prefs }: Call, schema: Schema): boolean {
  if (!schema._flags['only'] || schema._flags['presence'] === 'forbidden') return false;
  const valids = schema._valids?.values() ?? NONE;
  return isRepeat(valids) && !isBlank(valids[0].resolve(undefined, state, prefs));
}

export function isRepeat(valids: readonly unknown[]): valids is [Ref] {
  const [ref] = valids;
  return valids.length === 1 && isRef(ref) && !ref.in && ref.type === 'value';
}

function trims(schema: Schema | undefined): boolean {
  return (
    !!schema?.$_getRule('trim')?.args['enabled'] || branchesOf(schema?.$_terms.matches).some(trims)
  );
}
