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

/** One pass of Joi over a form. */
export interface Run {
  readonly root: Field;
  readonly blanks: Blanks;
  readonly externals: boolean;
  readonly scope: Scope | undefined;
  /** The visits under way, the root first. */
  readonly stack: Visit[];
  /** The visit that ended last: in the end, the root's. */
  last?: Visit;
}

/** Joi's request to validate one value. */
export interface Call {
  readonly run: Run;
  readonly source: Schema;
  readonly state: State;
  readonly prefs: Prefs;
  /** Joi's own validation, with no visit made. */
  readonly validate: Schema['$_validate'];
}

/** Joi's request to check a value against its type or one rule. */
export interface Check<T = unknown> {
  readonly run: Run;
  readonly visit: Visit;
  readonly helpers: Helpers;
  /** A rule's arguments, and the rule itself. */
  readonly args: unknown;
  readonly rule: unknown;
  /** Joi's own check. */
  readonly base: Validator<T>;
}

/** One schema applied to one value. Visits form a tree, whose unchanged parts the next run reuses. */
export interface Visit extends Structure, Input, Verdict, Reuse {
  /** The schema as it is declared. */
  readonly source: Schema;
  /** The schema in force, its `when` branches merged in. */
  readonly schema: Schema;
  readonly prefs: Prefs;
}

/** Where a value was typed, and what to call it. */
export interface Target {
  /** The control that holds the value, or the nearest one above it. */
  readonly field: Field;
  /** The part of the path below `field` that no control stands for. */
  readonly rest: readonly Key[];
  readonly schema: Schema | undefined;
  readonly label: string | undefined;
  readonly nameKey: string | undefined;
}

/** A visit's place in the tree, which `validate-value.ts` builds. */
interface Structure extends Omit<Target, 'schema'> {
  /** Joi's path when it made the visit. It differs from the field's after a rename, sort or strip. */
  readonly path: Key[];
  /** The last key of that path, kept up to date when a row moves. */
  key: Key | undefined;
  /** Whether this is another schema for its parent's value: an alternative, or a link's target. */
  readonly isBranch: boolean;
  /** The visits to the field's children, by their index. */
  children: (Visit | undefined)[];
  /** Branches, and visits to values that have no control of their own. */
  parts: readonly Visit[];
  /** Finds a child by Joi's key, where a rename, sort or strip has changed the keys. */
  fieldAt: ((key: Key) => Field | undefined) | undefined;
}

/** The value, and what `rules/` finds that it should have been. */
interface Input {
  /** The value that Joi came with. */
  readonly received: unknown;
  /** The one that is validated: the same, unless it was a loaded record's and is refused. */
  readonly validated: unknown;
  /** Whether it is a loaded record's and is accepted, so that no blank in it is touched. */
  readonly isAsLoaded: boolean;
  /** The same as `validated`, but for blanks that only the visit could decide on. */
  corrected: unknown;
  /** Whether the value was left out. */
  absent: boolean;
  /** What the object's own rules have changed in `validated`: mostly keys that they leave out. */
  corrections: readonly [Key, unknown][];
  /** Keys of disabled controls that the schema does not allow. */
  refusedKeys: Set<Key> | undefined;
  required: boolean;
}

/** What Joi made of the value, which `finish.ts` writes. */
interface Verdict {
  result: Result;
  /** Whether Joi objected here or below, even if only to a disabled control. */
  failed: boolean;
  /** Whether this value broke a rule of its own, as opposed to one of a value inside it. */
  failedItself: boolean;
  /** Whether a disabled value here is not among the schema's `valid` ones. */
  mismatched: boolean;
  /** Here and below. */
  warnings: readonly Report[];
  /** Whether a value that has `external()` rules has passed its others, here or below. */
  hasExternalsToRun: boolean;
  /** Whether the parent has anything to take from this visit besides its result. */
  concernsParent: boolean;
}

/** What `reuse/` needs to know. */
interface Reuse {
  readonly isSelfContained: boolean;
  hasRunCustom: boolean;
  /** Under which the visits below are remembered. Without one, none of them is. */
  readonly scope: Scope | undefined;
  /** Under which this one is. */
  keptIn: Scope | undefined;
  /** Whether one of the schema's texts states the row's index, and would be wrong after a move. */
  mentionsKey: boolean;
}

/**
 * One object for each chain of schemas from the root down, `when` branches included. A schema
 * passes its options and messages down, so a result holds only under the chain that it was made in.
 */
export type Scope = WeakMap<Schema, Scope | null>;

export interface RunMainstay extends Mainstay {
  run?: Run;
}

/** The run that Joi is in, unless it is only testing a condition or was called by someone else. */
export function runOf(state: State, prefs: Prefs): Run | undefined {
  return prefs._externals === false ? undefined : (state.mainstay as RunMainstay).run;
}

/** Has Joi do a check itself. */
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
