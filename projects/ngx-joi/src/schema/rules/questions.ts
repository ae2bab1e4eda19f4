import { isObject } from '../../common/collections';
import { partAt, type Key } from '../../common/field';
import { copyOf, delegates, type Report } from '../joi-internals';
import type { Visit } from '../visit';
import { isBlank } from './blanks';
import { traceRows } from './trace-rows';

/** As in Joi, an `external()` rule is asked about what the output has at its visit's path. */
export interface Question {
  readonly visit: Visit;
  /** The visit to where that value was typed. It is another where `custom()` has moved rows. */
  readonly home: Visit;
  readonly value: unknown;
  readonly path: Key[];
  /** The parent's value first. */
  readonly ancestors: readonly unknown[];
  /** Whether a `custom()` has had the value, here or further up. */
  readonly isReworked: boolean;
}

/** What a value's `external()` rules said. */
export interface Answer {
  /** How deep the value was. */
  readonly depth: number;
  /** What a rule returned in the value's place, if anything. */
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
 * Puts each question that is due at or below a visit, an outer one only once those inside it have
 * passed. Returns the value with what the rules returned put in, and whether they all have passed.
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
  if (!hasExternalsToRun || !schema.$_terms.externals || result.errors || home.field.disabled)
    return false;
  // A value that is stripped has been filled in all the same.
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
    // An output that has failed, or has been stripped, does not hold the value.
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

/** The visit that stands in another row as this one does in its own. */
function twinOf({ key, path, isBranch }: Visit, home: Visit): Visit | undefined {
  return visitsIn(home).find(
    (each) => each.path.length === path.length && (isBranch || each.key === key),
  );
}
