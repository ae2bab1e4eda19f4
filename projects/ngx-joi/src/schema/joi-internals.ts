import type { Context, Root, ValidationOptions } from 'joi';
import { remember } from '../common/collections';
import type { Key } from '../common/field';

// Types for the private parts of Joi that we use. They are the same in Joi 17.13 and 18. The
// browser build has no `describe()`, so there is no public way to read a schema there.

export interface Schema {
  type: string;
  $_root: Root;
  $_terms: Terms;
  _definition: Definition;
  _flags: Record<string, unknown>;
  _ids: { _schemaChain: boolean };
  _invalids: Values | null;
  _preferences: Partial<Prefs> | null;
  _refs: unknown;
  _rules: Rule[];
  _valids: Values | null;
  _generate(value: unknown, state: State, prefs: Prefs): { schema: Schema };
  $_createError(
    code: string,
    value: unknown,
    local: Context | undefined,
    state: State,
    prefs: Prefs,
    options?: { messages: unknown },
  ): Report;
  $_getRule(name: string): { args: Record<string, unknown> } | undefined;
  $_match(value: unknown, state: State, prefs: Prefs): boolean;
  $_modify(options: { ref: false; each(item: Schema, at: Term): Schema | undefined }): Schema;
  $_mutateRebuild(): Schema;
  $_validate: (this: Schema, value: unknown, state: State, prefs: Prefs) => Result;
  clone(): Schema;
  extract(key: string): Schema;
  required(): Schema;
  validate(value: unknown, options: ValidationOptions): unknown;
}

export interface Rule {
  name: string;
  args?: Record<string, unknown>;
  message?: unknown;
  /** For `unique('a.b')`: the argument split into keys, `['a', 'b']`. */
  path?: string[];
  warn?: boolean;
}

export interface UniqueArgs {
  comparator?: string | ((a: unknown, b: unknown) => boolean);
  options: { ignoreUndefined?: boolean };
}

export interface Terms {
  dependencies?: Dependency[] | null;
  externals?: { method: ExternalRule }[] | null;
  items?: Schema[];
  keys?: { key: string; schema: Schema }[] | null;
  link?: { ref: Ref }[] | null;
  matches?: Condition[];
  ordered?: Schema[];
  patterns?: { matches?: Schema }[] | null;
  renames?: { from: string | RegExp; to: string | Template }[] | null;
  shared?: Schema[] | null;
  whens?: Condition[] | null;
}

export type ExternalRule = (value: unknown, helpers: object) => unknown;

/**
 * Joi's record of one `when()` or `conditional()` call. Joi uses the same type for each alternative
 * of `try(a, b)`, and then sets only `schema`.
 */
export interface Condition {
  ref?: Resolvable;
  is?: Schema;
  then?: Schema;
  otherwise?: Schema;
  switch?: Condition[];
  schema?: Schema;
  concat?: Schema;
}

/**
 * The position of a nested schema in its parent schema. Joi's `$_modify` walks the nested schemas,
 * and passes this object to its callback for each. `path` starts with the innermost key.
 */
export interface Term {
  source: string;
  name: string;
  path: Key[];
}

export interface Dependency {
  rel: string;
  key: Ref | null;
  peers: Ref[];
}

export interface Definition {
  messages: Record<string, Template | undefined>;
  rules: Record<string, { validate: Validator }>;
  terms: object;
  prepare?: unknown;
  validate: Validator<Checked>;
}

export type Validator<T = unknown> = (value: unknown, helpers: Helpers, ...rule: unknown[]) => T;

/** The return value of Joi's type check, which tests for example that a value is an object. */
export type Checked = { value?: unknown; errors?: Report | Report[] | null } | undefined;

export interface Helpers {
  schema: Schema;
  state: State;
  prefs: Prefs;
  error: (code: string, local?: object, state?: State) => Report;
  errorsArray: () => Report[];
}

export interface Prefs extends Omit<ValidationOptions, 'messages'> {
  messages: object;
  /**
   * Whether Joi should run `external()` rules. Joi turns this off while it only tests a `when()`
   * condition, which is how we recognise such a test.
   */
  _externals?: boolean;
}

