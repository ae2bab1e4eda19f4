import type { JoiIssue } from '../common/issue';
import { translateNames, UNNAMED, type Translate } from '../common/names';
import { primaryOf, type Catalogue, type JoiMessages } from './catalogue';
import { createIssue, englishText, wordingOf } from './create-issue';
import { en } from './en';
import { fill } from './format';

/**
 * The app's current language. `messages` and `label` may read signals, so that an effect tracks
 * them.
 */
export interface Language {
  readonly locale: string;
  messages(): JoiMessages;
  label(name: string): string;
}

/**
 * Copies an issue with the message to display: the schema's own, or else the one from the app's
 * catalogue, or else the English one.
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
  // If the app has a message for another library's key, such as `ngbDate`, it wins over the Joi
  // type that we map that key to.
  const ownKey = wording.field ? [] : [issue.type];
  const keys =
    own === undefined ? [...ownKey, key, isKnown ? primaryOf(key) : 'any.invalid'] : [own];
  const message =
    lookUp(keys, issue, language) ?? own ?? englishText(issue, wording, translate, language.locale);
  return { ...issue, message };
}

/** Looks up a catalogue entry that is not an error message, such as the summary's heading. */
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
