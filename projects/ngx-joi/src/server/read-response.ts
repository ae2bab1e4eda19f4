import { isObject } from '../common/collections';
import type { Outline } from '../queries/outline';
import {
  isAboutBody,
  isCode,
  jsonIn,
  parsed,
  isKindOfError,
  isText,
  splitMessages,
  type ServerError,
} from './server-error';
import { controlAt, extend, follow } from './paths';
import { readErrors, readMember, type Position } from './read-errors';
import { readKeys } from './read-keys';

type Members = Record<string, unknown>;

/** Where an envelope has its own text, the most telling first. */
const TEXT_KEYS = ['detail', 'message', 'title', 'error'];
/** Where it has a list or a map of errors. An object under another name is a body of its own. */
const MAP_KEYS = ['details', 'errors', 'fieldErrors'];
const LIST_KEYS = /* @__PURE__ */ MAP_KEYS.concat('detail', 'message', 'error', 'validation');
const MAX_ENVELOPES = 3;

/** The server errors in an error response or its body. None, if its shape is unknown. */
export function readResponse(response: unknown, root: Outline): ServerError[] {
  const isHttpError = isObject(response) && response['name'] === 'HttpErrorResponse';
  const body = isHttpError ? response['error'] : response;
  // Plain text may be a proxy's page, so only Joi's is read, bare or from express-joi-validation.
  const joined =
    isText(body) && /^(?:Error validating request \w+\. |(?="))(.+?)\.?$/s.exec(body)?.[1];
  const found = joined
    ? readText(joined, root)
    : readBody(isText(body) ? parsed(body) : body, root);
  // An error that has been serialised may have its list twice: as it is, and as its text.
  const all = found.flatMap((serverError) => withoutJson(serverError, root));
  const keyOf = ({ path, message, type }: ServerError): string => [...path, message, type].join();
  return [...new Map(all.map((serverError) => [keyOf(serverError), serverError])).values()];
}

/** A text that is JSON is read, and never shown. */
function withoutJson(serverError: ServerError, root: Outline): ServerError[] {
  const { path, message = '' } = serverError;
  const json = jsonIn(message);
  if (!json) return [serverError];
  const found = path.length
    ? readErrors(json.value, { ...top(root), path })
    : readBody(json.value, root);
  if (!found.length) return [{ ...serverError, message: undefined }];
  return found.flatMap((each) => withoutJson(each, root));
}

function top(root: Outline): Position {
  return { root, path: [], depth: 0 };
}

function readBody(given: unknown, root: Outline, depth = 0): ServerError[] {
  if (!isObject(given) || depth > MAX_ENVELOPES) return [];
  if (Array.isArray(given)) return readErrors(given, top(root));
  const body = membersOf(given, root);
  const { validation, message, status, statusCode = status } = body;
  if (isObject(validation)) {
    // celebrate has one entry for each part of the request, where hapi has just the one.
    const parts = 'keys' in validation ? [{ message, ...validation }] : Object.values(validation);
    const serverErrors = parts.flatMap((part) => readKeys(part, root));
    if (serverErrors.length) return serverErrors;
  }

  const names = Object.keys(body);
  const hasText = TEXT_KEYS.some((name) => isText(body[name]));
  if (hasText && isPlainlyMap(body, root)) {
    return names.flatMap((name) =>
      readErrors(body[name], { ...top(root), path: extend(root, [], name) }),
    );
  }
  const isEnvelope = hasText || typeof statusCode === 'number';
  const holders = holdersIn(body, isEnvelope, root);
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
    .flatMap((name) => readBeside(body, name, root));
  // A map under `details` that names no control only adds to the text, as `{ reason }` does.
  const isAside = holders.join() === 'details' && !Array.isArray(body['details']);
  const isTextNeeded = !listed.some(({ path }) => !isAside || controlAt(root, path));
  return [...(isTextNeeded ? readOwnText(body, root) : []), ...listed, ...beside];
}

/**
 * With `Message` as `message`, unless a control has the very name. An Error's own `message` is left
 * out, which is the browser's and not the server's.
 */
function membersOf(body: Members, root: Outline): Members {
  const plain = (name: string): string =>
    root.children.has(name)
      ? name
      : name.replace(/^[A-Z](?=[a-z])/, (first) => first.toLowerCase());
  const isFree = (name: string): boolean => !Object.hasOwn(body, plain(name));
  return Object.fromEntries(
    Object.entries(body).map(([name, value]) => [isFree(name) ? plain(name) : name, value]),
  );
}

/** A listed code that is about no field is looked up in the catalogue, or gives way to the body's text. */
function withoutBareCode(serverError: ServerError, text: string | undefined): ServerError {
  const { path, message = '' } = serverError;
  return path.length || !isCode(message)
    ? serverError
    : { ...serverError, code: message, message: text };
}

/** Whether a body has nothing but server errors of controls, though one has the name of an envelope's text. */
function isPlainlyMap(body: Members, root: Outline): boolean {
  const members = Object.entries(body);
  const isFieldError = ([name, value]: [string, unknown]): boolean =>
    (isObject(value) || (isText(value) && !(isAboutBody(name) && isData(value)))) &&
    !isKindOfError(name, value) &&
    !!controlAt(root, extend(root, [], name));
  const isTelling = members.length > 1 || 'title' in body;
  return isTelling && members.every(isFieldError) && !holdersIn(body, false, root).length;
}

/** The members of a body that have the errors of the whole form, and not those of one control. */
function holdersIn(body: Members, isEnvelope: boolean, root: Outline): string[] {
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

/** An envelope's other members count only where they plainly complain of a control. */
function readBeside(body: Members, name: string, root: Outline): ServerError[] {
  const value = body[name];
  const isCandidate = isText(value)
    ? !TEXT_KEYS.includes(name) && mayBeMessage(name, value)
    : Array.isArray(value) ||
      isMapOfLists(value) ||
      controlAt(root, extend(root, [], name))?.children.size;
  return (isCandidate ? readMember(body, name, top(root)) : []).filter(({ path, message }) => {
    const { at, rest } = follow(root, path);
    // Some servers send back what they were sent.
    const isEcho = at.kind === 'value' && [at.control.value].flat().includes(message);
    return !rest.length && !isEcho && (at !== root || isObject(value));
  });
}

/** As opposed to an id, an address or the name of a status. */
function mayBeMessage(name: string, text: string): boolean {
  return isAboutBody(name) ? / \p{Ll}/u.test(text) : !isData(text);
}

/** A code that is no key of a catalogue, as `error.taken` and `TOO_SHORT` may be. */
function isData(text: string): boolean {
  return isCode(text) && !/^[a-z]+[._][a-z._]+$/i.test(text);
}

function isMapOfLists(value: unknown): boolean {
  return isObject(value) && Object.values(value).every(Array.isArray);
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
    // Fastify's texts start with their path: "body/rows/1/qty must be…".
    path: extend(root, [], /^body(\/\S+)/.exec(message)?.[1] ?? ''),
    message,
  }));
}
