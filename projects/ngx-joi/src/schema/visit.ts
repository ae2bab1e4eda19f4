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
 * What happened when Joi validated one value: the value, the schema, and Joi's output and errors. A
 * group's `Visit` contains a `Visit` for each child. The next validation reuses the `Visit` of each
 * unchanged value.
 */
export interface Visit extends Structure, Input, Verdict, Reuse {
  /** The schema as the app wrote it, with its `when()` conditions unresolved. */
  readonly source: Schema;
  /** The schema that applies now, with the matching `when()` branches merged in. */
  readonly schema: Schema;
  readonly prefs: Prefs;
}

/**
 * The control that a Joi path such as `['address', 'city']` points to, with the label to use for it
 * in messages.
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
   * True if Joi is validating the parent's value a second time, with a branch of the parent's
   * `alternatives()` or with the target of the parent's `link()`.
   */
  readonly isBranch: boolean;
  /** Joi's results for the child controls, by their index. */
  children: (Visit | undefined)[];
  /**
   * The nested validations that do not belong to a child control. For an `alternatives()`, there is
   * one for each branch. For a single control that holds `{ id, name }`, there is one for `id` and
   * one for `name`.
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
  /** The value as Joi passed it to our `$_validate` wrapper, before we changed anything. */
  readonly received: unknown;
  /**
   * The value that we let Joi validate, which is usually `received`. If `received` came from the
   * loaded record and the schema rejects it, this is a fallback instead, such as the control's
   * current value.
   */
  readonly validated: unknown;
  /**
   * Whether the value comes unedited from the loaded record, and the schema accepts it. Any `''` or
   * `null` in such a value is kept, instead of being left out.
   */
  readonly isAsLoaded: boolean;
  /**
   * The value that Joi should have been given. For example, we left out an empty `note`, but a
   * `when()` branch turned out to allow `''`, so this value has `note: ''`. If it differs from
   * `received`, Joi validates the form again with this value.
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
   * True if, for example, a disabled `method` control holds "card" and this schema is
   * `valid('iban')`. The user sees no error, but the enclosing branch of an `alternatives()` must
   * not be chosen.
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
   * True if the parent group or array must collect something from this value: a warning, an
   * `external()` rule to run, an error on a disabled control, or a change to Joi's input. For
   * speed, the parent skips the children for which this is false.
   */
  concernsParent: boolean;
}

/** The data for deciding whether a later validation may reuse a cached result. */
interface Reuse {
  readonly isSelfContained: boolean;
  hasRunCustom: boolean;
  /**
   * A cache key that stands for this value's schema and all the enclosing schemas. A child's cached
   * result is reused only while this is the same object. `undefined` turns off caching for the
   * children.
   */
  readonly scope: Scope | undefined;
  /**
   * The parent's `scope` at the time when this result was cached. Say a `when()` has since given
   * the parent other `messages()`. The parent's `scope` is then a different object, and this result
   * is not reused.
   */
  keptIn: Scope | undefined;
  /**
   * Whether a custom message contains the row's index. If so, the row must be validated again when
   * it moves.
   */
  mentionsKey: boolean;
}

/**
 * A cache key that stands for a value's enclosing schemas, such as form > `rows` > row. A parent
 * passes its options and messages down, so a cached result is reused only under the same `Scope`
 * object. As a map, it leads from a child's schema to that child's `Scope`.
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
