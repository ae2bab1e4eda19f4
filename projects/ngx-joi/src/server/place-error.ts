import { NONE } from '../common/collections';
import { readable, type Translate } from '../common/names';
import type { ImperativeError } from '../controls/imperative-errors';
import { en } from '../messages/en';
import type { Outline } from '../queries/outline';
import { isCode, wordsOf, type ServerError } from './server-error';
import { controlAt, extend, follow, quotedPath, type Destination } from './paths';

/**
 * Finds the control that a server error is about, and chooses its message. If no enabled control
 * matches, the error goes on the form (`root`), and the field's name is added to the message.
 */
export function placeServerError(serverError: ServerError, root: Outline): ImperativeError {
  const { message, code, type: given } = serverError;
  const type = given && given !== 'joi' && !(given in Object.prototype) ? given : 'server';
  const { at, rest } = destinationOf(serverError, root);
  const isFound = !rest.length || at.kind === 'value';
  // A disabled control shows no errors, so its error moves to the form. The exception is when the
  // whole form is disabled: the app is then probably saving, and will enable the control again.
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

  // Looks up the message for a server's error code, such as `error.closed`, in the app's
  // translations. If the code is a Joi error type such as `string.min`, we skip the lookup, because
  // we lack the `{#limit}` for that message.
  const lookedUp = (key: string): ImperativeError =>
    Object.hasOwn(en, key) ? error : { ...error, textKey: key };
  if (code) return { ...lookedUp(code), fallback: message ? () => message : undefined };
  if (!message) return error;
  if (isShown || !isNamed) return { ...error, text: () => message };
  if (isCode(message)) return lookedUp(message);
  return { ...error, text: (translate) => withName(message, label, translate) };
}

/**
 * Finds the control that a server error is about, normally by the error's path. Some servers send
 * no path, or only the last key, such as `qty`. We then use the path that Joi quotes in the
 * message, as in `"rows[1].qty" must…`.
 */
function destinationOf({ path, message }: ServerError, root: Outline): Destination {
  const own = follow(root, path);
  const quoted = extend(root, [], quotedPath(message));
  const isFuller = path.length === 1 && quoted.length > 1 && quoted.at(-1) === path[0];
  const at = (isFuller || (own.at === root && !own.rest.length)) && controlAt(root, quoted);
  return at ? { at, rest: NONE } : own;
}

/**
 * Puts the field's name before a message that lacks it: "Age is invalid" for "is invalid", and
 * "Age: Too low" for "Too low".
 */
function withName(message: string, name: string, translate: Translate): string {
  if (` ${wordsOf(message)} `.includes(` ${wordsOf(name)} `)) return message;
  return `${translate(name)}${/^\p{Ll}/u.test(message) ? '' : ':'} ${message}`;
}
