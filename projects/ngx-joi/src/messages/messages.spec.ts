import { FormControl } from '@angular/forms';
import Joi from 'joi';
import { joiErrors } from 'ngx-joi';
import { de, es, fr } from 'ngx-joi/locales';
import { readable } from '../common/names';
import { formOf, messages } from '../testing/forms';
import { catalogue } from './catalogue';
import { en } from './en';

const text = Joi.string();
const number = Joi.number();
const date = Joi.date();
const said = (keys, value, options?) =>
  Object.values(
    messages(formOf(Joi.isSchema(keys) ? keys : Joi.object(keys), value, options)),
  ).flat();

describe('the built-in messages', () => {
  const abc = Joi.object({ phone: text, email: text.label('Email address') });
  const cases: [any, any, ...string[]][] = [
    [{ due: date.timestamp() }, { due: 'soon' }, 'Due must be a valid date'],
    [
      { site: text.domain({ tlds: false }) },
      { site: 'a b' },
      'Site must be a domain name, like example.com',
    ],
    [
      {
        code: text.custom(() => {
          throw 'That code has expired';
        }),
      },
      { code: 'x' },
      'That code has expired',
    ],
    [
      { email: text.email({ tlds: { allow: ['com', 'net'] } }) },
      { email: 'a@b.org' },
      'Email must end in .com or .net',
    ],
    [
      { email: text.email({ tlds: { allow: ['com'] } }) },
      { email: 'a.org' },
      'Email must look like name@example.com',
    ],
    [
      { to: text.email({ tlds: { deny: ['test'] }, multiple: true }) },
      { to: 'a@b.test, c@d.org' },
      'To cannot end in .test',
    ],
    [
      { site: text.domain({ tlds: { allow: new Set(['no']) } }) },
      { site: 'example.com' },
      'Site must end in .no',
    ],
    [
      { rows: Joi.array().items(Joi.object({ unitPrice: number.min(1) })) },
      { rows: [{ unitPrice: 0 }] },
      'Unit price must be at least 1',
    ],
    [
      { pw: text.pattern(/\d/).label('Password') },
      { pw: 'hunter' },
      'Password is not in the expected format',
    ],
    [
      { pw: text.label('Password'), again: Joi.valid(Joi.ref('pw')).label('Repeat password') },
      { pw: 'a', again: 'b' },
      'Repeat password must match Password',
    ],
    [
      { from: date, to: date.min(Joi.ref('from')) },
      { from: '', to: '2031-01-01' },
      'Fill in From first',
    ],
    [
      { start: date.min('2031-05-06') },
      { start: '2030-01-01' },
      'Start must be on or after May 6, 2031',
    ],
    [
      { start: date.max(new Date(2031, 4, 6)) },
      { start: '2032-01-01' },
      'Start must be on or before May 6, 2031',
    ],
    [{ start: date.greater('now') }, { start: '2001-01-01' }, 'Start must be in the future'],
    [
      { from: date, to: date.min(Joi.ref('from')) },
      { from: '2031-01-02', to: '2031-01-01' },
      'To must be on or after From',
    ],
    [
      { guests: Joi.array(), n: number.max(Joi.ref('guests.length')) },
      { guests: ['a'], n: 2 },
      'N must be at most 1',
    ],
    [
      { start: date.min(Joi.ref('$opening')) },
      { start: '2030-01-01' },
      'Start must be on or after May 6, 2031',
    ],
    [{ terms: Joi.boolean().invalid(false) }, { terms: false }, 'Terms must be checked'],
    [{ n: number.max(1500.25) }, { n: 2000 }, 'N must be at most 1,500.25'],
    [{ n: number.max(Joi.ref('$stock')) }, { n: 9 }, 'N must be at most 3'],
    [
      { a: number, n: number.max(Joi.ref('a', { adjust: (a) => a * 2 })) },
      { a: 2, n: 9 },
      'N must be at most 4',
    ],
    [{ a: number, n: number.max(Joi.x('{a + 1}')) }, { a: 2, n: 9 }, 'N must be at most 3'],
    [
      { a: number, code: text.length(Joi.ref('a')) },
      { a: 2, code: 'x' },
      'Code must be exactly 2 characters',
    ],
    [{ code: text.max(1) }, { code: 'xy' }, 'Code must be at most 1 character'],
    [
      { tags: Joi.array().items(text.min(2)).min(2) },
      { tags: ['x'] },
      'Tags must have at least 2 items',
      'Tags must be at least 2 characters',
    ],
    [{ size: Joi.valid('S', 'M', 'L', '') }, { size: 'X' }, 'Size must be S, M, or L'],
    [{ size: Joi.valid(Joi.in('$sizes')) }, { size: 'X' }, 'Size must be S or M'],
    [
      { size: Joi.valid(1, 2, 3, 4, 5, 6, 7) },
      { size: 'X' },
      'Size must be one of the allowed options',
    ],
    [{ terms: Joi.valid(true) }, { terms: false }, 'Terms must be checked'],
    [
      { old: text, next: text.invalid(Joi.ref('old')) },
      { old: 'a', next: 'a' },
      'Next must be different from Old',
    ],
    [
      abc.or('phone', 'email'),
      { phone: '' },
      'Fill in Phone or Email address',
      'Fill in Phone or Email address',
    ],
    [abc.with('phone', 'email'), { phone: '1', email: '' }, 'Email address is required with Phone'],
    [
      abc.nand('phone', 'email'),
      { phone: '1', email: '1' },
      ...Array(2).fill('Phone and Email address cannot be filled in together'),
    ],
    [
      abc.assert('.phone', Joi.ref('email'), 'equal the email'),
      { phone: '1', email: '2' },
      'Phone must equal the email',
    ],
    [{ built: number.min(1900) }, { built: 1 }, 'Built must be at least 1900'],
    [{ year: number.max(9999) }, { year: 10_000 }, 'Year must be at most 9999'],
    [{ n: number }, { n: '1,5' }, 'N must be a number, like 1234.5'],
    [{ n: number.integer() }, { n: 'x' }, 'N must be a number, like 1234'],
    [{ start: date }, { start: 'soon' }, 'Start must be a valid date, like 2031-12-31'],
    [{ start: date.iso() }, { start: '5/6/31' }, 'Start must be a valid date, like 2031-12-31'],
    ...[
      [text.uri({ scheme: ['https'] }), 'http://example.com', 'must start with https://'],
      [text.uri({ scheme: 'https' }), 'www.example.com', 'must start with https://'],
      [text.uri({ scheme: /https?/ }), 'ftp://example.com', 'must start with https:// or http://'],
      [text.uri({ scheme: ['mailto', 'git+ssh'] }), 'ann', 'must start with mailto: or git+ssh://'],
      [text.uri({ scheme: 'https' }), 'https://exa mple.com', 'must be a valid web address'],
      [text.uri(), 'www.example.com', 'must start with https://'],
      [text.uri(), 'no such page', 'must be a valid web address'],
      [text.uri({ relativeOnly: true }), 'https://a.com', 'must be a relative address, like /page'],
      [text.ip(), '1.2', 'must be a valid IP address'],
      [text.ip({ version: 'ipv4' }), '::1', 'must be a valid IPv4 address'],
      [
        text.ip({ cidr: 'required' }),
        '10.0.0.1',
        'must be an IP address with a range, like 192.0.2.0/24',
      ],
      [
        text.ip({ version: 'ipv6', cidr: 'required' }),
        '::1',
        'must be an IPv6 address with a range, like 2001:db8::/32',
      ],
      [text.ip({ cidr: 'forbidden' }), '10.0.0.0/8', 'must be an IP address without a range'],
      [text.creditCard(), '4111-1111-1111-1112', 'must contain only digits'],
      [text.email({ tlds: false }), 'ann@example.com ', 'must not start or end with a space'],
      [text.email({ tlds: false }), ' ', 'must not start or end with a space'],
      [text.email({ tlds: false }), 'ann ', 'must look like name@example.com'],
      [text.uri({ scheme: 'https' }), ' https://a.com', 'must not start or end with a space'],
      [text.pattern(/^\d+$/), '12\t', 'must not start or end with a space'],
      [Joi.valid('S', 'M'), 'S ', 'must not start or end with a space'],
      [date.iso(), '2031-01-01 ', 'must not start or end with a space'],
      [text.email({ tlds: { allow: ['de'] } }), 'ann', 'must look like name@example.de'],
      [text.domain({ tlds: { allow: ['de'] } }), 'a b', 'must be a domain name, like example.de'],
      [number.port(), 'x', 'must be a number, like 1234'],
      [number.precision(0), 'x', 'must be a number, like 1234'],
      [number.integer().min(1).max(9), 'x', 'must be a number, like 1'],
      [number.greater(0.01).less(0.02), 'x', 'must be a number, like 0.015'],
      [number.min(5001).multiple(50), 'x', 'must be a number, like 5050'],
      [number.negative(), 'x', 'must be a number, like -12.5'],
      [number.custom((_, { error }) => error('any.invalid')), 'x', 'must be a number'],
      [text.isoDate(), '5/6/31', 'must be a valid date, like 2031-12-31'],
      [date.max('2020-01-01'), 'x', 'must be a valid date, like 1990-12-31'],
      [date.greater('2040-05-06'), 'x', 'must be a valid date, like 2040-05-07'],
    ].map(([x, value, message]): [any, any, string] => [{ x }, { x: value }, `X ${message}`]),
    [
      { tags: Joi.array().items(text).unique() },
      { tags: ['a ', 'a '] },
      'Tags must not repeat an earlier entry',
    ],
    [abc.min(1), { phone: '' }, 'This form must have at least 1 field filled in'],
    [abc.max(1), { phone: '1', email: '1' }, 'This form must have at most 1 field filled in'],
    [text.required(), '', 'This field is required'],
    [text.custom((_, { error }) => error('no.text')), 'x', 'This field is not valid'],
    [text.custom((value) => value.no.such), 'x', 'This field is not valid'],
  ];
  for (const [schema, value, ...expected] of cases) {
    it(`include "${expected[0]}" for the value ${JSON.stringify(value)}`, () => {
      expect(
        said(schema, value, { context: { stock: 3, opening: '2031-05-06', sizes: ['S', 'M'] } }),
      ).toEqual(expected);
    });
  }

  it('show the time of day if a date limit has one', () => {
    expect(said({ at: date.min(new Date(2031, 4, 6, 9, 30)) }, { at: 1 })[0]).toMatch(
      /May 6, 2031.*9:30/,
    );
  });

  it('turn a key into a readable label', () => {
    expect(['unitPrice', 'unit_price', 'siteID', 'URLPath', 'line2', 'éLan'].map(readable)).toEqual(
      ['Unit price', 'Unit price', 'Site ID', 'URL path', 'Line 2', 'É lan'],
    );
  });

  const types = [
    'any',
    'alternatives',
    'array',
    'boolean',
    'date',
    'function',
    'link',
    'number',
    'object',
    'string',
    'symbol',
  ];
  const joiCodes = [
    ...new Set(types.flatMap((type) => Object.keys(Joi[type]()._definition.messages))),
  ].filter((code) => !code.startsWith('date.format.'));

  it("are tested against every type in Joi's browser build", () => {
    expect(() => Joi.binary()).toThrow();
    expect([...(Joi as any)._types].sort()).toEqual([...types].sort());
  });

  for (const [language, catalogue] of Object.entries({ en, de, es, fr })) {
    it(`have a message in ${language} for every error type, which never repeats the typed value`, () => {
      expect(joiCodes.filter((code) => !(code in catalogue))).toEqual([]);
      expect(Object.keys(catalogue)).toEqual(Object.keys(en));
      for (const type of joiCodes) {
        const message = (catalogue[type] as any)({
          type,
          context: { label: 'X', value: 'hunter', invalids: ['hunter'], limit: 2 },
        });
        expect(message).not.toMatch(/hunter|[{}]|undefined/);
      }
    });
  }

  it('mention the URI scheme, the IP version or the surrounding spaces in German, Spanish and French', () => {
    const cases = [
      [text.uri({ scheme: 'https' }), 'www.example.com', /https:\/\//],
      [text.ip({ version: 'ipv4' }), '::1', /IPv4/],
      [text.ip({ cidr: 'required' }), '10.0.0.1', /\/24/],
      [text.email({ tlds: false }), 'ann@example.com ', /Leerzeichen|espac/],
    ] as const;
    for (const [schema, value, wanted] of cases) {
      const [issue] = joiErrors(formOf(schema, value));
      for (const language of [de, es, fr] as any[])
        expect(language[issue.type](issue)).toMatch(wanted);
    }
  });

  it('prefer the text for a specific error type to the shared fallback text, whichever is listed first', () => {
    const phrases = Object.entries({ 'string.guid': 'Own', 'string.pattern.base': 'Shared' });
    for (const entries of [phrases, [...phrases].reverse()]) {
      const texts: any = catalogue('en', Object.fromEntries(entries));
      const types = ['string.guid', 'string.base64'];
      expect(types.map((type) => texts[type]({ context: {} }))).toEqual(['Own', 'Shared']);
    }
  });

  it('format a date in the language of the catalogue', () => {
    const [issue] = joiErrors(formOf(date.min('2031-05-06').label('Start'), 1));
    expect([de, es, fr].map((catalogue: any) => catalogue['date.min'](issue))).toEqual([
      'Start darf nicht vor dem 6. Mai 2031 liegen',
      'Start no puede ser anterior al 6 de mayo de 2031',
      'Start doit être au plus tôt le 6 mai 2031',
    ]);
  });
});

describe('a message that the schema sets', () => {
  const extended = Joi.extend(
    {
      type: 'money',
      base: number,
      messages: { 'money.odd': '{{#label}} is odd', 'number.min': '{{#label}} is too little' },
      validate: (value, { error }) =>
        value % 2 ? { value, errors: error('money.odd') } : undefined,
    },
    {
      type: 'string',
      base: text,
      messages: { 'string.slug': '{{#label}} is no slug' },
      validate: (value, { error }) => ({ value, errors: error('string.slug') }),
    },
  );
  const cases: [string, any, any, string][] = [
    ['message()', text.min(3).message('{#label} needs {#limit}'), 'x', 'First name needs 3'],
    ['messages()', text.min(3).messages({ 'string.min': 'Longer' }), 'x', 'Longer'],
    ['messages() with a wildcard', text.min(3).messages({ '*': 'Wrong' }), 'x', 'Wrong'],
    ['error()', text.min(3).error(new Error('Own {#limit}')), 'x', 'Own {#limit}'],
    ['helpers.message()', text.custom((_, { message }) => message({ custom: 'Odd' })), 'x', 'Odd'],
    [
      'a throw in custom()',
      text.custom(() => {
        throw new Error('Thrown');
      }),
      'x',
      'Thrown',
    ],
    [
      "assert()'s whole sentence",
      Joi.object().assert('.a', Joi.exist(), 'Give an A'),
      new FormControl({}),
      'Give an A',
    ],
    ["an extension's type", extended.money(), 1, 'First name is odd'],
    ["an extension's text for Joi's type", extended.money().min(4), 2, 'First name is too little'],
    ['an extension of a stock type', extended.string(), 'x', 'First name is no slug'],
    [
      'string.empty, for a blank',
      text.required().messages({ 'string.empty': 'Type it' }),
      '',
      'Type it',
    ],
    [
      'any.required before string.empty',
      text.required().messages({ 'string.empty': 'No', 'any.required': 'Yes' }),
      '',
      'Yes',
    ],
  ];
  for (const [kind, firstName, value, expected] of cases) {
    it(`replaces the built-in message when it is set by ${kind}`, () =>
      expect(said({ firstName }, { firstName: value })).toEqual([expected]));
  }

  it('is not escaped, as it is never written as HTML', () => {
    const team = text.label('R&D').min(3).message('{{#label}} is short');
    const prefs = { errors: { escapeHtml: true } };
    expect(said({ team }, { team: 'x' }, { prefs })).toEqual(['R&D is short']);
  });

  it('can come from messages() on a parent schema, or from prefs with errors.language', () => {
    const schema = Joi.object({ a: text.required() });
    expect(said(schema.messages({ 'any.required': 'Above' }), { a: '' })).toEqual(['Above']);
    const prefs = {
      messages: { nl: { 'any.required': '{#label} ontbreekt' } },
      errors: { language: 'nl' },
    };
    expect(said(schema, { a: '' }, { prefs })).toEqual(['A ontbreekt']);
  });
});
