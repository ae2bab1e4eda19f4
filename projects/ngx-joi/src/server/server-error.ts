import type { Key } from '../common/field';
import { readable } from '../common/names';
import { jsonIn } from './json-in-text';

/**
 * One error from a server's response. Without a message, it only says that the value is invalid.
 */
export interface ServerError {
  /** The path as the server gave it. It is empty for an error about the whole form. */
  readonly path: readonly Key[];
  readonly message?: string;
  /** The server's name for the kind of error. It becomes the key in the control's `errors`. */
  readonly type?: string;
  /**
   * An error code such as `error.closed`, which is looked up in the `messages` given to
   * `provideJoi`.
   */
  readonly code?: string;
}

/** Whether a value is a string with more than white space in it. */
export function isText(value: unknown): value is string {
  return typeof value === 'string' && !!value.trim();
}

/**
 * Whether a string is meant for programs and not for users, such as `E42`, `not_found`,
 * `error.taken`, `NotNull`, `DENIED`, `fail` or a URL.
 */
export function isCode(text: string): boolean {
  const isOneAsciiWord = /^[!-~]+$/.test(text);
  const looksLikeIdentifier = /[\d_]|[-.:/]\w|\w[A-Z]/.test(text);
  return isOneAsciiWord && (looksLikeIdentifier || ['error', 'fail', 'failed'].includes(text));
}

/**
 * Whether a property of a response body only gives the error's class or status, as `name:
 * 'ValidationError'` does. Such a property is not an error about a field called `name`.
 */
export function isKindOfError(name: string, value: unknown): boolean {
  if (!isText(value)) return false;
  const isStatus =
    name === 'name' && /^(bad|invalid).?request$|^unprocessable|_error$/i.test(value);
  return isStatus || /^\w*(Error|Exception)$/.test(value);
}

const METADATA_KEYS = ['code', 'instance', 'path', 'status', 'timestamp', 'type'];

/**
 * Whether a property name in a response body, such as `status` or `requestId`, usually holds
 * metadata and not the error of a form field.
 */
export function isAboutBody(name: string): boolean {
  return METADATA_KEYS.includes(name) || /^(request|trace)?_?[Ii]d$/.test(name);
}

/** A string as lower-case words, so that `"unitPrice"` and `Unit price` compare equal. */
export function wordsOf(text: string): string {
  return readable(text.replace(/[^\p{L}\d]+/gu, ' ')).toLowerCase();
}

/**
 * Matches the separator between two joined messages, if the second message starts with a field's
 * path. Joi joins messages with a full stop, and Fastify with a comma. Apps often join Joi's
 * messages with a comma, semicolon or line break.
 */
const BETWEEN_MESSAGES =
  /\. (?=")|, (?=body\/)|[,;\n] ?(?="[^"]+" (?:is|must|does|contains|length|with|failed) )/;

export function splitMessages(joined: string): string[] {
  return jsonIn(joined) ? [joined] : joined.split(BETWEEN_MESSAGES).filter(isText);
}
