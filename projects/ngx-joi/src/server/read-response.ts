// Turns the body of a server's error response into a list of errors. It tries these formats in
// order:
//
// 1. A string, which holds either Joi's messages joined together or JSON.
// 2. An object with `validation.keys`, as hapi and celebrate send.
// 3. A plain array of errors, or an object such as `{ email: 'Taken' }`.
// 4. A wrapper object such as `{ status, message, errors }`, which this file calls an "envelope".
//    We read the errors inside it, or use its `message` if there are none.
//
// Finally, a message that contains JSON is replaced with the errors in that JSON, and duplicates
// are removed.
import { isObject } from '../common/collections';
import type { Outline } from '../queries/outline';
import {
  isAboutBody,
  isCode,
  isKindOfError,
  isText,
  splitMessages,
  type ServerError,
} from './server-error';
import { isMapOfLists, jsonIn, parseJson } from './json-in-text';
import { controlAt, extend, follow } from './paths';
import { readErrors, readMember, type Position } from './read-errors';
import { isRequestPart, readKeys } from './read-keys';

type Members = Record<string, unknown>;

/**
 * The properties in which a response body may give its overall error message, in order of
 * preference.
 */
const TEXT_KEYS = ['detail', 'message', 'title', 'error'];
/**
 * The properties of a response body that hold its errors, as in `{ errors: [...] }` or
 * `{ errors: { email: 'Taken' } }`.
 */
const MAP_KEYS = ['details', 'errors', 'fieldErrors'];
const LIST_KEYS = /* @__PURE__ */ MAP_KEYS.concat('detail', 'message', 'error', 'validation');
const MAX_ENVELOPES = 3;

