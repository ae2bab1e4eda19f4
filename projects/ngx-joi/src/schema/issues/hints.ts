// Joi's error context often lacks what a helpful message needs, such as an example value or the
// allowed URL schemes. This file adds that data to the context. `variantOf` in `catalogue.ts` then
// uses the data to choose a more specific message.
import type { Context, EmailOptions, UriOptions } from 'joi';
import { isObject } from '../../common/collections';
import type { Report, Schema } from '../joi-internals';
import { isVisit, type Target } from '../visit';
import { dateExample, numberExample } from './examples';

export function hintsFor(report: Report, target: Target): Context {
  const { code } = report;
  const { field, rest, schema } = target;
  if (code === 'array.min') return { isChoice: field.kind === 'value' && !rest.length };
  if (!schema) return {};

  const hints = hintsForRule(report, schema);
  return passesWhenTrimmed(report, target, schema) ? { ...hints, hasOuterSpaces: true } : hints;
}

function hintsForRule(report: Report, schema: Schema): Context {
  switch (report.code) {
    case 'number.base':
      return { example: numberExample(report, schema) };
    case 'date.base':
    case 'date.format':
    case 'string.isoDate':
      return { example: dateExample(report, schema) };
    case 'string.email':
      return addressHints('email', report.local, schema);
    case 'string.domain':
      return addressHints('domain', report.local, schema);
    case 'string.ip':
    case 'string.ipVersion':
      return ipHints(report.local);
    case 'string.uri':
    case 'string.uriCustomScheme':
      return schemeHints(report, schema);
    default:
      return {};
  }
}

/** Whether spaces at the start or end are all that is wrong, as in `'ann@example.com '`. */
function passesWhenTrimmed(
  { value, state, prefs }: Report,
  target: Target,
  schema: Schema,
): boolean {
  if (typeof value !== 'string' || value === value.trim()) return false;
  // If the untrimmed text passes the field's own rules, spaces are not the problem. The error must
  // come from elsewhere, such as the array's `unique()`.
  if (schema.$_match(value, state, prefs)) return false;
  if (!value.trim()) return isVisit(target) && !target.required;
  return schema.$_match(value.trim(), state, prefs);
}

/**
 * Returns extra data for the message about an invalid email address or domain. The data allows
 * these more helpful messages:
 *
 * - "Email must end in .org", if only the top-level domain is wrong (`ending` and `valids`).
 * - "Email must look like name@example.org", if the schema would refuse our usual example,
 *   name@example.com (`exampleDomain`).
 */
function addressHints(
  rule: 'email' | 'domain',
  { value, invalids = [value] }: Context,
  schema: Schema,
): Context {
  const [address] = invalids as string[];
  const options = schema.$_getRule(rule)?.args?.['options'] as EmailOptions | undefined;
  if (options?.tlds === false) return {};
  const { allow } = (options?.tlds ?? {}) as { allow?: Iterable<string> | boolean };
  const endings = isObject(allow) ? Array.from(allow as Iterable<string>, (tld) => `.${tld}`) : [];

  const withAnyEnding = schema.$_root.string()[rule]({ ...options, tlds: false });
  if (!withAnyEnding.validate(address).error) {
    return { ending: address.slice(address.lastIndexOf('.')), valids: endings };
  }
  const refusesCom = endings.length > 0 && !endings.includes('.com');
  return refusesCom ? { exampleDomain: `example${endings[0]}` } : {};
}

function ipHints({ version, cidr }: Context): Context {
  const versions = (version ?? []) as string[];
  const isV4 = versions.includes('ipv4');
  const isV6 = versions.includes('ipv6');
  let protocol = 'IP';
  if (isV4 !== isV6) protocol = isV4 ? 'IPv4' : 'IPv6';
  if (cidr !== 'required') return { protocol };
  return { protocol, example: protocol === 'IPv6' ? '2001:db8::/32' : '192.0.2.0/24' };
}

/**
 * URL schemes to test when `uri({ scheme })` is given a regular expression. A regular expression
 * would mean nothing to the user, so the error message lists the schemes from here that match it.
 */
const COMMON_SCHEMES = [
  'https',
  'http',
  'ftps',
  'ftp',
  'sftp',
  'ssh',
  'wss',
  'ws',
  'mailto',
  'tel',
];
const SCHEMES_WITHOUT_SLASHES = ['data', 'geo', 'mailto', 'sms', 'tel', 'urn'];

/**
 * If a URL does not start with an allowed scheme, returns the allowed `schemes` for the error
 * message to suggest, such as `['https://']`.
 */
function schemeHints({ value, state, prefs }: Report, schema: Schema): Context {
  const options = schema.$_getRule('uri')?.args['options'] as UriOptions | undefined;
  const typed = String(value).trim();
  if (!options?.scheme) {
    const lacksOnlyScheme =
      !typed.includes(':/') && schema.$_match(`https://${typed}`, state, prefs);
    return lacksOnlyScheme ? { schemes: ['https://'] } : {};
  }

  const names = [options.scheme].flat().flatMap((scheme) => {
    if (typeof scheme === 'string') return scheme;
    const whole = new RegExp(`^(?:${scheme.source})$`);
    return COMMON_SCHEMES.filter((name) => whole.test(name));
  });
  const schemes = names.map(
    (name) => name + (SCHEMES_WITHOUT_SLASHES.includes(name) ? ':' : '://'),
  );
  const hasAllowedScheme = schemes.some((scheme) => typed.startsWith(scheme));
  return schemes.length && !hasAllowedScheme ? { schemes } : {};
}
