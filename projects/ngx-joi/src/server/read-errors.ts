import { isObject } from '../common/collections';
import { partAt, type Key } from '../common/field';
import type { Outline } from '../queries/outline';
import { isAboutBody, isCode, isKindOfError, isText, type ServerError } from './server-error';
import { controlAt, extend } from './paths';

type Members = Record<string, unknown>;

const TEXT_KEYS = ['message', 'messages', 'msg', 'defaultMessage', 'detail', 'title'];
/**
 * The maximum nesting depth that we read in a response body. The limit prevents a stack overflow.
 */
const MAX_DEPTH = 200;

/**
 * Where we are while reading a response body. `path` leads from the form (`root`) to the control
 * that this part of the body is about, and `depth` is how deeply the part is nested.
 */
export interface Position {
  readonly root: Outline;
  readonly path: readonly Key[];
  readonly depth: number;
}

/**
 * Extracts the errors from one part of a response body, which may be a string, an array or an
 * object. The second argument says which control that part is about.
 */
export function readErrors(errors: unknown, { root, path, depth }: Position): ServerError[] {
  if (isText(errors)) {
    // If we have no path yet, try to read one from the message. The class-validator library starts
    // each message with the path, as in "rows.1.qty must be…".
    const start = !path.length && /^([\w.]+) (must|should) /.exec(errors)?.[1];
    return [{ path: start ? extend(root, [], start) : path, message: errors }];
  }
  if (!isObject(errors) || depth > MAX_DEPTH) return [];
  const inside = { root, path, depth: depth + 1 };
  if (!Array.isArray(errors)) {
    const item = path.length ? readItem(errors, inside, path) : undefined;
    return item ?? Object.keys(errors).flatMap((name) => readMember(errors, name, inside));
  }
  return errors.flatMap((each: unknown, index) => {
    if (!isObject(each)) return readErrors(each, inside);
    const row = [...path, index];
    const isRow = path.length || root.kind === 'array' || Array.isArray(each);
    return (
      readItem(each, inside, row) ?? readErrors(each, isRow ? { ...inside, path: row } : inside)
    );
  });
}

/**
 * Extracts the errors from one property of an object such as `{ email: 'Taken' }`. A property that
 * holds metadata, such as `code: 'E42'` or a request id, gives no errors.
 */
export function readMember(map: Members, name: string, parent: Position): ServerError[] {
  const errors = map[name];
  const path = extend(parent.root, parent.path, name);
  const isForMachines =
    isText(errors) &&
    (controlAt(parent.root, path)
      ? (isAboutBody(name) && isCode(errors)) || isKindOfError(name, errors)
      : isCode(errors) || (isAboutBody(name) && !errors.includes(' ')));
  return isForMachines ? [] : readErrors(errors, { ...parent, path });
}

/**
 * Reads an object that describes one error, such as `{ field: 'email', message: 'Taken' }`.
 *
 * Returns `undefined` for an object that maps field names to errors, such as `{ email: 'Taken' }`.
 * To recognise such an object, we compare its keys with the controls of the group at `mapPath`.
 */
function readItem(item: Members, at: Position, mapPath: readonly Key[]): ServerError[] | undefined {
  const { root, depth } = at;
  const ownPath = pathOf(item, root);
  const textKey = TEXT_KEYS.find((key) => [item[key]].flat().some(isText));
  const hasText = textKey && (textKey === 'messages' || isText(item[textKey]));
  if (!(ownPath || hasText)) return undefined;
  const controls = Object.keys(item).filter((name) => controlAt(root, [...mapPath, name]));
  if (controls.length === Object.keys(item).length) return undefined;

  const path = ownPath ?? at.path;
  const type = isText(item['type']) ? item['type'] : undefined;
  const texts = textKey ? [item[textKey]].flat().filter(isText) : otherTextsOf(item);
  // class-validator nests errors under `children`, with paths that are relative to the parent.
  const below = ownPath
    ? readErrors(item['children'], { root, path: [], depth }).map((child) => ({
        ...child,
        path: [...path, ...child.path],
      }))
    : controls.flatMap((name) =>
        name === textKey ? [] : readMember(item, name, { ...at, path: mapPath }),
      );
  if (!texts.length && !below.length) return path.length ? [{ path, type }] : [];
  return [...texts.map((message) => ({ path, message, type })), ...below];
}

/**
 * Returns the messages in an error object's `error` or `constraints` property. Codes such as
 * `not_found`, which servers often put there, are left out.
 */
function otherTextsOf({ error, constraints }: Members): string[] {
  const candidates = isObject(constraints) ? Object.values(constraints) : [error];
  return candidates.filter(isText).filter((text) => !isCode(text));
}

function pathOf(item: Members, root: Outline): Key[] | undefined {
  const { path, field, property, loc, instancePath, pointer, source, params } = item;
  const inResource = partAt(source, ['pointer']);
  const given = path ?? field ?? property ?? loc ?? instancePath ?? pointer ?? inResource;
  if (!Array.isArray(given) && !isKey(given)) return undefined;
  const keys = Array.isArray(given) ? given.filter(isKey) : extend(root, [], String(given));
  // Drop the leading `body` of a FastAPI path and the leading `data` of a JSON:API pointer. Those
  // servers always add that key, so it is never a control's name.
  const isPrefix = given === loc ? keys[0] === 'body' : given === inResource && keys[0] === 'data';
  // For a missing property, Ajv gives the path of the parent object. Append the property's name, so
  // that the error lands on the field.
  return [...keys.slice(isPrefix ? 1 : 0), ...[partAt(params, ['missingProperty'])].filter(isText)];
}

function isKey(key: unknown): key is Key {
  return typeof key === 'string' || typeof key === 'number';
}
