import { isObject } from '../common/collections';
import type { Outline } from '../queries/outline';
import { isText, splitMessages, type ServerError } from './server-error';
import { extend, quotedPath, splitPath } from './paths';

/** hapi and celebrate list the failing keys, HTML-escaped, and join all messages into one. */
export function readKeys(part: unknown, root: Outline): ServerError[] {
  if (!isObject(part) || !Array.isArray(part['keys'])) return [];
  const keys = part['keys'].filter((key) => typeof key === 'string').map(unescaped);
  const joined = isText(part['message']) ? part['message'] : '';
  const about = (key: string, message?: string): ServerError => ({
    path: extend(root, [], key),
    message,
  });

  const messages = splitMessages(joined);
  const inOrder =
    joined && [[joined], messages, joined.split('. ')].find(({ length }) => length === keys.length);
  if (inOrder) return keys.map((key, index) => about(key, inOrder[index]));

  // Joi states a repeated message only once, so these can only be matched by their labels.
  const keyOf = (message: string): string => splitPath(quotedPath(message)).join('.');
  const [named, told] = [new Set(keys), new Set(messages.map(keyOf))];
  const untold = [...named].filter((key) => !told.has(key));
  const spare = messages.filter((message) => !named.has(keyOf(message)));
  // With one labelled message left, that is the one which the remaining keys have in common.
  const shared = untold.length && spare.length === 1 && quotedPath(spare[0]) ? spare[0] : undefined;
  return [
    ...messages
      .filter((message) => message !== shared)
      .map((message) => about(named.has(keyOf(message)) ? keyOf(message) : '', message)),
    ...untold.map((key) => about(key, shared)),
  ];
}

const ENTITIES: Record<string, string | undefined> = {
  amp: '&',
  lt: '<',
  gt: '>',
  quot: '"',
  nbsp: '\u00a0',
};

function unescaped(key: string): string {
  return key.replace(
    /&(?:#(x[\da-f]{1,5}|\d{1,6})|(amp|lt|gt|quot|nbsp));/g,
    (entity, code?: string, name?: string) =>
      code ? String.fromCodePoint(Number(`0${code}`)) : (ENTITIES[name ?? ''] ?? entity),
  );
}
