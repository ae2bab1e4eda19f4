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
  /** The visits that have begun and not ended yet. The root's visit is first. */
  readonly stack: Visit[];
  /** The visit that ended most recently. After the pass, it is the root's. */
  last?: Visit;
}

/** The arguments of one call of Joi's `$_validate`, which validates one value. */
export interface Call {
  readonly run: Run;
  readonly source: Schema;
  readonly state: State;
  readonly prefs: Prefs;
  /** Joi's original `$_validate`. Calling it records no visit for this value. */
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
 * The record of Joi validating one value with one schema. Visits form a tree like the form's. The
 * next run reuses the visits of unchanged values.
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
   * The field of the control that holds the value. If the value has no control, it is the closest
   * ancestor that has one.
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

/** Where a visit is in the tree of visits. */
interface Structure extends Omit<Target, 'schema'> {
  /**
   * Joi's path to the value. It differs from the field's path after `rename()`, `sort()` or
   * `strip()`.
   */
  readonly path: Key[];
  /** The last key of `path`. It is updated when a row moves and its visit is reused. */
  key: Key | undefined;
  /**
   * Whether this visit tries another schema on its parent's value, as for an alternative or the
   * target of a link.
   */
  readonly isBranch: boolean;
  /** The visits to the field's children, by their index. */
  children: (Visit | undefined)[];
  /**
   * The visits inside this one that belong to no child control: alternatives, and parts of one
   * control's value.
   */
  parts: readonly Visit[];
  /**
   * Set after `rename()`, `sort()` or `strip()` has changed the keys. It finds the child field for
   * one of Joi's keys.
   */
  fieldAt: ((key: Key) => Field | undefined) | undefined;
}

/** The visit's value in its three stages: received, validated and corrected. */
interface Input {
  /** The value that Joi passed in, from our guess at the form's input. */
  readonly received: unknown;
  /**
   * The value that was validated. It differs from `received` if that came from a loaded record and
   * the schema refuses it.
   */
  readonly validated: unknown;
  /**
   * Whether the value is a loaded record's, unedited and accepted. Its blanks are then left as they
   * are.
   */
  readonly isAsLoaded: boolean;
  /**
   * What the input should have been: `validated`, with blanks and unused keys left out or put back.
   * If it differs, Joi runs again.
   */
  corrected: unknown;
  /** Whether the value was treated as `undefined`, for example because it is blank. */
  absent: boolean;
  /**
   * For an object: the keys to change for the next pass, with their new values. `undefined` leaves
   * a key out.
   */
  corrections: readonly [Key, unknown][];
  /** For an object: its keys that the schema does not allow, and that are not empty. */
  refusedKeys: Set<Key> | undefined;
  required: boolean;
}

/** The result of a visit. `finish.ts` fills it in. */
interface Verdict {
  result: Result;
  /**
   * Whether Joi found an error in this value or inside it. Errors on disabled controls count here,
   * though they are not shown.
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
   * Whether the visit has warnings, async rules, a dropped error or a corrected input. The parent
   * skips the other visits when it collects those.
   */
  concernsParent: boolean;
}

/** What is needed to decide whether a later run may reuse the visit. */
interface Reuse {
  readonly isSelfContained: boolean;
  hasRunCustom: boolean;
  /** The scope in which the children's visits are cached. If it is `undefined`, they are not cached. */
  readonly scope: Scope | undefined;
  /** The scope in which this visit is cached. It may be reused only in the same scope. */
  keptIn: Scope | undefined;
  /**
   * Whether a custom message contains the row's index. The visit then cannot be reused after the
   * row moves.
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
 * Our run that this call of Joi's belongs to. It is `undefined` while Joi only tests a `when()`
 * condition, or if the app has called Joi itself.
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
