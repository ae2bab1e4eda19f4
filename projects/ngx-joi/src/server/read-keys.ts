// hapi and celebrate send the keys that failed, and all the messages joined into one string. Joi
// leaves out a message that it has already stated, so there may be fewer messages than keys.
//
// 1. Split the string into messages. If there is one for each key, pair them in order.
// 2. Give each message that names a field, by its path or its label, to the keys of that field.
// 3. Give the remaining messages to the remaining keys in order, where rows of one column share one.
// 4. A message whose key stays unknown becomes a general error, and its key is just marked invalid.
import { isObject, remember } from '../common/collections';
import { readable } from '../common/names';
import type { Outline } from '../queries/outline';
import { controlAt, extend, quotedPath, splitPath } from './paths';
import { isText, splitMessages, wordsOf, type ServerError } from './server-error';

/** One entry of the server's `keys`. A key that breaks two rules has two entries. */
interface FailedKey {
  readonly key: string;
  readonly path: ServerError['path'];
  /** What a message may call the field: its label and its own key, each as `wordsOf` gives it. */
  readonly names: readonly string[];
  /** The key without its row numbers: `rows.0.qty` and `rows.1.qty` are in the same column. */
  readonly column: string;
  /** The `typeof` of the control's value, or `undefined` if that is unknown. */
  readonly valueType: string | undefined;
}

/** Reads `{ keys, message }`. Returns no errors for anything else. */
export function readKeys(part: unknown, root: Outline): ServerError[] {
  if (!isObject(part)) return [];
  const listed: unknown = part['keys'] ?? (isRequestPart(part['source']) ? [] : undefined);
  if (!Array.isArray(listed)) return [];
  const keys = listed
    .filter((key) => typeof key === 'string')
    .map((key) => describeKey(unescapeHtml(key), root));
  const joined = isText(part['message']) ? part['message'] : '';

  const sentences = splitMessages(joined).flatMap((message) => splitSentences(message));
  if (keys.length === 1 && joined) return [errorAt(keys[0], joined)];
  if (keys.length && sentences.length === 1) return keys.map((key) => errorAt(key, joined));

  const names = [...new Set(keys.flatMap((key) => key.names))];
  const messages = splitMessages(joined).flatMap((message) => splitAtNames(message, names));
  if (messages.length === keys.length) return inOrder(keys, messages);

  const { errors, otherKeys, otherMessages } = matchByName(keys, messages);
  // The last sentence of `"name" is required. Too many` is the message of a second key.
  if (otherKeys.length && !otherMessages.length && sentences.length === keys.length) {
    return inOrder(keys, sentences);
  }
  return [...errors, ...matchByColumn(otherKeys, otherMessages)];
}

const REQUEST_PARTS = ['payload', 'body', 'query', 'params', 'headers', 'state', 'cookies'];

/** Whether a value is the `source` with which hapi and celebrate name a part of the request. */
export function isRequestPart(source: unknown): boolean {
  return REQUEST_PARTS.includes(source as string);
}

function describeKey(key: string, root: Outline): FailedKey {
  const path = extend(root, [], key);
  const found = controlAt(root, path);
  const named = path.map(String).filter((each) => isNaN(Number(each)));
  const value: unknown = found?.control.value;
  return {
    key,
    path,
    names: [found?.name ?? '', readable(named.at(-1) ?? '')].map(wordsOf).filter(Boolean),
    column: named.join('.'),
    valueType: value === null || value === undefined ? undefined : typeof value,
  };
}

/** Splits where Joi may have joined two messages. JSON is left whole, to be read later. */
function splitSentences(text: string): string[] {
  return /^\s*[[{]/.test(text) ? [text] : text.split('. ').filter(isText);
}

/**
 * Splits an app's own messages, which may have several sentences each. A sentence starts a new
 * message if it names a failed field, or if the one before ends in a full stop besides Joi's.
 */
function splitAtNames(text: string, names: readonly string[]): string[] {
  const messages: string[] = [];
  for (const sentence of splitSentences(text)) {
    const last = messages.at(-1);
    if (last === undefined || /[.!?]$/.test(last) || firstNameIn(sentence, names)) {
      messages.push(sentence);
    } else {
      messages[messages.length - 1] = `${last}. ${sentence}`;
    }
  }
  return messages;
}

function firstNameIn(text: string, names: readonly string[]): string | undefined {
  const words = ` ${wordsOf(text)} `;
  const positionOf = (name: string): number => words.indexOf(` ${name} `);
  const found = names.filter((name) => positionOf(name) >= 0);
  return found.sort((a, b) => positionOf(a) - positionOf(b) || b.length - a.length)[0];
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

/** Pairs keys with messages that name none of them, such as "Too short" or an unknown label. */
function matchByColumn(keys: FailedKey[], messages: string[]): ServerError[] {
  if (messages.length === keys.length) return inOrder(keys, messages);
  const columns = [...groupBy(keys, ({ column }) => column).values()];
  const pair = (groups: string[][]): ServerError[] =>
    columns.flatMap((column, index) => shareOut(column, groups[index]));

  const byLabel = [...groupBy(messages, (message) => quotedPath(message) || message).values()];
  if (byLabel.length === columns.length) return pair(byLabel);

  // Fields with the same type of value may well share all of "Too short. Use 3 letters or more".
  // A string and a number rarely share a message, so there each sentence is a message.
  const types = new Set(keys.map(({ valueType }) => valueType).filter(Boolean));
  const isShared = messages.length === 1 && (types.size <= 1 || !!quotedPath(messages[0]));
  if (isShared && keys.length) return shareOut(keys, messages);
  const sentences = messages.flatMap(splitSentences);
  if (sentences.length === keys.length) return inOrder(keys, sentences);
  if (sentences.length === columns.length) return pair(sentences.map((sentence) => [sentence]));

  return [...messages.map(generalError), ...keys.map((key) => errorAt(key))];
}

/** Pairs messages with the keys that they are known to be about, where some keys share a message. */
function shareOut(keys: FailedKey[], messages: string[]): ServerError[] {
  if (messages.length === keys.length) return inOrder(keys, messages);
  const errors: ServerError[] = [];
  let isAnyUnknown = false;
  for (const entries of groupBy(keys, ({ key }) => key).values()) {
    const hasAll = entries.length >= messages.length || entries.length === keys.length;
    if (hasAll) errors.push(...messages.map((message) => errorAt(entries[0], message)));
    // Joi keeps the first use of each message, so the first key's messages come first.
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

function groupBy<T, K>(items: readonly T[], keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) remember(groups, keyOf(item), (): T[] => []).push(item);
  return groups;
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
