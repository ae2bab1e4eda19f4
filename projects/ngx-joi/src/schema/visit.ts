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

/** The state of one pass of Joi over a form. */
export interface Run {
  readonly root: Field;
  readonly blanks: Blanks;
  readonly externals: boolean;
  readonly scope: Scope | undefined;
  /** The values that Joi is in the middle of validating, from the root down to the current one. */
  readonly stack: Visit[];
  /** The result for the value that Joi finished last. At the end of the pass, that is the root. */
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

/** The arguments of one call in which Joi checks a value's type, or one rule. */
export interface Check<T = unknown> {
  readonly run: Run;
  readonly visit: Visit;
  readonly helpers: Helpers;
  /** A rule's arguments, and the rule itself. */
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

/** The place in the form that one of Joi's paths leads to, and its name for messages. */
export interface Target {
  /**
   * The control that holds the value, as a `Field`. If the value has no control of its own, this is
   * the closest ancestor that has one.
   */
  readonly field: Field;
  /**
   * The rest of the path, if it goes on inside the value of `field`. For example, `['id']` for the
   * id of a selected object.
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
   * Whether this validates the same value as its parent, with another schema. That is the case for
   * a branch of `alternatives()`, and for the target of a `link()`.
   */
  readonly isBranch: boolean;
  /** Joi's results for the child controls, by their index. */
  children: (Visit | undefined)[];
  /**
   * Joi's nested results that do not belong to a child control: those for the branches of
   * `alternatives()`, and those for properties or items inside one control's value.
   */
  parts: readonly Visit[];
  /**
   * Maps a key in Joi's path to the child control that the value came from. It is only set if
   * `rename()`, `sort()` or `strip()` can make Joi's keys differ from the form's.
   */
  fieldAt: ((key: Key) => Field | undefined) | undefined;
}

/**
 * One value at three stages: as Joi passed it in (`received`), as it was validated (`validated`),
 * and as Joi should get it in the next pass (`corrected`).
 */
interface Input {
  /** The value that Joi passed to `$_validate`. It is a part of the input built from the form. */
  readonly received: unknown;
  /**
   * The value that was validated. It is normally `received`. If that is a loaded value that the
   * schema rejects, the control's own value is validated instead.
   */
  readonly validated: unknown;
  /**
   * Whether the value comes unedited from the loaded record, and the schema accepts it. Any `''` or
   * `null` in such a value is kept, instead of being left out.
   */
  readonly isAsLoaded: boolean;
  /**
   * The value that Joi should have been given: `validated`, with empty fields left out or put back
   * as the schema requires. If this differs from what Joi was given, Joi runs again with it.
   */
  corrected: unknown;
  /** Whether the value was treated as `undefined`, for example because it is blank. */
  absent: boolean;
  /**
   * For an object: the keys to change before Joi's next pass, with their new values. The value
   * `undefined` removes the key.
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
  /** Whether this value broke a rule of its own, as opposed to one of a value inside it. */
  failedItself: boolean;
  /** Whether the control is disabled, and its value is not among the schema's `valid()` values. */
  mismatched: boolean;
  /** The warnings for this value and for all values inside it. */
  warnings: readonly Report[];
  /**
   * Whether this value, or one inside it, has `external()` rules and has passed all its other
   * rules.
   */
  hasExternalsToRun: boolean;
  /**
   * Whether the parent has anything to collect from this result: warnings, `external()` rules to
   * run, a dropped error or a corrected input. The parent skips its other children, for speed.
   */
  concernsParent: boolean;
}

/** The data for deciding whether a later validation may reuse a cached result. */
interface Reuse {
  readonly isSelfContained: boolean;
  hasRunCustom: boolean;
  /**
   * Identifies the schemas from the root down to this one, as part of the cache key for the
   * children's results. If it is `undefined`, their results are not cached.
   */
  readonly scope: Scope | undefined;
  /**
   * Identifies the parent schemas under which this result was cached. It may be reused only under
   * the same ones.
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
 * Returns our state for the validation that Joi is running. Returns `undefined` if our hooks should
 * do nothing: while Joi only tests a `when()` condition, or if the app has called Joi itself.
 */
export function runOf(state: State, prefs: Prefs): Run | undefined {
  return prefs._externals === false ? undefined : (state.mainstay as RunMainstay).run;
}

/** Runs Joi's original check on a value. */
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
