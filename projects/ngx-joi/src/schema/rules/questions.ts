import { isObject } from '../../common/collections';
import { partAt, type Key } from '../../common/field';
import { copyOf, delegates, type Report } from '../joi-internals';
import type { Visit } from '../visit';
import { isBlank } from './blanks';
import { traceRows } from './trace-rows';

/**
 * The input for the `external()` rules of one schema: the value to check, and where it is in the
 * form. As in Joi, the rules get the value after conversions such as `trim()` and `custom()`.
 */
export interface Question {
  readonly visit: Visit;
  /**
   * Identifies the control that shows the errors of the `external()` rules. Say a `custom()` rule
   * has moved the form's row 2 to index 0: `visit` is then for index 0, and `home` is for row 2. If
   * nothing has moved, `home` and `visit` are the same.
   */
  readonly home: Visit;
  readonly value: unknown;
  readonly path: Key[];
  /** The values that contain this one, starting with its parent. */
  readonly ancestors: readonly unknown[];
  /** Whether a `custom()` rule has run on this value or on one that contains it. */
  readonly isReworked: boolean;
}

/** The result of a value's `external()` rules. */
export interface Answer {
  /**
   * The length of the value's path when the rules were called, such as 2 for `rows[3]`. Say that
   * row has since moved to index 0. Replacing the first 2 keys then corrects an error's path from
   * `rows[3].name` to `rows[0].name`.
   */
  readonly depth: number;
  /** The value that a rule returned to replace the original, or `undefined`. */
  readonly replacement: unknown;
  readonly errors: readonly Report[];
  readonly warnings: readonly Report[];
  readonly threw: boolean;
}

export function rootQuestion(visit: Visit): Question {
  const { result, hasRunCustom: isReworked } = visit;
  return { visit, home: visit, value: result.value, path: [], ancestors: [], isReworked };
}

/**
 * Walks through a value and everything inside it, and calls `ask` wherever there are `external()`
 * rules. For example, the rules of `address` get their turn only after the rules of `address.city`
 * have passed.
 *
 * @param ask Returns the result of the rules, or `undefined` while they are pending.
 * @returns `value`, updated with any new values that the rules have returned, and whether all the
 * rules have passed.
 */
export function askAll(
  question: Question,
  ask: (question: Question) => Answer | undefined,
): { value: unknown; passed: boolean } {
  const { value, path } = question;
  let output = value;
  let passed = true;
  for (const inner of questionsBelow(question)) {
    const asked = askAll(inner, ask);
    passed &&= asked.passed;
    if (asked.value === inner.value || inner.visit.schema._flags['result'] === 'strip') continue;
    if (inner.path === path) output = asked.value;
    else if (isObject(output)) {
      if (output === value) output = Array.isArray(output) ? output.slice() : copyOf(output);
      (output as Record<Key, unknown>)[inner.path[path.length]] = asked.value;
    }
  }
  if (!passed || !isDue(question)) return { value: output, passed };
  const answer = ask(output === value ? question : { ...question, value: output });
  const { replacement = output } = answer ?? {};
  return { value: replacement, passed: !!answer && !answer.errors.length };
}

function isDue({ visit, home, value }: Question): boolean {
  const { schema, result, absent, validated, hasExternalsToRun } = visit;
  if (!hasExternalsToRun || !schema.$_terms.externals || result.errors || home.field.disabled) {
    return false;
  }
  // Call `external()` rules only for a filled-in field. With `strip()`, Joi's output (`value`) is
  // empty even though the user has typed something, so we check Joi's input (`validated`) as well.
  return !isBlank(value) || (home === visit && !absent && !isBlank(validated));
}

function questionsBelow(outer: Question): Question[] {
  const { visit, home, value, path, ancestors, isReworked } = outer;
  const due = visitsIn(visit).filter(({ hasExternalsToRun }) => hasExternalsToRun);
  const mayHaveMoved = isReworked && due.length && !visit.result.errors && Array.isArray(value);
  const rows = mayHaveMoved && traceRows(visitsIn(home).filter(isRowOf(visit)), value);
  const above = [value, ...ancestors];
  return due.map((inner) => {
    const isBelow = inner.path.length > visit.path.length;
    const key = typeof inner.key === 'string' ? inner.key : Number(inner.key);
    const part = isBelow ? partAt(value, [key]) : value;
    const own =
      rows && isBelow ? rows[key as number] : home === visit ? inner : twinOf(inner, home);
    // The `external()` rule for `address.city` normally gets `city` from Joi's output for
    // `address`. If `address` is invalid or has `strip()`, that output is unusable, so we use Joi's
    // output for `city` itself instead.
    const isMissing =
      visit.result.errors || (!isObject(value) && part === undefined && own === inner);
    return {
      visit: inner,
      home: own ?? home,
      value: isMissing ? inner.result.value : part,
      path: isBelow ? [...path, key] : path,
      ancestors: isBelow ? above : ancestors,
      isReworked: isReworked || inner.hasRunCustom,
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
 * Say a `custom()` rule has moved the form's row 2 to index 0. An `external()` error on
 * `rows[0].name` must then show on the `name` control of row 2.
 *
 * Given the `Visit` for `rows[0].name`, and the `Visit` for row 2 (`home`), this returns the
 * `Visit` for `rows[2].name`.
 */
function twinOf({ key, path, isBranch }: Visit, home: Visit): Visit | undefined {
  return visitsIn(home).find(
    (each) => each.path.length === path.length && (isBranch || each.key === key),
  );
}
