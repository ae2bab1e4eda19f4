import type { Context } from 'joi';
import type { Field, Key } from '../common/field';
import type { JoiIssue } from '../common/issue';
import type { Names, Translate } from '../common/names';
import { en } from './en';

/**
 * The data from which a `JoiIssue`'s message can be written in any language. Each issue keeps this
 * data under a hidden symbol key.
 */
export interface Wording {
  readonly type: string;
  /**
   * The path to the invalid value. It is a function if the path can change later, as when a row
   * moves.
   */
  readonly path: Key[] | (() => Key[]);
  /**
   * The control that has the error, as our internal `Field` object. We set this only for Joi's and
   * servers' errors, and not for those of other validators, such as `Validators.required`.
   */
  readonly field?: Field;
  readonly context: Context;
  readonly names: Names;
  /**
   * Identifies the Joi error that this issue came from. If one error appears on several controls,
   * as with `or()`, their issues share this object, so that the summary lists the error once.
   */
  readonly origin?: object;
  /**
   * Returns the custom message that the schema or the server gave for this error. A custom message
   * is shown instead of the general message for the error type.
   */
  readonly text?: (translate: Translate) => string;
  /**
   * Returns the message to use if neither the app nor this library has a message for the error
   * type.
   */
  readonly fallback?: (translate: Translate) => string;
  /** The key under which to look up the message, if it differs from `type`. */
  readonly textKey?: string;
}

const WORDING = Symbol();

export function wordingOf(issue: JoiIssue): Wording {
  return (issue as JoiIssue & { [WORDING]: Wording })[WORDING];
}

export function fieldOf(issue: JoiIssue): Field {
  return wordingOf(issue).field as Field;
}

export function createIssue(wording: Wording): JoiIssue {
  const { type, names, text } = wording;
  const context = Object.defineProperty({ ...wording.context, ...names }, 'toJSON', {
    value: toJSON,
  });
  const issue = Object.defineProperties({ type, message: '', context } as JoiIssue, {
    path: { get: currentPath, enumerable: true },
    [WORDING]: { value: wording },
  });
  const same: Translate = (name) => name;
  issue.message = text ? text(same) : englishText(issue, wording, same);
  return issue;
}

function currentPath(this: JoiIssue): Key[] {
  const { path } = wordingOf(this);
  return typeof path === 'function' ? path() : path;
}

export function englishText(
  issue: JoiIssue,
  { type, textKey = type, fallback }: Wording,
  translate: Translate,
  appLocale?: string,
): string {
  if (Object.hasOwn(en, textKey)) return en[textKey](issue, appLocale);
  return fallback ? fallback(translate) : en['any.invalid'](issue, appLocale);
}

/**
 * Serialises an issue's `context` without the values that `JSON.stringify` rejects, such as cyclic
 * objects. So `errors | json` in a template never throws.
 */
function toJSON(this: Context): Context {
  const entries = Object.entries(this).filter(([, value]) => {
    try {
      JSON.stringify(value);
      return true;
    } catch {
      return false;
    }
  });
  return Object.fromEntries(entries);
}
