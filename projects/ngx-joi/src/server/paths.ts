import { remember } from '../common/collections';
import type { Key } from '../common/field';
import { LIMITS } from '../common/limits';
import type { Outline } from '../queries/outline';

/**
 * The result of following a server's error path through the form. `at` is the deepest control that
 * was reached, and `rest` holds the remaining keys, which match no control.
 */
export interface Destination {
  readonly at: Outline;
  readonly rest: readonly Key[];
}

/**
 * Keys that servers put before the path of a field, as in `body.email` or `/data/attributes/email`.
 */
const PREFIXES = [
  '$',
  '#',
  'attributes',
  'body',
  'data',
  'details',
  'errors',
  'payload',
  'relationships',
];
/**
 * Keys under which servers list the errors of a whole group instead of a field, such as
 * `non_field_errors`. They are written here in lower case and without `_` or `-`.
 */
const OWN_ERROR_KEYS = [
  'all',
  'base',
  'detail',
  'msg',
  'error',
  'errors',
  'fielderror',
  'fielderrors',
  'formerror',
  'formerrors',
  'globalerror',
  'globalerrors',
  'nonfielderror',
  'nonfielderrors',
];

const MOST_PREFIXES = 8;
/**
 * The maximum length of a key from the server. Longer keys are truncated, because comparing a huge
 * key for every error under it would be slow.
 */
const LONGEST_NAME = 200;

/**
 * Finds the control that a server's error path points to. A leading key such as `body` in
 * `body.email` is skipped, unless the form really has a control at the full path.
 */
export function follow(root: Outline, path: readonly Key[], prefixes = 0): Destination {
  const whole = descend(root, path);
  const isPrefix = prefixes < MOST_PREFIXES && PREFIXES.includes(String(path[0]));
  if (!whole.rest.length || !isPrefix) return whole;
  const shorter = follow(root, path.slice(1), prefixes + 1);
  return whole.at === root || shorter.at !== root ? shorter : whole;
}

/** Returns the descendant of `root` that the whole path leads to, or undefined if there is none. */
export function controlAt(root: Outline, path: readonly Key[]): Outline | undefined {
  const { at, rest } = follow(root, path);
  return rest.length || at === root ? undefined : at;
}

/** Appends a name to a path. `a.b` is split into two keys, unless a control is named `a.b`. */
export function extend(root: Outline, path: readonly Key[], name: string): Key[] {
  if (controlAt(root, [...path, name])) return [...path, name];
  const keys = splitPath(name).map((key) => key.slice(0, LONGEST_NAME));
  return [...path, ...keys].slice(0, LIMITS['joi.depth']);
}

/**
 * `rows[1].qty`, `rows.1.qty` and the JSON Pointer `/rows/1/qty` all become `['rows', '1', 'qty']`.
 */
export function splitPath(path: string): string[] {
  const keys = path.split(/^(#|body)?\//.test(path) ? '/' : /[.[\]]/);
  return keys.filter(Boolean).map((key) => key.replace(/~1/g, '/').replace(/~0/g, '~'));
}

/** The path or label in quotes at the start of one of Joi's messages, or `''`. */
export function quotedPath(message = ''): string {
  return /^"(.+?)" /.exec(message)?.[1] ?? '';
}

/** `first_name`, `first-name` and `FirstName` all become `firstname`. */
function plainName(name: Key): string {
  return String(name).replace(/[_-]/g, '').toLowerCase();
}

function descend(at: Outline, path: readonly Key[]): Destination {
  for (const [index, key] of path.entries()) {
    const child = at.children.get(String(key)) ?? byPlainName(at).get(plainName(key));
    if (child) at = child;
    else if (!OWN_ERROR_KEYS.includes(plainName(key))) return { at, rest: path.slice(index) };
  }
  return { at, rest: [] };
}

const plainNames = new WeakMap<Outline, Map<string, Outline | undefined>>();

/**
 * Returns a control's children by simplified name, so that a server's `user_id` finds the control
 * `userId`. If two children have the same simplified name, that name maps to undefined.
 */
function byPlainName(parent: Outline): Map<string, Outline | undefined> {
  return remember(plainNames, parent, () => {
    const children = new Map<string, Outline | undefined>();
    for (const [key, child] of parent.children) {
      const name = plainName(key);
      children.set(name, children.has(name) && children.get(name) !== child ? undefined : child);
    }
    return children;
  });
}
