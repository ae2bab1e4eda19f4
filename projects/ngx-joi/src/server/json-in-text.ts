import { isObject } from '../common/collections';

/** JSON that was found inside the text of a server's error message. */
export interface EmbeddedJson {
  /** The parsed JSON, or `undefined` if it is broken, as when a server has cut it short. */
  readonly value: unknown;
  /** The words before the JSON, such as `ZodError: `. */
  readonly prefix: string;
}

const LONGEST_PREFIX = 200;
/**
 * Matches the start of JSON in a server's message. `{"` and `[{"` match anywhere in the text. `["`,
 * `[[` and `[]` match only at the very beginning.
 */
const JSON_START = /(\[\s*)?\{\s*["}]|^\s*\[\s*["[\]]/;
/** A prefix that announces errors, such as `ZodError: `, `Validation failed: ` or `400 - `. */
const ERROR_PREFIX =
  /\w(Error|Exception)$|(errors?|exception|failed|validation|request|input|\b4\d\d) ?[:-]$/i;
/**
 * Matches a JSON property name that suggests that the JSON describes errors, such as `"message":`.
 */
const ERROR_PROPERTY = /"(messages?|msg|defaultMessage|detail|details|errors|fieldErrors)"\s*:/i;

/**
 * Finds errors that a server has serialised as JSON inside a message. Either the whole message is
 * JSON, or it ends in JSON that describes errors. Returns undefined for a sentence that only quotes
 * data, such as `No match for {"code":"A7"}`.
 */
export function jsonIn(text: string): EmbeddedJson | undefined {
  const unquoted = text.startsWith('"') ? parseJson(text) : undefined;
  if (typeof unquoted === 'string') return jsonIn(unquoted);

  const start = text.slice(0, LONGEST_PREFIX).search(JSON_START);
  if (start < 0) return undefined;
  const prefix = text.slice(0, start).trim();
  const json = text.slice(start);
  const value = parseJson(json);
  if (!prefix) return { value, prefix };

  const isMapAfterColon = prefix.endsWith(':') && isMapOfLists(value);
  const hasErrors = ERROR_PREFIX.test(prefix) || ERROR_PROPERTY.test(json) || isMapAfterColon;
  return value && hasErrors ? { value, prefix } : undefined;
}

export function parseJson(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    return undefined;
  }
}

/** Whether a value is shaped like `{ email: ['Taken'] }`. */
export function isMapOfLists(value: unknown): boolean {
  return isObject(value) && Object.values(value).every(Array.isArray);
}
