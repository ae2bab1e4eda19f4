import type { JoiIssue } from '../../common/issue';
import { phrase, translateIssue, type Language } from '../../messages/translator';
import type { Settings } from '../config/provide-joi';

/** The issue with its message in the app's language. */
export function translatedIssue(issue: JoiIssue, settings: Settings): JoiIssue {
  return orEnglish(settings, (language) => translateIssue(issue, language));
}

/** The name of a field or group in the app's language. */
export function translatedLabel(name: string, settings: Settings): string {
  return orEnglish(settings, (language) => language.label(name));
}

/** Returns the translated name of an array's row, such as "Products, row 2" for index 1. */
export function rowName(arrayLabel: string, index: number, settings: Settings): string {
  const context = { position: String(index + 1) };
  return orEnglish(settings, (language) => phrase('row', language, arrayLabel, context));
}

export function summaryTitle(settings: Settings): string {
  return orEnglish(settings, (language) => phrase('summary', language));
}

/**
 * Falls back to English if one of the app's functions throws, so that the user can still read every
 * error.
 */
function orEnglish<T>(settings: Settings, translate: (language: Language) => T): T {
  try {
    return translate(settings);
  } catch (error) {
    settings.reportError(error);
    return translate({ locale: settings.locale, messages: () => ({}), label: (name) => name });
  }
}
