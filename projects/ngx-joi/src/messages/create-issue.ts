import type { Context } from 'joi';
import type { Field, Key } from '../common/field';
import type { JoiIssue } from '../common/issue';
import type { Names, Translate } from '../common/names';
import { en } from './en';

/** What is needed to write an issue's message in any language. It is stored on the issue. */
export interface Wording {
  readonly type: string;
  /** A function if the path can change later, as it does when a row moves. */
  readonly path: Key[] | (() => Key[]);
  /** The field that has the issue. It is missing for an error from another validator. */
  readonly field?: Field;
  readonly context: Context;
  readonly names: Names;
  /**
   * Shared by the issues that one report puts on several controls, so that a summary lists them
   * once.
   */
  readonly origin?: object;
  /** The message that the schema or the server set. It takes precedence over the catalogues. */
  readonly text?: (translate: Translate) => string;
  /** The message to use if no catalogue has the error's type. */
  readonly fallback?: (translate: Translate) => string;
  /** The catalogue key to use in place of `type`. */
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
 * Leaves out what cannot be serialised, such as a cyclic value, so that `errors | json` never
 * throws.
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
