import type { Key } from '../common/field';

/** One thing that a server objects to. Without a message, it only says that the value is wrong. */
export interface ServerError {
  readonly path: readonly Key[];
  readonly message?: string;
  readonly type?: string;
  /** A catalogue key for the message. */
  readonly code?: string;
}

export function isText(value: unknown): value is string {
  return typeof value === 'string' && !!value.trim();
}

/** Whether a text is for machines: `E42`, `not_found`, `error.taken`, `NotNull`, `DENIED`, `fail` or a URL. */
export function isCode(text: string): boolean {
  return /^[!-~]+$/.test(text) && /[\d_]|[-.:/]\w|\w[A-Z]|^(error|fail|failed)$/.test(text);
}

/** The JSON that a text is or starts as, or that it ends in, as after the name of an error. */
export function jsonIn(text: string): { value: unknown } | undefined {
  const unquoted = text.startsWith('"') && parsed(text);
  if (isText(unquoted)) return jsonIn(unquoted);
  const start = text.slice(0, 200).search(/(\[\s*)?\{\s*["}]|^\s*\[\s*["[\]]/);
  const value = start < 0 ? undefined : parsed(text.slice(start));
  return start === 0 || value ? { value } : undefined;
}

export function parsed(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    return undefined;
  }
}

/** Whether a member says what kind of error its body is, as `name: 'ValidationError'` does. */
export function isKindOfError(name: string, value: unknown): boolean {
  if (!isText(value)) return false;
  const isStatus =
    name === 'name' && /^(bad|invalid).?request$|^unprocessable|_error$/i.test(value);
  return isStatus || /^\w*(Error|Exception)$/.test(value);
}

/** Whether a body usually has a member of this name to describe itself, and not a field. */
export function isAboutBody(name: string): boolean {
  return /^(code|(request|trace)?_?[Ii]d|instance|path|status|timestamp|type)$/.test(name);
}

/** Joi joins its messages with full stops, Fastify with commas, and an app with whatever it likes. */
const BETWEEN_MESSAGES =
  /\. (?=")|, (?=body\/)|[,;\n] ?(?="[^"]+" (?:is|must|does|contains|length|with|failed) )/;

export function splitMessages(joined: string): string[] {
  return jsonIn(joined) ? [joined] : joined.split(BETWEEN_MESSAGES).filter(isText);
}
