import type { JoiIssue } from '../common/issue';
import { translateNames, UNNAMED, type Translate } from '../common/names';
import { primaryOf, type Catalogue, type JoiMessages } from './catalogue';
import { createIssue, englishText, wordingOf } from './create-issue';
import { en } from './en';
import { fill } from './format';

/**
 * The app's locale and translations. `messages` and `label` may read signals, so an effect that
 * calls them reruns when the app switches language.
 */
export interface Language {
  readonly locale: string;
  messages(): JoiMessages;
  label(name: string): string;
}

/**
 * Returns a copy of an issue with the message to display. A custom message in the schema comes
 * first, then the app's message for the error type, and then the built-in English message.
 */
export function translateIssue(original: JoiIssue, language: Language): JoiIssue {
  const wording = wordingOf(original);
  const translate: Translate = (name) => translateName(name, language);
  const issue = {
    ...original,
    context: { ...original.context, ...translateNames(wording.names, translate) },
  };

  const own = wording.text?.(translate);
  const key = wording.textKey ?? issue.type;
  const isKnown = Object.hasOwn(en, key) || wording.fallback;
  // We map some errors of other libraries to a Joi error type, such as `ngbDate` to `date.min`.
  // Look up the original key first, so that the app can override the message under either key.
  const ownKey = wording.field ? [] : [issue.type];
  const keys =
    own === undefined ? [...ownKey, key, isKnown ? primaryOf(key) : 'any.invalid'] : [own];
  const message =
    lookUp(keys, issue, language) ?? own ?? englishText(issue, wording, translate, language.locale);
  return { ...issue, message };
}

/**
 * Returns a translated text that is not an error message, such as the heading of the error summary.
 */
export function phrase(key: string, language: Language, name?: string, context = {}): string {
  const label = name === undefined ? '' : translateName(name, language);
  const issue = createIssue({ type: key, path: [], context, names: { label } });
  return lookUp([key], issue, language) ?? issue.message;
}

function translateName(name: string, language: Language): string {
  return language.label(Object.values(UNNAMED).includes(name) ? phrase(name, language) : name);
}

function lookUp(keys: string[], issue: JoiIssue, language: Language): string | undefined {
  const messages = language.messages();
  const key = keys.find((each) => Object.hasOwn(messages, each));
  if (key === undefined) return undefined;
  const entry: string | Catalogue[string] = messages[key];
  return typeof entry === 'string'
    ? fill(entry, issue.context, language.locale)
    : entry(issue, language.locale);
}
