// Matches error messages to fields for hapi and celebrate. These servers send the keys that failed,
// and all the messages joined into one string. Joi omits a repeated message, so there may be fewer
// messages than keys.
//
// 1. Split the string into messages. If there are as many messages as keys, pair them in order.
// 2. If a message names a field by its path or label, give it to that field.
// 3. Pair the remaining messages and keys in order. The same field in several rows may share a
//    message.
// 4. Show a message that matches no key on the form, and mark a key with no message as invalid.
import { groupBy, isObject } from '../common/collections';
import { readable } from '../common/names';
import type { Outline } from '../queries/outline';
import { controlAt, extend, quotedPath, splitPath } from './paths';
import { isText, splitMessages, wordsOf, type ServerError } from './server-error';
import { firstNameIn, splitAtNames, splitSentences } from './split-sentences';

/**
 * One entry of the `validation.keys` array that hapi or celebrate sends. A field that fails two Joi
 * rules has two entries.
 */
interface FailedKey {
  readonly key: string;
  readonly path: ServerError['path'];
  /**
   * The names by which a message may refer to the field: its label and its key, as lower-case
   * words.
   */
  readonly names: readonly string[];
  /**
   * The key without its array indexes, such as `rows.qty` for `rows.0.qty`. It groups the same
   * field across all rows.
   */
  readonly column: string;
}

/**
 * Reads hapi's or celebrate's `{ keys, message }` object, and matches each message to its field.
 * Returns an empty array for any other shape.
 */
export function readKeys(part: unknown, root: Outline): ServerError[] {
  if (!isObject(part)) return [];
  const listed: unknown = part['keys'] ?? (isRequestPart(part['source']) ? [] : undefined);
  if (!Array.isArray(listed)) return [];
  const keys = listed
    .filter((key) => typeof key === 'string')
    .map((key) => describeKey(unescapeHtml(key), root));
  const joined = isText(part['message']) ? part['message'] : '';

  const names = [...new Set(keys.flatMap((key) => key.names))];
  const sentences = splitMessages(joined).flatMap((part) => splitSentences(part, names));
  const isOneMessage = sentences.length === 1 || (keys.length === 1 && !!joined);
  if (keys.length && isOneMessage) return keys.map((key) => errorAt(key, joined));

  const messages = splitMessages(joined).flatMap((part) => splitAtNames(part, names));
  if (messages.length === keys.length) return inOrder(keys, messages);

  const { errors, otherKeys, otherMessages } = matchByName(keys, messages);
  if (otherKeys.length && !otherMessages.length) {
    // Some invalid fields have no message yet, so we have probably mistaken two messages for one.
    // Try again, and treat each sentence as a separate message.
    const retry = matchByName(keys, sentences);
    return [...retry.errors, ...matchByColumn(retry.otherKeys, retry.otherMessages)];
  }
  return [...errors, ...matchByColumn(otherKeys, otherMessages)];
}

const REQUEST_PARTS = ['payload', 'body', 'query', 'params', 'headers', 'state', 'cookies'];

/**
 * Whether a value names a part of an HTTP request, such as `'payload'` or `'query'`. hapi and
 * celebrate send such a name in an error's `source` property.
 */
export function isRequestPart(source: unknown): boolean {
  return REQUEST_PARTS.includes(source as string);
}

function describeKey(key: string, root: Outline): FailedKey {
  const path = extend(root, [], key);
  const found = controlAt(root, path);
  const named = path.map(String).filter((each) => isNaN(Number(each)));
  return {
    key,
    path,
    names: [found?.name ?? '', readable(named.at(-1) ?? '')].map(wordsOf).filter(Boolean),
    column: named.join('.'),
  };
}

