import type { Blanks, Field, Key } from '../common/field';
import type {
  Helpers,
  Mainstay,
  Prefs,
  Report,
  Result,
  Schema,
  State,
  Validator,
} from './joi-internals';

/**
 * Our state while Joi validates the whole form once. One validation may need several such passes,
 * if Joi's input has to be corrected.
 */
export interface Run {
  readonly root: Field;
  readonly blanks: Blanks;
  readonly externals: boolean;
  readonly scope: Scope | undefined;
  /** The values that Joi is in the middle of validating, from the root down to the current one. */
  readonly stack: Visit[];
  /**
   * The result for the value that Joi finished most recently. Once Joi has finished the whole form,
   * this is the form's result.
   */
  last?: Visit;
}

/** The arguments of one call of Joi's `$_validate`, which validates one value. */
export interface Call {
  readonly run: Run;
  readonly source: Schema;
  readonly state: State;
  readonly prefs: Prefs;
  /** Joi's original `$_validate`, without our wrapper. */
  readonly validate: Schema['$_validate'];
}

/**
 * The arguments that we get when we intercept one of Joi's checks: either a type check, such as "is
 * an object", or a rule, such as `unique()`.
 */
export interface Check<T = unknown> {
  readonly run: Run;
  readonly visit: Visit;
  readonly helpers: Helpers;
  /**
   * For a rule such as `unique()`: the rule's arguments (`args`) and Joi's rule object (`rule`).
   */
  readonly args: unknown;
  readonly rule: unknown;
  /** Joi's original function for this check. */
  readonly base: Validator<T>;
}

/**
 * The record of Joi validating one value with one schema: the value, the schema and the result.
 * Visits form a tree like the form's. The next validation reuses the visits of unchanged values.
 */
export interface Visit extends Structure, Input, Verdict, Reuse {
  /** The schema as the app wrote it, with its `when()` conditions unresolved. */
  readonly source: Schema;
  /** The schema that applies now, with the matching `when()` branches merged in. */
  readonly schema: Schema;
  readonly prefs: Prefs;
}

/**
 * The control that a Joi path, such as an error's path, points to. It includes the label to use for
 * that value in messages.
 */
export interface Target {
  /**
   * The control that holds the value, as a `Field`. If the value has no control of its own, this is
   * the closest ancestor that has one.
   */
  readonly field: Field;
  /**
   * The keys that lead from the control's value to the validated value. It is usually empty. If a
   * select holds an object and Joi validates that object's `id`, this is `['id']`.
   */
  readonly rest: readonly Key[];
  readonly schema: Schema | undefined;
  readonly label: string | undefined;
  readonly nameKey: string | undefined;
}

/** Where a validated value is in the form, and the results for the values inside it. */
interface Structure extends Omit<Target, 'schema'> {
  /**
   * Joi's path to the value. It differs from the field's path after `rename()`, `sort()` or
   * `strip()`.
   */
  readonly path: Key[];
  /**
   * The last key of `path`. It is updated when an array row moves and its cached result is reused.
   */
  key: Key | undefined;
  /**
   * Whether this result is for a branch of `alternatives()` or the target of a `link()`. Such a
   * result is for the same value as the parent result, but with another schema.
   */
  readonly isBranch: boolean;
  /** Joi's results for the child controls, by their index. */
  children: (Visit | undefined)[];
  /**
   * Joi's nested results that have no control of their own. These are the results for the branches
   * of an `alternatives()`, and for the properties or items inside a single control's value.
   */
  parts: readonly Visit[];
  /**
   * Maps a key in Joi's path to the child control that the value came from. It is only set if
   * `rename()`, `sort()` or `strip()` can make Joi's keys differ from the form's.
   */
  fieldAt: ((key: Key) => Field | undefined) | undefined;
}

/**
 * The stages of one input value: as Joi passed it to us (`received`), as we had Joi validate it
 * (`validated`), and as it should be if Joi has to run again (`corrected`).
 */
