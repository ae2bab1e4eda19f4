// An app's own message may have several sentences, and Joi joins messages with a full stop too. So
// where one message ends in "Too short. Use 3 letters or more. Already taken" has to be guessed.
import { isText, wordsOf } from './server-error';

/** First words of a sentence that advises on, or refers to, the one before: en, de, es and fr. */
const FOLLOW_UP_WORDS = [
  ...['add', 'at', 'check', 'choose', 'contact', 'enter', 'give', 'include', 'it', 'make'],
  ...['pick', 'please', 'remove', 'select', 'try', 'type', 'use', 'write'],
  ...['bitte', 'geben', 'mindestens', 'verwenden', 'wählen'],
  ...['elija', 'introduzca', 'por', 'utilice'],
  ...['choisissez', 'saisissez', 'utilisez', 'veuillez'],
];

/**
 * Splits a string into the smallest parts that could each be a message. A sentence of advice, such
 * as "Use 3 letters or more", stays with the statement before it unless it names a field.
 *
 * @param names The failed fields' names, as `wordsOf` gives them.
 */
export function splitSentences(text: string, names: readonly string[]): string[] {
  return splitWhere(text, (sentence, before) => {
    const isFollowUp = startsAsFollowUp(sentence) && !startsAsFollowUp(before);
    return !isFollowUp || isCertainStart(sentence, before, names);
  });
}

/** Splits a string only where a new message is all but certain to start. */
export function splitAtNames(text: string, names: readonly string[]): string[] {
  return splitWhere(text, (sentence, before) => isCertainStart(sentence, before, names));
}

/** The name that occurs first in a text. Of "email" and "email address", the longer one wins. */
export function firstNameIn(text: string, names: readonly string[]): string | undefined {
  const words = ` ${wordsOf(text)} `;
  const positionOf = (name: string): number => words.indexOf(` ${name} `);
  const found = names.filter((name) => positionOf(name) >= 0);
  return found.sort((a, b) => positionOf(a) - positionOf(b) || b.length - a.length)[0];
}

/** A message starts after one that has its own full stop, or with a field that is newly named. */
function isCertainStart(sentence: string, before: string, names: readonly string[]): boolean {
  if (/[.!?]$/.test(before)) return true;
  const name = firstNameIn(sentence, names);
  // "Name is taken. Pick another name" is one message.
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
