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

/** The data that we keep while Joi makes one pass over the whole form. */
export interface Run {
  readonly root: Field;
  readonly blanks: Blanks;
  readonly externals: boolean;
  readonly scope: Scope | undefined;
  /** The values that Joi is in the middle of validating, from the root down to the current one. */
  readonly stack: Visit[];
  /**
   * Joi's result for the value that it has just finished validating. The form itself finishes last,
   * so at the end this is the form's result.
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
   * The control that holds the value, as our internal `Field` object. For the `id` of a selected
   * option, for example, this is the select's control.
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

/** The part of a `Visit` that says where the value is in the form, and which values it contains. */
interface Structure extends Omit<Target, 'schema'> {
  /**
   * Joi's path to the value. It differs from the field's path after `rename()`, `sort()` or
   * `strip()`.
   */
  readonly path: Key[];
  /**
   * The value's key in its parent object, or its index in its parent array. It is updated when the
   * row moves.
   */
  key: Key | undefined;
  /**
   * True if the schema is one branch of an `alternatives()`, or the target of a `link()`. Joi gives
   * such a schema the same value as the enclosing schema.
   */
  readonly isBranch: boolean;
  /** Joi's results for the child controls, by their index. */
  children: (Visit | undefined)[];
  /**
   * Nested results that have no control of their own. If one control holds `{ id, name }`, these
   * are the results for `id` and `name`. For an `alternatives()`, they are the results of its
   * branches.
   */
  parts: readonly Visit[];
  /**
   * Maps a key in Joi's path to the child control that the value came from. It is only set if
   * `rename()`, `sort()` or `strip()` can make Joi's keys differ from the form's.
   */
  fieldAt: ((key: Key) => Field | undefined) | undefined;
}

/**
 * The part of a `Visit` that holds the value being validated. There are three versions of the
 * value, because we may replace it. For example, we turn an empty field's `''` into `undefined`.
 */
interface Input {
  /** The value as Joi passed it to our `$_validate` wrapper, before we changed anything. */
  readonly received: unknown;
  /**
   * The value that Joi has validated. For an unedited control, this may be the original from
   * `form.load(record)`, such as `null` in place of `''`.
   */
  readonly validated: unknown;
  /**
   * True if the value comes from `form.load(record)`, is unedited, and is valid. We pass such a
   * value to Joi exactly as it was loaded, including any `''` or `null`.
   */
  readonly isAsLoaded: boolean;
  /**
   * The value that we should have given Joi. For example, we left out an empty `note`, and then
   * found that a `when()` allows `''` there. If this differs from what we did give, we run Joi
   * again.
   */
  corrected: unknown;
  /** Whether the value was treated as `undefined`, for example because it is blank. */
  absent: boolean;
  /**
   * For an object: the keys that we must add, change or remove before we validate it again. Each
   * entry is `[key, new value]`, and `undefined` means "remove the key".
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
   * True if the control is disabled, and its value is not one of the schema's `valid()` values. The
   * user sees no error for that, but we need it to choose the right branch of an `alternatives()`.
   */
  mismatched: boolean;
  /** The warnings for this value and for all values inside it. */
  warnings: readonly Report[];
  /**
   * Whether any `external()` rule is ready to run for this value or its descendants. A rule is
   * ready once its value has passed all the synchronous rules.
   */
  hasExternalsToRun: boolean;
  /**
   * True if this value has anything to pass up to its parent besides its result, such as a warning.
   * For speed, the parent skips the children for which this is false.
   */
  concernsParent: boolean;
}

/** The data for deciding whether a later validation may reuse a cached result. */
interface Reuse {
  readonly isSelfContained: boolean;
  hasRunCustom: boolean;
  /**
   * Identifies the schemas that enclose this value's children. We reuse a child's cached result
   * only if the enclosing schemas are still the same. `undefined` means that the children are not
   * cached.
   */
  readonly scope: Scope | undefined;
  /**
   * Identifies the schemas that enclosed this value when its result was cached. If a `when()` has
   * since changed one of those schemas, the cached result is out of date.
   */
  cachedInScope: Scope | undefined;
  /**
   * Whether a custom message contains the row's index. If so, the row must be validated again when
   * it moves.
   */
  mentionsKey: boolean;
}

/**
 * A cache key for a value's position in the schema, such as "a row of `rows` in this form's
 * schema". We reuse a cached result only at the same position, because parent schemas pass their
 * options and messages down.
 *
 * The positions form a tree: each position is a map of the positions one level below it.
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