interface Input {
  /** The value that Joi passed to `$_validate`. It is a part of the input built from the form. */
  readonly received: unknown;
  /**
   * The value that Joi actually validated. It is normally the same as `received`. But if `received`
   * came from the loaded record and the schema rejects it, the control's current value is used.
   */
  readonly validated: unknown;
  /**
   * Whether the value comes unedited from the loaded record, and the schema accepts it. Any `''` or
   * `null` in such a value is kept, instead of being left out.
   */
  readonly isAsLoaded: boolean;
  /**
   * The input that the schema turned out to need: `validated`, with empty fields left out or put
   * back. If this differs from `received`, Joi validates the form again with the corrected input.
   */
  corrected: unknown;
  /** Whether the value was treated as `undefined`, for example because it is blank. */
  absent: boolean;
  /**
   * For an object: changes to make to Joi's input before Joi runs again, as `[key, new value]`
   * pairs. A new value of `undefined` removes the key.
   */
  corrections: readonly [Key, unknown][];
  /** For an object: its keys that the schema does not allow, and that are not empty. */
  refusedKeys: Set<Key> | undefined;
  required: boolean;
}

/** The outcome of validating one value. `finish.ts` fills it in. */
interface Verdict {
  result: Result;
  /**
   * Whether Joi found an error in this value or inside it. That includes errors on disabled
   * controls, although they are not shown.
   */
  failed: boolean;
  /** Whether the value itself failed, as opposed to only containing a nested value that failed. */
  failedItself: boolean;
  /**
   * Whether a disabled control holds a value that `valid()` does not list. The error is not shown,
   * but it still rules out a branch of `alternatives()`.
   */
  mismatched: boolean;
  /** The warnings for this value and for all values inside it. */
  warnings: readonly Report[];
  /**
   * Whether this value, or one inside it, has `external()` rules and has passed all its other
   * rules.
   */
  hasExternalsToRun: boolean;
  /**
   * Whether this result has anything to pass up to the parent's result: warnings, `external()`
   * rules to run, a hidden error or a corrected input. For speed, the parent skips each child for
   * which this is false.
   */
  concernsParent: boolean;
}

/** The data for deciding whether a later validation may reuse a cached result. */
interface Reuse {
  readonly isSelfContained: boolean;
  hasRunCustom: boolean;
  /**
   * Identifies the chain of schemas from the root down to this value. A child's cached result is
   * reused only under the same chain. `undefined` turns off caching for the children.
   */
  readonly scope: Scope | undefined;
  /**
   * Identifies the chain of parent schemas that applied when this result was cached. The result is
   * reused only while the same chain applies, because parents pass options and messages down.
   */
  keptIn: Scope | undefined;
  /**
   * Whether a custom message contains the row's index. If so, the row must be validated again when
   * it moves.
   */
  mentionsKey: boolean;
}

/**
 * Identifies a chain of schemas from the root down to a value. A parent schema passes its options
 * and messages to its children, so a cached result is valid only under the same chain. Each scope
 * maps a child schema to the next scope.
 */
export type Scope = WeakMap<Schema, Scope | null>;

export interface RunMainstay extends Mainstay {
  run?: Run;
}

/**
 * Returns this library's state for the validation that Joi is running. Returns `undefined` if we
 * should not interfere: Joi is only testing a `when()` condition, or the app has called Joi
 * directly.
 */
export function runOf(state: State, prefs: Prefs): Run | undefined {
  return prefs._externals === false ? undefined : (state.mainstay as RunMainstay).run;
}

/** Calls the original Joi function that we have intercepted, such as Joi's own `unique()` rule. */
export function byJoi<T>({ base, helpers, args, rule }: Check<T>, value: unknown): T {
  return base(value, helpers, args, rule);
}

export function currentVisit({ stack }: Run): Visit {
  return stack[stack.length - 1];
}

export function isVisit(target: Target): target is Visit {
  return 'result' in target;
}

export function presenceOf({ schema, prefs }: Visit): unknown {
  return schema._flags['presence'] ?? schema._preferences?.presence ?? prefs.presence;
}
