import { isObject } from '../../common/collections';
import { isBlank } from '../../common/data';
import { partAt, type Key } from '../../common/field';
import { copyOf, delegates, type Report } from '../joi-internals';
import type { Visit } from '../visit';
import { traceRows } from './trace-rows';

/**
 * What we need in order to call a field's async `external()` rules: the value to check, and where
 * it is in the form. As in Joi, the rules get the value after conversions such as `trim()`.
 */
export interface ExternalInput {
  readonly visit: Visit;
  /**
   * Identifies the control on which an error from the `external()` rules is shown. It differs from
   * the value's own position only if a `custom()` rule has reordered the rows of an array.
   */
  readonly shownOn: Visit;
  readonly value: unknown;
  readonly path: Key[];
  /** The values that contain this one, starting with its parent. */
  readonly ancestors: readonly unknown[];
  /** Whether a `custom()` rule has run on this value or on one that contains it. */
  readonly isAfterCustomRule: boolean;
}

/** The result of a value's `external()` rules. */
export interface Answer {
  /**
   * The length of the field's path when the async rule started. If the field's row moves in the
   * meantime, we swap this much of each error's path for the field's new path.
   */
  readonly depth: number;
  /** The value that a rule returned to replace the original, or `undefined`. */
  readonly replacement: unknown;
  readonly errors: readonly Report[];
  readonly warnings: readonly Report[];
  readonly threw: boolean;
}

export function rootInputOf(visit: Visit): ExternalInput {
  const { result, hasRunCustom: isAfterCustomRule } = visit;
  return { visit, shownOn: visit, value: result.value, path: [], ancestors: [], isAfterCustomRule };
}

/**
 * Goes through a value and everything inside it, and calls `ask` wherever there are `external()`
 * rules. Inner values come first: the rules of `address` wait until the rules of `address.city`
 * have passed.
 *
 * @param ask Returns the result of the rules, or `undefined` while they are pending.
 * @returns `value`, updated with any new values that the rules have returned, and whether all the
 * rules have passed.
 */
export function walkExternals(
  input: ExternalInput,
  ask: (input: ExternalInput) => Answer | undefined,
): { value: unknown; passed: boolean } {
  const { value, path } = input;
  let output = value;
  let passed = true;
  for (const inner of inputsBelow(input)) {
    const asked = walkExternals(inner, ask);
    passed &&= asked.passed;
    if (asked.value === inner.value || inner.visit.schema._flags['result'] === 'strip') continue;
    if (inner.path === path) output = asked.value;
    else if (isObject(output)) {
      if (output === value) output = Array.isArray(output) ? output.slice() : copyOf(output);
      (output as Record<Key, unknown>)[inner.path[path.length]] = asked.value;
    }
  }
  if (!passed || !isDue(input)) return { value: output, passed };
  const answer = ask(output === value ? input : { ...input, value: output });
  const { replacement = output } = answer ?? {};
  return { value: replacement, passed: !!answer && !answer.errors.length };
}

function isDue({ visit, shownOn, value }: ExternalInput): boolean {
  const { schema, result, absent, validated, hasExternalsToRun } = visit;
  if (!hasExternalsToRun || !schema.$_terms.externals || result.errors || shownOn.field.disabled) {
    return false;
  }
  // Skip the rules for an empty field. A field with `strip()` has an empty output even if the user
  // has typed something, so look at the typed value too.
  return !isBlank(value) || (shownOn === visit && !absent && !isBlank(validated));
}

function inputsBelow(outer: ExternalInput): ExternalInput[] {
  const { visit, shownOn, value, path, ancestors, isAfterCustomRule } = outer;
  const due = visitsIn(visit).filter(({ hasExternalsToRun }) => hasExternalsToRun);
  const mayHaveMoved =
    isAfterCustomRule && due.length && !visit.result.errors && Array.isArray(value);
  const rows = mayHaveMoved && traceRows(visitsIn(shownOn).filter(isRowOf(visit)), value);
  const above = [value, ...ancestors];
  return due.map((inner) => {
    const isBelow = inner.path.length > visit.path.length;
    const key = typeof inner.key === 'string' ? inner.key : Number(inner.key);
    const part = isBelow ? partAt(value, [key]) : value;
    const own =
      rows && isBelow
        ? rows[key as number]
        : shownOn === visit
          ? inner
          : counterpartOf(inner, shownOn);
    // We normally read a child's value from its parent's output. If the parent is invalid or has
    // `strip()`, there is no such output, so we use the child's own result.
    const isMissing =
      visit.result.errors || (!isObject(value) && part === undefined && own === inner);
    return {
      visit: inner,
      shownOn: own ?? shownOn,
      value: isMissing ? inner.result.value : part,
      path: isBelow ? [...path, key] : path,
      ancestors: isBelow ? above : ancestors,
      isAfterCustomRule: isAfterCustomRule || inner.hasRunCustom,
    };
  });
}

function visitsIn({ schema, children, parts }: Visit): readonly Visit[] {
  return delegates(schema) ? parts : [...children.filter((child) => !!child), ...parts];
}

function isRowOf(list: Visit): (visit: Visit) => boolean {
  return ({ path, result }) => path.length > list.path.length && result.value !== undefined;
}

/**
 * Finds the form's own field for a value in a reordered array. For example, after a `custom()` rule
 * has sorted the rows, `rows[0].name` in Joi's output may be `rows[2].name` in the form.
 */
function counterpartOf({ key, path, isBranch }: Visit, shownOn: Visit): Visit | undefined {
  return visitsIn(shownOn).find(
    (each) => each.path.length === path.length && (isBranch || each.key === key),
  );
}