/** Reads the errors in an `HttpErrorResponse` or its body. Returns none if the shape is unknown. */
export function readResponse(response: unknown, root: Outline): ServerError[] {
  const isHttpError = isObject(response) && response['name'] === 'HttpErrorResponse';
  const body = isHttpError ? response['error'] : response;
  // Accept a plain-text body only if it looks like Joi's messages, as in `"name" is required`.
  // Other text may be a proxy's error page, which the user should not see. The pattern also allows
  // the prefix that express-joi-validation adds.
  const joined =
    isText(body) && /^(?:Error validating request \w+\. |(?="))(.+?)\.?$/s.exec(body)?.[1];
  const found = joined
    ? readText(joined, root)
    : readBody(isText(body) ? parseJson(body) : body, root);
  // Expand messages that contain JSON, and then remove duplicates. A serialised `Error` may list
  // the same errors twice: in a property, and as JSON in its `message`.
  const all = found.flatMap((serverError) => withoutJson(serverError, root));
  const keyOf = ({ path, message, type }: ServerError): string => [...path, message, type].join();
  return [...new Map(all.map((serverError) => [keyOf(serverError), serverError])).values()];
}

/**
 * If an error's message contains JSON that describes errors, returns those errors. Otherwise
 * returns the error itself.
 */
function withoutJson(serverError: ServerError, root: Outline): ServerError[] {
  const { path, message = '' } = serverError;
  const json = jsonIn(message);
  if (!json) return [serverError];
  const found = path.length
    ? readErrors(json.value, { ...top(root), path })
    : readBody(json.value, root);
  if (!found.length) {
    // The JSON contained no errors. Keep the message if several words come before the JSON, because
    // they may help the user. Drop it if there is only a name such as `ZodError:`.
    return json.prefix.includes(' ') ? [serverError] : [{ ...serverError, message: undefined }];
  }
  return found.flatMap((each) => withoutJson(each, root));
}

/**
 * Copies a response's `validation` object without metadata such as hapi's `source: 'payload'` or
 * celebrate's `body: { source: 'body' }`. That metadata only names the part of the request that
 * failed, and must not be shown as an error.
 */
function withoutSource(validation: Members): unknown {
  if (Array.isArray(validation)) return validation;
  const isSource = ([name, value]: [string, unknown]): boolean =>
    isObject(value) ? isRequestPart(value['source']) : name === 'source' && isRequestPart(value);
  return Object.fromEntries(Object.entries(validation).filter((entry) => !isSource(entry)));
}

function top(root: Outline): Position {
  return { root, path: [], depth: 0 };
}

function readBody(given: unknown, root: Outline, depth = 0): ServerError[] {
  if (!isObject(given) || depth > MAX_ENVELOPES) return [];
  if (Array.isArray(given)) return readErrors(given, top(root));
  const body = withLowerCaseKeys(given, root);
  const { validation, message, status, statusCode = status } = body;
  if (isObject(validation)) {
    // hapi sends one `{ keys }` object, and celebrate sends one for each part of the request.
    const parts = 'keys' in validation ? [{ message, ...validation }] : Object.values(validation);
    const serverErrors = parts.flatMap((part) => readKeys(part, root));
    if (serverErrors.length) return serverErrors;
    body['validation'] = withoutSource(validation);
  }

  const names = Object.keys(body);
  const hasText = TEXT_KEYS.some((name) => isText(body[name]));
  if (hasText && isMapOfFields(body, root)) {
    return names.flatMap((name) =>
      readErrors(body[name], { ...top(root), path: extend(root, [], name) }),
    );
  }
  const isEnvelope = hasText || typeof statusCode === 'number';
  const holders = errorHoldersIn(body, isEnvelope, root);
  if (!isEnvelope && !holders.length) return readErrors(body, top(root));

  const text = ownTextOf(body, root);
  const listed = holders
    .flatMap((name) =>
      MAP_KEYS.includes(name)
        ? readErrors(body[name], top(root))
        : readBody(body[name], root, depth + 1),
    )
    .map((serverError) => withoutBareCode(serverError, text));
  const beside = names
    .filter((name) => !holders.includes(name))
    .flatMap((name) => readExtraMember(body, name, root));
  // Show the response's overall message only if the response has no more specific errors. Extra
  // information such as `details: { reason: '…' }` does not count as specific.
  const isAside = holders.join() === 'details' && !Array.isArray(body['details']);
  const isTextNeeded = !listed.some(({ path }) => !isAside || controlAt(root, path));
  return [...(isTextNeeded ? readOwnText(body, root) : []), ...listed, ...beside];
}

/**
 * Copies a response body with the first letter of each key in lower case, so that .NET's `Message`
 * becomes `message`. A key that is a control's exact name is left alone.
 *
 * The copy omits the non-enumerable `message` of an `Error` object. That is intended, because such
 * a message comes from the browser and not the server.
 */
function withLowerCaseKeys(body: Members, root: Outline): Members {
  const plain = (name: string): string =>
    root.children.has(name)
      ? name
      : name.replace(/^[A-Z](?=[a-z])/, (first) => first.toLowerCase());
  const isFree = (name: string): boolean => !Object.hasOwn(body, plain(name));
  return Object.fromEntries(
    Object.entries(body).map(([name, value]) => [isFree(name) ? plain(name) : name, value]),
  );
}

/**
 * Keeps a bare code such as `error.closed` from being shown as the form's error message. The code
 * moves from `message` to `code`, where it is looked up in the app's translations. If the app has
 * no translation, the user sees `text`, the response's overall message.
 */
function withoutBareCode(serverError: ServerError, text: string | undefined): ServerError {
  const { path, message = '' } = serverError;
  return path.length || !isCode(message)
    ? serverError
    : { ...serverError, code: message, message: text };
}

/**
 * Whether a body such as `{ title: 'Too short', email: 'Taken' }` maps field names to errors. This
 * needs a check because keys such as `title` and `message` usually hold the response's overall
 * message, but can also be the names of controls.
 */
function isMapOfFields(body: Members, root: Outline): boolean {
  const members = Object.entries(body);
  const isFieldError = ([name, value]: [string, unknown]): boolean =>
    (isObject(value) || (isText(value) && !(isAboutBody(name) && isData(value)))) &&
    !isKindOfError(name, value) &&
    !!controlAt(root, extend(root, [], name));
  const isTelling = members.length > 1 || 'title' in body;
  return isTelling && members.every(isFieldError) && !errorHoldersIn(body, false, root).length;
}

/**
 * Returns the names of the properties in a response body that contain the errors, such as
 * `['errors']` for `{ status: 400, errors: [...] }`.
 */
function errorHoldersIn(body: Members, isEnvelope: boolean, root: Outline): string[] {
  const holders = LIST_KEYS.filter((name) => {
    const value = body[name];
    const control = !isEnvelope && controlAt(root, [name]);
    if (!control) return isObject(value);
    return (
      control.kind === 'value' && ![value ?? []].flat().every((text) => typeof text === 'string')
    );
  });
  if (holders.length) return holders;
  return Object.keys(body).filter((name) => {
    const inner = body[name];
    return (
      isObject(inner) && LIST_KEYS.some((key) => isObject(inner[key])) && !controlAt(root, [name])
    );
  });
}

/**
 * Reads an extra property of a response, such as `email` in `{ status, message, email: 'Taken' }`.
 * Returns errors only if the property is clearly an error about a control.
 */
function readExtraMember(body: Members, name: string, root: Outline): ServerError[] {
  const value = body[name];
  const isCandidate = isText(value)
    ? !TEXT_KEYS.includes(name) && mayBeMessage(name, value)
    : Array.isArray(value) ||
      isMapOfLists(value) ||
      controlAt(root, extend(root, [], name))?.children.size;
  return (isCandidate ? readMember(body, name, top(root)) : []).filter(({ path, message }) => {
    const { at, rest } = follow(root, path);
    // Some servers echo the submitted values, which must not be shown as messages.
    const isEcho = at.kind === 'value' && [at.control.value].flat().includes(message);
    return !rest.length && !isEcho && (at !== root || isObject(value));
  });
}

/** Whether a string could be a message for the user, and not an id, a URL or a status name. */
function mayBeMessage(name: string, text: string): boolean {
  return isAboutBody(name) ? / \p{Ll}/u.test(text) : !isData(text);
}

/**
 * Whether a string is a code that only programs can use, such as `E42`. Returns false for a
 * translation key such as `error.taken`.
 */
function isData(text: string): boolean {
  return isCode(text) && !/^[a-z]+[._][a-z._]+$/i.test(text);
}

function ownTextOf(body: Members, root: Outline): string | undefined {
  return [...TEXT_KEYS, ...MAP_KEYS.filter((name) => !controlAt(root, [name]))]
    .map((name) => body[name])
    .filter(isText)
    .find((each) => !isCode(each));
}

function readOwnText(body: Members, root: Outline): ServerError[] {
  const { message } = body;
  const text = ownTextOf(body, root);
  if (isText(message) && isCode(message)) return [{ path: [], message: text, code: message }];
  return text ? readText(text, root) : [];
}

function readText(joined: string, root: Outline): ServerError[] {
  return splitMessages(joined).map((message) => ({
    // Fastify's messages start with their path: "body/rows/1/qty must be…".
    path: extend(root, [], /^body(\/\S+)/.exec(message)?.[1] ?? ''),
    message,
  }));
}
