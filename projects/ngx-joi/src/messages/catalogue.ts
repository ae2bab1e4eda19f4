import type { Context } from 'joi';
import { sameItems } from '../common/collections';
import type { JoiIssue } from '../common/issue';
import { fill } from './format';
import { SHARED } from './shared-phrases';

/**
 * A catalogue of messages for `provideJoi`, by error type. A message is a function of the issue, or a
 * string with placeholders from the issue's context, such as `{#label}` and `{#limit}`.
 *
 * @example
 * ```ts
 * import type { JoiMessages } from 'ngx-joi';
 *
 * export const messages: JoiMessages = {
 *   'any.required': 'Please fill in {#label}',
 *   'number.base': (issue) => `Enter ${issue.context.label} in digits`,
 * };
 * ```
 */
export type JoiMessages = Record<string, string | ((issue: JoiIssue) => string)>;

/**
 * The built-in messages of one language, by error type. Each function also takes the app's
 * `LOCALE_ID`, to format dates and numbers.
 */
export type Catalogue = Record<string, (issue: JoiIssue, appLocale?: string) => string>;

/**
 * The maximum number of `valid()` values that a message lists. If the schema allows more, the
 * message says "one of the allowed options".
 */
const MOST_LISTED_VALUES = 6;

/**
 * Some error types share one message. Returns the type under which the message for `type` is
 * defined, such as `any.required` for `string.empty`. Returns `type` itself if it shares no other
 * type's message.
 */
export function primaryOf(type: string): string {
  return Object.keys(SHARED).find((primary) => SHARED[primary].includes(type)) ?? type;
}

/**
 * Turns one language's message templates (`phrases`) into one message function for each error type.
 *
 * An error type can have several templates. For example, the function for `date.min` uses the
 * template `date.min:now` when the limit is `'now'`. An app that overrides `date.min` replaces that
 * whole function.
 */
export function catalogue(language: string, phrases: Record<string, string>): Catalogue {
  const entries: Catalogue = {};
  for (const [primary, phrase] of Object.entries(phrases)) {
    if (primary.includes(':')) continue;
    const sharers = SHARED[primary]?.filter((type) => !phrases[type]) ?? [];
    for (const type of [primary, ...sharers]) {
      entries[type] = ({ context }, appLocale) => {
        const valids = (context['valids'] as unknown[] | undefined)?.filter(isFilledIn);
        const template = phrases[variantOf(primary, type, context, valids)] ?? phrase;
        const locale = appLocale?.startsWith(language) ? appLocale : language;
        return fill(template, { ...context, valids }, locale);
      };
    }
  }
  return entries;
}

function isFilledIn(value: unknown): boolean {
  return !!value || value === 0 || value === false;
}

/**
 * Returns the key of the most specific message template for an error, such as `date.min:now`. If no
 * template has that key, the caller falls back to the template for the plain error type.
 */
function variantOf(
  primary: string,
  type: string,
  context: Context,
  valids: unknown[] = [],
): string {
  if (context['hasOuterSpaces']) return 'string.trim';
  if (primary.startsWith('array.') && type.startsWith('object.')) return `${primary}:keys`;
  if (primary === 'string.ip') return ipVariantOf(context);
  if (primary === 'string.creditCard' && /\D/.test(String(context.value))) {
    return `${primary}:digits`;
  }
  if (context['isChoice'] && context['limit'] === 1) return `${primary}:choice`;
  if (context['dupePos'] > context['pos']) return `${primary}:later`;
  if (context['schemes']) return `${primary}:scheme`;
  if (context['example'] || context['exampleDomain']) return `${primary}:example`;
  if (context['refLabel']) return `${primary}:ref`;
  if (context['limit'] === 'now') return `${primary}:now`;
  if (context['message']) return `${primary}:reason`;

  const invalids = (context['invalids'] ?? []) as unknown[];
  const mustBeChecked = sameItems(valids, [true]) || sameItems(invalids, [false]);
  if (mustBeChecked) return 'any.only:true';

  const hasList =
    valids.length > 0 &&
    valids.length <= MOST_LISTED_VALUES &&
    valids.every((value) => typeof value === 'string' || typeof value === 'number');
  if (context['ending']) return hasList ? 'string.domain:list' : 'string.domain:ending';
  return hasList ? `${primary}:list` : primary;
}

function ipVariantOf({ cidr, value, protocol }: Context): string {
  if (!protocol) return 'string.ip';
  if (cidr === 'required') return 'string.ip:range';
  const hasForbiddenRange = cidr === 'forbidden' && String(value).includes('/');
  return hasForbiddenRange ? 'string.ip:single' : 'string.ip:version';
}
