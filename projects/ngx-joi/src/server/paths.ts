import { remember } from '../common/collections';
import type { Key } from '../common/field';
import { LIMITS } from '../common/limits';
import type { Outline } from '../queries/outline';

/** The last control on a path, and the keys that are left after it. */
export interface Destination {
  readonly at: Outline;
  readonly rest: readonly Key[];
}

/** What a server may put before a path into the request's body. */
const PREFIX = /^([$#]|attributes|body|data|details|errors|payload|relationships)$/;
/** Names for the errors of an object itself, such as `non_field_errors`, in their plain form. */
const OWN_ERRORS = /^(all|base|detail|msg|(field|form|global|nonfield)?errors?)$/;

const MOST_PREFIXES = 8;
/** A longer name is cut, as it is looked at again for each error below it. */
const LONGEST_NAME = 200;

/** Follows a server's path. A prefix is passed over, unless the path fits a control as it is. */
export function follow(root: Outline, path: readonly Key[], prefixes = 0): Destination {
  const whole = descend(root, path);
  const isPrefix = prefixes < MOST_PREFIXES && PREFIX.test(String(path[0]));
  if (!whole.rest.length || !isPrefix) return whole;
  const shorter = follow(root, path.slice(1), prefixes + 1);
  return whole.at === root || shorter.at !== root ? shorter : whole;
}

/** The control that has just this path. */
export function controlAt(root: Outline, path: readonly Key[]): Outline | undefined {
  const { at, rest } = follow(root, path);
  return rest.length || at === root ? undefined : at;
}

/** Adds a name to a path: as one key if a control has it, as `a.b` may be, and else split. */
export function extend(root: Outline, path: readonly Key[], name: string): Key[] {
  if (controlAt(root, [...path, name])) return [...path, name];
  const keys = splitPath(name).map((key) => key.slice(0, LONGEST_NAME));
  return [...path, ...keys].slice(0, LIMITS['joi.depth']);
}

/** `rows[1].qty`, `rows.1.qty` and the JSON Pointer `/rows/1/qty` all become `['rows', '1', 'qty']`. */
export function splitPath(path: string): string[] {
  const keys = path.split(/^(#|body)?\//.test(path) ? '/' : /[.[\]]/);
  return keys.filter(Boolean).map((key) => key.replace(/~1/g, '/').replace(/~0/g, '~'));
}

/** The path that a message of Joi's starts with, or none. */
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
    else if (!OWN_ERRORS.test(plainName(key))) return { at, rest: path.slice(index) };
  }
  return { at, rest: [] };
}

const plainNames = new WeakMap<Outline, Map<string, Outline | undefined>>();

/** A name that two children share stands for neither. */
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
