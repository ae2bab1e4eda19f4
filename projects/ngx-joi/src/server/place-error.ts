import { NONE } from '../common/collections';
import { readable, type Translate } from '../common/names';
import type { ImperativeError } from '../controls/imperative-errors';
import { en } from '../messages/en';
import type { Outline } from '../queries/outline';
import { isCode, type ServerError } from './server-error';
import { controlAt, extend, follow, quotedPath, type Destination } from './paths';

/** The error for the control that a server error is about, or for the host if that cannot show it. */
export function placeServerError(serverError: ServerError, root: Outline): ImperativeError {
  const { message, code, type: given } = serverError;
  const type = given && given !== 'joi' && !(given in Object.prototype) ? given : 'server';
  const { at, rest } = destinationOf(serverError, root);
  const isFound = !rest.length || at.kind === 'value';
  // A disabled control shows no errors, though an app may well disable the whole form while saving.
  const isShown = isFound && (at.control.enabled || root.control.disabled);
  const unknownKey = isFound ? undefined : rest.filter((key) => isNaN(Number(key))).pop();
  const label = unknownKey ? readable(String(unknownKey)) : at.name;
  const isNamed = at !== root || !!unknownKey;
  const error: ImperativeError = {
    control: isShown ? at.control : root.control,
    rest: isShown ? rest : NONE,
    type,
    context: {},
    names: { label },
    textKey: isNamed ? 'any.invalid' : 'server',
  };

  // Our own phrases need a context, such as a limit, which a code comes without.
  const lookedUp = (key: string): ImperativeError =>
    Object.hasOwn(en, key) ? error : { ...error, textKey: key };
  if (code) return { ...lookedUp(code), fallback: message ? () => message : undefined };
  if (!message) return error;
  if (isShown || !isNamed) return { ...error, text: () => message };
  if (isCode(message)) return lookedUp(message);
  return { ...error, text: (translate) => withName(message, label, translate) };
}

/** The path in a message's quotes counts where the server error's own is missing, or is only its end. */
function destinationOf({ path, message }: ServerError, root: Outline): Destination {
  const own = follow(root, path);
  const quoted = extend(root, [], quotedPath(message));
  const isFuller = path.length === 1 && quoted.length > 1 && quoted.at(-1) === path[0];
  const at = (isFuller || (own.at === root && !own.rest.length)) && controlAt(root, quoted);
  return at ? { at, rest: NONE } : own;
}

/** "is invalid" goes on from the name, a sentence follows a colon, and one that has the name stays. */
function withName(message: string, name: string, translate: Translate): string {
  const words = (text: string): string =>
    readable(text.replace(/[^\p{L}\d]+/gu, ' ')).toLowerCase();
  if (` ${words(message)} `.includes(` ${words(name)} `)) return message;
  return `${translate(name)}${/^\p{Ll}/u.test(message) ? '' : ':'} ${message}`;
}
