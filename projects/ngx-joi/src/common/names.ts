import type { Field } from './field';

/**
 * The field names that an error message can mention, such as
 * `{ label: 'Email', peersWithLabels: ['Phone', 'Fax'] }`. The keys are Joi's placeholders.
 */
export type Names = { label: string } & Record<string, string | string[]>;

export type Translate = (name: string) => string;

/**
 * The name for a control that has neither a label nor a key. The locales translate these strings.
 */
export const UNNAMED: Record<Field['kind'], string> = {
  value: 'This field',
  group: 'This form',
  array: 'This list',
};

/** `unitPrice` and `unit_price` become "Unit price". Acronyms keep their capitals. */
export function readable(key: string): string {
  return key
    .replace(/(\p{Ll}|\d)(\p{Lu})/gu, '$1 $2')
    .replace(/(\p{Lu})(\p{Lu}\p{Ll})/gu, '$1 $2')
    .replace(/(\p{Ll})(\d)/gu, '$1 $2')
    .replace(/[\s._-]+/g, ' ')
    .trim()
    .replace(/ \p{Lu}(?=\p{Ll})/gu, (initial) => initial.toLowerCase())
    .replace(/^./u, (initial) => initial.toUpperCase());
}

export function translateNames(names: Names, translate: Translate): Names {
  const entries = Object.entries(names).map(([key, name]) => [
    key,
    Array.isArray(name) ? name.map((each) => translate(each)) : translate(name),
  ]);
  return Object.fromEntries(entries) as Names;
}