export interface State {
  /**
   * The path to the value, such as `['rows', 0, 'name']`. Beware that under `array().single()`, an
   * index can be a `Number` object instead of a plain number.
   */
  path: Key[];
  /** The values that contain this one, starting with its parent. */
  ancestors: unknown[];
  schemas: { schema: Schema }[] | null;
  mainstay: Mainstay;
  localize(path: Key[], ancestors: unknown[] | null, schema?: Schema | { schema: Schema }): State;
  snapshot(): void;
  commit(): void;
  restore(): void;
}

/** Joi's name for the data that is shared throughout one validation. */
export interface Mainstay {
  warnings: Report[];
  links: Map<Schema, Schema> | null;
  shadow: unknown;
  _snapshots: unknown[];
}

export interface Result {
  value: unknown;
  errors: Report[] | null;
}

export interface Report {
  code: string;
  local: Context;
  /**
   * The finished message. It is `null` until the schema's `error()` or a call of `toString()` sets
   * it.
   */
  message: string | null;
  messages: object;
  path: Key[];
  prefs: Prefs;
  state: State;
  /**
   * The custom message templates that the app has given the failed rule, as in
   * `min(3).message('Too short')`.
   */
  template: object | null;
  value: unknown;
  _template(messages: object | null, code: string): Template | undefined;
  toString(): string;
}

export interface Values {
  has(value: unknown, state?: State, prefs?: Prefs): boolean;
  values(): unknown[];
}

export interface Resolvable {
  resolve(value: unknown, state: State, prefs: Prefs, local?: null, options?: object): unknown;
}

export interface Ref extends Resolvable {
  type: 'value' | 'global' | 'local';
  adjust: unknown;
  ancestor: number | 'root';
  in: boolean;
  key: string;
  map: unknown;
  path: string[];
}

export interface Template extends Resolvable {
  source: string;
  _functions?: object;
  refs(): Ref[] | undefined;
  render(value: unknown, state: State, prefs: Prefs, local: unknown): string;
}

// `Joi.isSchema` and `Joi.isRef` fail for objects from another copy of Joi. So these functions look
// for a method instead.

export function isSchema(value: unknown): value is Schema {
  return typeof (value as Partial<Schema> | null)?.$_validate === 'function';
}

export function isRef(value: unknown): value is Ref {
  return typeof (value as { absolute?: unknown } | null)?.absolute === 'function';
}

export function isTemplate(value: unknown): value is Template {
  return typeof (value as { isDynamic?: unknown } | null)?.isDynamic === 'function';
}

export function isResolvable(value: unknown): value is Ref | Template {
  return isRef(value) || isTemplate(value);
}

/** A shallow copy of one of Joi's objects, with the same prototype. */
export function copyOf<T extends object>(original: T, changes?: Partial<T>): T {
  return Object.assign(Object.create(Object.getPrototypeOf(original) as T) as T, original, changes);
}

const keyMaps = new WeakMap<Schema, Map<Key, Schema>>();

/** The schemas that an object declares, by their keys. */
export function declaredKeys(schema: Schema): Map<Key, Schema> {
  return remember(keyMaps, schema, mapKeys);
}

function mapKeys({ $_terms }: Schema): Map<Key, Schema> {
  return new Map($_terms.keys?.map(({ key, schema }) => [key, schema]));
}

export function declared(schema: Schema | undefined, key: Key): Schema | undefined {
  return schema?.$_terms.keys ? declaredKeys(schema).get(key) : undefined;
}

/** Every schema that one of these conditions may choose. */
export function branchesOf(conditions: Condition[] | null | undefined): Schema[] {
  return (conditions ?? [])
    .flatMap((condition) => condition.switch ?? condition)
    .flatMap(({ then, otherwise, schema, concat }) => [then, otherwise, schema, concat])
    .filter(isSchema);
}

/**
 * Whether the schema passes its whole value on to other schemas, as `alternatives()` and `link()`
 * do.
 */
export function delegates({ type }: Schema): boolean {
  return type === 'alternatives' || type === 'link';
}
