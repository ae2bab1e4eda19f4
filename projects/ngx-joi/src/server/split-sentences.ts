// Splits a server's joined error messages. Joi joins messages with a full stop, but a custom
// message may itself have several sentences. So we have to guess where each message ends in a text
// such as "Too short. Use 3 letters or more. Already taken".
import { isText, wordsOf } from './server-error';

/**
 * Words that typically start a sentence which continues the previous message, as "Use" does in "Too
 * short. Use 3 letters or more". The list covers English, German, Spanish and French.
 */
const FOLLOW_UP_WORDS = [
  ...['add', 'at', 'check', 'choose', 'contact', 'enter', 'give', 'include', 'it', 'make'],
  ...['pick', 'please', 'remove', 'select', 'try', 'type', 'use', 'write'],
  ...['bitte', 'geben', 'mindestens', 'verwenden', 'wählen'],
  ...['elija', 'introduzca', 'por', 'utilice'],
  ...['choisissez', 'saisissez', 'utilisez', 'veuillez'],
];

/**
 * Splits a server's joined messages at every full stop, except before a sentence of advice. For
 * example, "Too short. Use 3 letters. Already taken" becomes "Too short. Use 3 letters" and
 * "Already taken".
 *
 * @param names The names of the fields that failed, as lower-case words. A sentence that names one
 * of them can start a new message even if it is advice.
 */
export function splitSentences(text: string, names: readonly string[]): string[] {
  return splitWhere(text, (sentence, before) => {
    const isFollowUp = startsAsFollowUp(sentence) && !startsAsFollowUp(before);
    return !isFollowUp || isCertainStart(sentence, before, names);
  });
}

/**
 * Splits a server's joined messages cautiously: only where a new message clearly starts, as at a
 * sentence that names a field.
 */
export function splitAtNames(text: string, names: readonly string[]): string[] {
  return splitWhere(text, (sentence, before) => isCertainStart(sentence, before, names));
}

/**
 * Returns whichever of the field names occurs first in a text. If two start at the same position,
 * such as "email" and "email address", the longer name wins.
 */
export function firstNameIn(text: string, names: readonly string[]): string | undefined {
  const words = ` ${wordsOf(text)} `;
  const positionOf = (name: string): number => words.indexOf(` ${name} `);
  const found = names.filter((name) => positionOf(name) >= 0);
  return found.sort((a, b) => positionOf(a) - positionOf(b) || b.length - a.length)[0];
}

/**
 * Whether a sentence in a server's text clearly starts a new error message. It does if it names a
 * field. It also does if the text before it has its own closing punctuation, in addition to the ".
 * " with which Joi joins messages.
 */
function isCertainStart(sentence: string, before: string, names: readonly string[]): boolean {
  if (/[.!?]$/.test(before)) return true;
  const name = firstNameIn(sentence, names);
  // A server's message may go on with advice about the same field, as in "Name is taken. Pick
  // another name". Do not split that, although the second sentence names a field.
  return !!name && !(startsAsFollowUp(sentence) && firstNameIn(before, names) === name);
}

function startsAsFollowUp(sentence: string): boolean {
  return FOLLOW_UP_WORDS.includes(wordsOf(sentence).split(' ')[0]);
}

function splitWhere(
  text: string,
  isStart: (sentence: string, before: string) => boolean,
): string[] {
  const isJson = /^\s*[[{]/.test(text);
  if (isJson) return [text];

  const parts: string[] = [];
  for (const sentence of text.split('. ').filter(isText)) {
    const before = parts.at(-1);
    if (before === undefined || isStart(sentence, before)) parts.push(sentence);
    else parts[parts.length - 1] = `${before}. ${sentence}`;
  }
  return parts;
}
