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
   * Joi's result for the control that should show any error from the rules. It is normally the same
   * as `visit`. It differs if a `custom()` rule has reordered an array, so that the value now sits
   * at another row's index.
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
   * How many keys the value's path had when the rules were called. If the row has moved since, that
   * many keys at the start of each error's path are replaced.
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
 * Calls `ask` for this value and each value inside it that has `external()` rules. For a group,
 * `ask` is called only after everything inside the group has passed.
 *
 * @param ask Returns the result of the rules, or `undefined` while they are pending.
 * @returns The value with the rules' replacements in it, and whether all the rules have passed.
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
  // Do not call `external()` rules for an empty field. `value` is Joi's output, which is also empty
  // for a filled-in field with `strip()`. So look at Joi's input (`validated`) too.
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
    // Normally the child's value is read from the parent's output. An invalid or stripped parent
    // has no usable output, so in that case use the child's own output.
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
 * After a `custom()` rule has reordered an array, finds the counterpart of a nested result in the
 * row that the value originally came from (`home`). The counterpart has the same key and depth.
 */
function twinOf({ key, path, isBranch }: Visit, home: Visit): Visit | undefined {
  return visitsIn(home).find(
    (each) => each.path.length === path.length && (isBranch || each.key === key),
  );
}
