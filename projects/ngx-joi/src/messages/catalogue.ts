import type { Context } from 'joi';
import { sameItems } from '../common/collections';
import type { JoiIssue } from '../common/issue';
import { fill } from './format';

/** Texts by error type. A string may use `{#label}`, `{#limit}` and the rest of the issue's context. */
export type JoiMessages = Record<string, string | ((issue: JoiIssue) => string)>;

export type Catalogue = Record<string, (issue: JoiIssue, appLocale?: string) => string>;

/** The types that share the text of another unless they have their own. Some are Angular's or Material's. */
const SHARED: Record<string, string> = {
  'any.required': 'string.empty array.sparse required',
  'any.invalid':
    'alternatives.all alternatives.any alternatives.match alternatives.one alternatives.types ' +
    'any.custom any.default any.failover array.base array.excludes array.includes ' +
    'array.sort.mismatching array.sort.unsupported boolean.base function.arity function.class ' +
    'function.maxArity function.minArity object.base object.instance object.pattern.match ' +
    'object.refType object.regex object.rename.multiple object.rename.override ' +
    'object.rename.proto object.schema string.base symbol.base symbol.map',
  'any.unknown': 'object.unknown',
  'array.hasUnknown': 'array.includesRequiredBoth array.includesRequiredUnknowns',
  'array.length': 'object.length',
  'array.max': 'array.orderedLength object.max',
  'array.min': 'object.min',
  'date.base': 'date.format string.isoDate matDatepickerParse',
  'date.max': 'matDatepickerMax matStartDateInvalid',
  'date.min': 'matDatepickerMin matEndDateInvalid',
  external: 'joi.exception',
  'link.depth': 'link.maxRecursion',
  'number.max': 'max',
  'number.min': 'min',
  'number.unsafe': 'number.infinity',
  'object.xor': 'object.nand object.oxor',
  'string.domain': 'string.hostname',
  'string.email': 'email',
  'string.ip': 'string.ipVersion',
  'string.max': 'maxlength',
  'string.min': 'minlength',
  'string.pattern.base':
    'string.base64 string.dataUri string.guid string.hexAlign string.isoDuration ' +
    'string.normalize string.pattern.invert.base string.pattern.invert.name ' +
    'string.pattern.name pattern',
  'string.uri': 'string.uriCustomScheme string.uriRelativeOnly',
};

/** The type whose text a type shares, or else the type itself. */
export function primaryOf(type: string): string {
  return Object.keys(SHARED).find((primary) => SHARED[primary].split(' ').includes(type)) ?? type;
}

/**
 * Makes a language's catalogue from its phrases. A phrase whose key has `:variant` after the type is
 * used in that case, so that an app which overrides the type overrides all its variants too.
 */
export function catalogue(language: string, phrases: Record<string, string>): Catalogue {
  const texts: Catalogue = {};
  for (const [primary, phrase] of Object.entries(phrases)) {
    if (primary.includes(':')) continue;
    const sharers = SHARED[primary]?.split(' ').filter((type) => !phrases[type]) ?? [];
    for (const type of [primary, ...sharers]) {
      texts[type] = ({ context }, appLocale) => {
        const valids = (context['valids'] as unknown[] | undefined)?.filter(
          (each) => each || each === 0 || each === false,
        );
        const template = phrases[variantOf(primary, type, context, valids)] ?? phrase;
        const locale = appLocale?.startsWith(language) ? appLocale : language;
        return fill(template, { ...context, valids }, locale);
      };
    }
  }
  return texts;
}

/** The key of the phrase that suits an issue best. A language may have none under it. */
function variantOf(
  primary: string,
  type: string,
  context: Context,
  valids: unknown[] = [],
): string {
  const {
    refLabel,
    limit,
    message,
    example,
    isChoice,
    invalids = [],
  } = context as Record<string, unknown>;
  if (primary.startsWith('array.') && type.startsWith('object.')) return `${primary}:keys`;
  if (isChoice && limit === 1) return `${primary}:choice`;
  if (context['dupePos'] > context['pos']) return `${primary}:later`;
  if (example) return `${primary}:example`;
  if (refLabel) return `${primary}:ref`;
  if (limit === 'now') return `${primary}:now`;
  if (message) return `${primary}:reason`;
  if (sameItems(valids, [true]) || sameItems(invalids as unknown[], [false])) {
    return 'any.only:true';
  }
  const isListable = (each: unknown): boolean =>
    typeof each === 'string' || typeof each === 'number';
  const hasList = valids.length && valids.length <= 6 && valids.every(isListable);
  if (context['ending']) return hasList ? 'string.domain:list' : 'string.domain:ending';
  return hasList ? `${primary}:list` : primary;
}