function matchByName(
  keys: FailedKey[],
  messages: string[],
): { errors: ServerError[]; otherKeys: FailedKey[]; otherMessages: string[] } {
  const pathIn = (message: string): string => splitPath(quotedPath(message)).join('.');
  const keysByPath = groupBy(keys, ({ key }) => key);
  const quotedPaths = new Set(messages.map(pathIn));
  const errors = messages.flatMap((message) => {
    const key = keysByPath.get(pathIn(message))?.[0];
    return key ? [errorAt(key, message)] : [];
  });

  let otherKeys = keys.filter(({ key }) => !quotedPaths.has(key));
  const labelled = messages.filter((message) => !keysByPath.has(pathIn(message)));
  const names = [...new Set(otherKeys.flatMap((key) => key.names))];
  const nameIn = (message: string): string | undefined =>
    firstNameIn(quotedPath(message) || message, names);

  const otherMessages: string[] = [];
  for (const [name, ownMessages] of groupBy(labelled, nameIn)) {
    const isNamed = (key: FailedKey): boolean => !!name && key.names.includes(name);
    const ownKeys = otherKeys.filter(isNamed);
    if (ownKeys.length) errors.push(...shareOut(ownKeys, ownMessages));
    else otherMessages.push(...ownMessages);
    otherKeys = otherKeys.filter((key) => !isNamed(key));
  }
  return { errors, otherKeys, otherMessages };
}

/**
 * Assigns messages that name no field, such as "Too short", to the fields that the server reported
 * as invalid. The first message goes to the first field, and so on. The same field in several rows,
 * such as `rows.0.qty` and `rows.1.qty`, may share one message.
 */
function matchByColumn(keys: FailedKey[], messages: string[]): ServerError[] {
  if (messages.length === keys.length) return inOrder(keys, messages);
  const columns = [...groupBy(keys, ({ column }) => column).values()];
  const pair = (groups: string[][]): ServerError[] =>
    columns.flatMap((column, index) => shareOut(column, groups[index]));

  const byLabel = [...groupBy(messages, (message) => quotedPath(message) || message).values()];
  if (byLabel.length === columns.length) return pair(byLabel);

  // The server's text is still in one piece. Decide whether it is one message for all these fields.
  // It is if it has just one sentence, or if the fields are the same key in different rows.
  const sentences = messages.flatMap((message) => splitSentences(message, []));
  const isShared = columns.length === 1 || sentences.length === 1 || !!quotedPath(messages[0]);
  if (keys.length && messages.length === 1 && isShared) return shareOut(keys, messages);

  if (sentences.length === keys.length) return inOrder(keys, sentences);
  if (sentences.length === columns.length) return pair(sentences.map((sentence) => [sentence]));

  return [...messages.map(generalError), ...keys.map((key) => errorAt(key))];
}

/**
 * Assigns messages to fields that have the same name, such as `qty` in several rows. If we cannot
 * tell which row has which message, the row only says that it is invalid, and the messages are
 * shown for the whole form.
 */
function shareOut(keys: FailedKey[], messages: string[]): ServerError[] {
  if (messages.length === keys.length) return inOrder(keys, messages);
  const errors: ServerError[] = [];
  let isAnyUnknown = false;
  for (const entries of groupBy(keys, ({ key }) => key).values()) {
    const hasAll = entries.length >= messages.length || entries.length === keys.length;
    if (hasAll) errors.push(...messages.map((message) => errorAt(entries[0], message)));
    // The messages are in the order of the fields, so we can at least be sure about the first
    // field.
    else if (entries[0] === keys[0]) errors.push(...inOrder(entries, messages));
    else {
      errors.push(errorAt(entries[0]));
      isAnyUnknown = true;
    }
  }
  return isAnyUnknown ? [...messages.map(generalError), ...errors] : errors;
}

function inOrder(keys: FailedKey[], messages: string[]): ServerError[] {
  return keys.map((key, index) => errorAt(key, messages[index]));
}

function errorAt({ path }: FailedKey, message?: string): ServerError {
  return { path, message };
}

function generalError(message: string): ServerError {
  return { path: [], message };
}

const ENTITIES: Record<string, string | undefined> = {
  amp: '&',
  lt: '<',
  gt: '>',
  quot: '"',
  nbsp: '\u00a0',
};

/** hapi and celebrate escape each key for HTML, so `r&d` arrives as `r&amp;d`. */
function unescapeHtml(key: string): string {
  return key.replace(
    /&(?:#(x[\da-f]{1,5}|\d{1,6})|(amp|lt|gt|quot|nbsp));/g,
    (entity, code?: string, name?: string) =>
      code ? String.fromCodePoint(Number(`0${code}`)) : (ENTITIES[name ?? ''] ?? entity),
  );
}
