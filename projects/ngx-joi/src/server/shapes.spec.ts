import { HttpErrorResponse } from '@angular/common/http';
import { FormControl } from '@angular/forms';
import { setServerErrors } from 'ngx-joi';
import { controlsFor, messages } from '../testing/forms';

const GENERAL = 'The form was not accepted. Please check it and try again';
const ORDER = { firstName: 'Ada', email: 'ada@example.org', rows: [{ qty: 1 }, { qty: 2 }] };
/**
 * Controls whose names also occur as properties of servers' error responses, such as `message` and
 * `code`.
 */
const AWKWARD = Object.fromEntries(
  'message title code id type status detail details body errors error name path field data'
    .split(' ')
    .map((name) => [name, '']),
);

function shown(body, value: unknown = ORDER) {
  const form = controlsFor(value);
  setServerErrors(form, new HttpErrorResponse({ status: 400, error: body }));
  return messages(form);
}

describe('the error response of a server framework', () => {
  const both = { firstName: ['Too short'], 'rows.1.qty': ['Too many'] };
  const withGeneral = { '': ['Shop closed'], ...both };
  const problem = { type: 'https://example.org/problems/invalid', title: 'Not valid' };
  const bodies: Record<string, [unknown, unknown]> = {
    'Django REST': [
      {
        non_field_errors: ['Shop closed'],
        first_name: ['Too short'],
        rows: [{}, { qty: ['Too many'] }],
      },
      withGeneral,
    ],
    'Django REST, on a row and a list': [
      { rows: { 1: { non_field_errors: ['Sold out'] }, non_field_errors: ['Too few'] } },
      { rows: ['Too few'], 'rows.1': ['Sold out'] },
    ],
    'Django REST, with codes': [
      { first_name: [{ message: 'Too short', code: 'min_length' }] },
      { firstName: ['Too short'] },
    ],
    Spring: [
      {
        timestamp: '2031-05-06T10:00:00.000+00:00',
        status: 400,
        error: 'Bad Request',
        message: "Validation failed for object='order'. Error count: 3",
        path: '/orders',
        errors: [
          {
            objectName: 'order',
            code: 'Open',
            codes: ['Open.order'],
            defaultMessage: 'Shop closed',
          },
          { field: 'firstName', code: 'Size', rejectedValue: 'A', defaultMessage: 'Too short' },
          {
            field: 'rows[1].qty',
            arguments: [{ defaultMessage: 'qty' }],
            defaultMessage: 'Too many',
          },
        ],
      },
      withGeneral,
    ],
    JHipster: [
      {
        ...problem,
        status: 400,
        message: 'error.validation',
        fieldErrors: [
          { objectName: 'order', field: 'firstName', message: 'Too short' },
          { objectName: 'order', field: 'rows[1].qty', message: 'Too many' },
        ],
      },
      both,
    ],
    'JHipster, without fields': [
      { ...problem, status: 400, message: 'error.closed', params: 'order' },
      { '': ['Not valid'] },
    ],
    'ASP.NET': [
      {
        ...problem,
        status: 400,
        traceId: '00-4f2a-01',
        errors: { '': ['Shop closed'], FirstName: ['Too short'], 'Rows[1].Qty': ['Too many'] },
      },
      withGeneral,
    ],
    "ASP.NET's JSON reader": [
      { ...problem, errors: { $: ['Shop closed'], '$.rows[1].qty': ['Too many'] } },
      { '': ['Shop closed'], 'rows.1.qty': ['Too many'] },
    ],
    Laravel: [
      {
        message: 'Too short (and 1 more error)',
        errors: { first_name: ['Too short'], 'rows.1.qty': ['Too many'] },
      },
      both,
    ],
    FastAPI: [
      {
        detail: [
          { type: 'value_error', loc: ['body'], msg: 'Shop closed' },
          { type: 'string_too_short', loc: ['body', 'first_name'], msg: 'Too short', input: 'A' },
          { type: 'less_than', loc: ['body', 'rows', 1, 'qty'], msg: 'Too many', ctx: { lt: 2 } },
        ],
        body: { first_name: 'A' },
      },
      withGeneral,
    ],
    'JSON:API': [
      {
        errors: [
          { id: 'e1', status: '422', title: 'Shop closed', source: { pointer: '' } },
          {
            title: 'Invalid',
            detail: 'Too short',
            source: { pointer: '/data/attributes/first-name' },
          },
          { code: 'max', detail: 'Too many', source: { pointer: '/data/attributes/rows/1/qty' } },
        ],
      },
      withGeneral,
    ],
    'JSON:API, on the resource': [
      { errors: [{ detail: 'Shop closed', source: { pointer: '/data' } }] },
      { '': ['Shop closed'] },
    ],
    'RFC 9457': [
      {
        ...problem,
        errors: [
          { pointer: '#/firstName', detail: 'Too short' },
          { pointer: '#/rows/1/qty', detail: 'Too many' },
        ],
      },
      both,
    ],
    'RFC 9457, without a status or fields': [
      { ...problem, detail: 'Shop closed', instance: '/orders/7' },
      { '': ['Shop closed'] },
    ],
    'class-validator': [
      {
        statusCode: 400,
        message: [{ property: 'firstName', value: 'A B', constraints: { minLength: 'Too short' } }],
      },
      { firstName: ['Too short'] },
    ],
    'class-validator, nested': [
      [
        {
          property: 'rows',
          constraints: { arrayMinSize: 'Too few' },
          children: [
            {
              property: '1',
              children: [
                { property: 'qty', value: 2, constraints: { max: 'Too many' }, children: [] },
              ],
            },
          ],
        },
      ],
      { rows: ['Too few'], 'rows.1.qty': ['Too many'] },
    ],
    JSend: [
      { status: 'fail', data: { firstName: ['Too short'], 'rows.1.qty': ['Too many'] } },
      both,
    ],
    'a thrown error, serialised': [
      { error: { name: 'ZodError', issues: [{ path: ['firstName'], message: 'Too short' }] } },
      { firstName: ['Too short'] },
    ],
    NestJS: [
      {
        statusCode: 400,
        error: 'Bad Request',
        message: ['property x should not exist', 'email must be an email', 'rows.1.qty must be 1'],
      },
      {
        '': ['property x should not exist'],
        email: ['email must be an email'],
        'rows.1.qty': ['rows.1.qty must be 1'],
      },
    ],
    Fastify: [
      {
        statusCode: 400,
        code: 'FST_ERR_VALIDATION',
        error: 'Bad Request',
        message: "body must have required property 'x', body/rows/1/qty must be <= 1",
      },
      {
        '': ["body must have required property 'x'"],
        'rows.1.qty': ['body/rows/1/qty must be <= 1'],
      },
    ],
    Ajv: [
      {
        errors: [
          { instancePath: '', params: { missingProperty: 'firstName' }, message: 'Too short' },
          { instancePath: '/rows/1/qty', params: { limit: 1 }, message: 'Too many' },
        ],
      },
      both,
    ],
    Rails: [
      { base: ['Shop closed'], first_name: ['Too short'], 'rows[1].qty': ['Too many'] },
      withGeneral,
    ],
  };
  for (const [name, [body, wanted]] of Object.entries(bodies)) {
    it(`reaches the right controls for ${name}, even if others have names such as message`, () => {
      expect(shown(body)).toEqual(wanted);
      expect(shown(body, { ...ORDER, ...AWKWARD })).toEqual(wanted);
      expect(shown(JSON.stringify(body))).toEqual(wanted);
    });
  }
});

describe('a list of errors', () => {
  const list = [{ field: 'email', message: 'Taken' }];
  for (const key of ['details', 'errors', 'fieldErrors', 'detail', 'message']) {
    it(`is read under the key ${key}, also inside a wrapper object`, () => {
      const bodies = [
        { [key]: list },
        { [key]: { body: list } },
        { error: { code: 'E1', message: 'Failed', [key]: list } },
        { message: 'Failed', data: { [key]: list } },
      ];
      for (const body of bodies) {
        expect(shown(body))
          .withContext(JSON.stringify(body))
          .toEqual({ email: ['Taken'] });
      }
      for (const body of bodies.slice(0, 3)) {
        expect(shown(body, { email: '', ...AWKWARD })).toEqual({ email: ['Taken'] });
      }
    });
  }

  it("takes an item's message from its error property, unless that holds a code", () => {
    const errors = [
      { field: 'email', error: 'Taken' },
      { field: 'firstName', error: 'TOO_SHORT' },
    ];
    expect(shown({ errors })).toEqual({ firstName: ['First name is not valid'], email: ['Taken'] });
  });

  it('is read under any other key if its items name controls', () => {
    expect(shown({ title: 'Failed', violations: list })).toEqual({
      '': ['Failed'],
      email: ['Taken'],
    });
    expect(shown({ issues: list })).toEqual({ email: ['Taken'] });
  });
});

describe('a response that describes the failure as a whole', () => {
  for (const key of ['message', 'detail', 'error']) {
    it(`puts its ${key} on the form, even if a control has that name`, () => {
      expect(shown({ [key]: 'Captcha expired' }, AWKWARD)).toEqual({ '': ['Captcha expired'] });
    });
  }

  it('shows no code, id or URL', () => {
    const about = {
      code: 'expired',
      id: 'abc',
      type: 'about:blank',
      status: 'error',
      requestId: 'r-1',
    };
    const more = { ...about, name: 'BadRequestError', path: '/orders', help: 'See the manual' };
    for (const value of [ORDER, AWKWARD]) {
      expect(shown({ message: 'Too late', ...more }, value)).toEqual({ '': ['Too late'] });
      expect(shown({ error: { message: 'Too late', ...more } }, value)).toEqual({
        '': ['Too late'],
      });
      expect(shown({ error: 'invalid_grant', ...about }, value)).toEqual({ '': [GENERAL] });
      expect(shown({ code: 'E42', requestId: 'abc' }, value)).toEqual({ '': [GENERAL] });
      expect(shown({ errors: [{ code: 'E42' }] }, value)).toEqual({ '': [GENERAL] });
      expect(shown({ message: 'TOO_LATE' }, value)).toEqual({ '': ['This form is not valid'] });
    }
  });

  it('shows its own message if its list of errors has only a code', () => {
    for (const errors of [['E1001'], [{ message: 'E1001' }]]) {
      expect(shown({ message: 'Too late', errors })).toEqual({ '': ['Too late'] });
    }
  });

  it('is read if its keys are capitalised', () => {
    const body = { Message: 'Too late', Status: 400, Type: 'about:blank' };
    expect(shown(body, AWKWARD)).toEqual({ '': ['Too late'] });
    expect(shown({ Title: 'Failed', Errors: { Title: ['No'] } }, AWKWARD)).toEqual({
      title: ['No'],
    });
  });

  it('keeps a field error that is a sibling of its message', () => {
    const value = { ...ORDER, name: '', type: '', code: '' };
    const fields = { email: 'Taken', name: 'error.taken', type: 'Not on offer', code: ['Wrong'] };
    const wanted = Object.fromEntries(
      Object.entries(fields).map(([k, text]) => [k, [text].flat()]),
    );
    for (const envelope of [{ title: 'Failed' }, { message: 'Failed', statusCode: 400 }]) {
      expect(shown({ ...envelope, ...fields }, value)).toEqual({ '': ['Failed'], ...wanted });
    }
    expect(shown({ rows: [{ message: 'Sold out', qty: 'No' }] })).toEqual({
      rows: ['Sold out'],
      'rows.0.qty': ['No'],
    });
  });

  it('is read if its message is under another common key', () => {
    const text = 'Shop closed';
    for (const body of [
      { status: 400, details: text },
      { success: false, msg: text },
      { errors: { detail: text } },
    ]) {
      expect(shown(body)).toEqual({ '': [text] });
    }
  });

  it('has its map of field errors read under any wrapper key', () => {
    expect(shown({ message: 'Failed', data: { email: ['Taken'] } })).toEqual({
      '': ['Failed'],
      email: ['Taken'],
    });
  });

  it('does not show submitted values that the server echoes', () => {
    const value = { ...ORDER, tags: new FormControl(['new']) };
    const body = {
      message: 'Too late',
      firstName: 'Ada',
      email: 'bo@example.org',
      tags: ['new'],
      data: { firstName: 'Bo' },
    };
    expect(shown(body, value)).toEqual({ '': ['Too late'] });
    const _original = { details: [{ note: 'By noon' }] };
    expect(shown({ _original, details: [{ message: 'Too late' }] })).toEqual({ '': ['Too late'] });
  });

  it('shows its own message if its details name no control', () => {
    expect(shown({ message: 'Declined', details: { reason: 'Card expired' } })).toEqual({
      '': ['Declined', 'Reason: Card expired'],
    });
  });

  it('does not show the message of an Error that the browser has thrown', () => {
    expect(shown(new TypeError('Failed to fetch'))).toEqual({ '': [GENERAL] });
  });
});

describe('a flat object of strings', () => {
  const value = { ...ORDER, ...AWKWARD };

  it('is read as field errors if each key names a control', () => {
    for (const body of [
      { title: 'Taken' },
      { title: 'Taken', name: 'error.taken' },
      { message: 'Too long', email: 'Taken' },
      { detail: 'Too long', error: 'Needed', code: 'NOT_KNOWN' },
      { title: 'Too short', email: 'Taken', code: ['Wrong'] },
    ]) {
      const wanted = Object.entries(body).map(([name, text]) => [name, [text].flat()]);
      expect(shown(body, value)).toEqual(Object.fromEntries(wanted));
    }
  });

  it('is not read as field errors if it has an error name, a status, a code or a URL', () => {
    for (const about of [
      { name: 'ValidationError' },
      { name: 'Error' },
      { status: 'error' },
      { code: 'E42' },
      { type: 'https://example.org/late' },
      { name: 'VALIDATION_ERROR' },
      { name: 'BadRequest', code: 400 },
      { name: 'Bad Request', status: 400 },
    ]) {
      expect(shown({ ...about, message: 'Too late' }, value)).toEqual({ '': ['Too late'] });
    }
  });
});

describe('a message that is JSON', () => {
  const issues = [
    { code: 'too_small', path: ['firstName'], message: 'Too short. "A" is not a name' },
    { code: 'too_big', path: ['rows', 1, 'qty'], message: 'Too many' },
  ];
  const message = JSON.stringify(issues, null, 2);

  it('is read, as in a serialised Zod error', () => {
    for (const body of [
      { name: 'ZodError', message },
      { name: 'ZodError', message, issues },
      { success: false, error: { name: 'ZodError', message } },
      { errors: [{ message }] },
      { error: `ZodError: ${message}` },
    ]) {
      for (const value of [ORDER, { ...ORDER, name: '', message: '' }]) {
        expect(shown(body, value)).toEqual({
          firstName: [issues[0].message],
          'rows.1.qty': ['Too many'],
        });
      }
    }
  });

  it('is read however often it has been stringified', () => {
    const wanted = { firstName: [issues[0].message], 'rows.1.qty': ['Too many'] };
    for (let text = message, times = 0; times < 3; times++) {
      text = JSON.stringify(text);
      for (const body of [text, { message: text }, { errors: [text] }]) {
        expect(shown(body)).withContext(JSON.stringify(body)).toEqual(wanted);
      }
    }
  });

  it('is not shown, even if it is broken or lists no errors', () => {
    expect(shown({ message: message.slice(0, 50) })).toEqual({ '': [GENERAL] });
    expect(shown({ message: '['.repeat(500) })).toEqual({ '': [GENERAL] });
    expect(shown({ email: '{"min":3}', firstName: '["Too short"]' })).toEqual({
      email: ['Email is not valid'],
      firstName: ['Too short'],
    });
    for (const text of ['[mail] is down', 'Do not type {"a" here']) {
      expect(shown({ email: text })).toEqual({ email: [text] });
    }
  });
});

describe('a map of errors', () => {
  const all = (errors) => Object.fromEntries(Object.keys(AWKWARD).map((name) => [name, errors]));

  it('reaches controls of any name: bare, under errors, and in rows', () => {
    expect(shown(all(['Needed']), AWKWARD)).toEqual(all(['Needed']));
    expect(shown({ errors: all('Needed') }, AWKWARD)).toEqual(all(['Needed']));
    for (const name of Object.keys(AWKWARD)) {
      expect(shown({ [name]: ['Needed'] }, AWKWARD)).toEqual({ [name]: ['Needed'] });
      for (const errors of ['Needed', ['Needed']]) {
        expect(shown({ rows: [{}, { [name]: errors }] }, { rows: [AWKWARD, AWKWARD] })).toEqual({
          [`rows.1.${name}`]: ['Needed'],
        });
      }
    }
  });

  it('reaches a FormArray named details, which is also a usual key for a list of errors', () => {
    const value = { email: '', details: [{ qty: 1 }, { qty: 2 }] };
    const onQty = { 'details.1.qty': ['No'] };
    expect(shown({ details: [{}, { qty: ['No'] }] }, value)).toEqual(onQty);
    expect(shown({ details: [{ path: ['details', 1, 'qty'], message: 'No' }] }, value)).toEqual(
      onQty,
    );
    expect(shown({ details: { email: ['No'] } }, value)).toEqual({ email: ['No'] });
  });

  it('is matched by index if the form is a FormArray', () => {
    expect(shown([{}, { qty: ['No'] }], ORDER.rows)).toEqual({ '1.qty': ['No'] });
  });

  it('gives the general message if it is nested 5,000 levels deep', () => {
    for (const [open, close] of [
      ['{"a":', '}'],
      ['[', ']'],
      ['{"error":', '}'],
      ['{"errors":', '}'],
      ['{"body":', '}'],
      ['{"":', '}'],
      ['[{"property":"","children":', '}]'],
    ]) {
      expect(shown(`${open.repeat(5000)}"No"${close.repeat(5000)}`)).toEqual({ '': [GENERAL] });
    }
  });
});

describe('the path of a server error', () => {
  const at = (path, value) => Object.keys(shown([{ path, message: 'No' }], value));

  it('matches the exact control name, and no control if two names are equally close', () => {
    const value = { userName: '', username: '' };
    expect([at('username', value), at('user_name', value)]).toEqual([['username'], ['']]);
  });

  it('keeps a prefix such as body if a control has that name', () => {
    const value = { title: '', body: { title: '' } };
    expect(at('body.title', value)).toEqual(['body.title']);
    expect(at('body.title', { title: '', body: '' })).toEqual(['title']);
    expect(shown({ detail: [{ loc: ['body', 'title'], msg: 'No' }] }, value)).toEqual({
      title: ['No'],
    });
    expect(shown({ detail: [{ loc: ['body', 'body'], msg: 'No' }] }, value)).toEqual({
      body: ['No'],
    });
  });

  it('puts the error on the form if the path is extremely long', () => {
    expect(at(`${'data.'.repeat(20_000)}name`, { name: '' })).toEqual(['']);
    expect(at(Array(200_000).fill('body'), { name: '' })).toEqual(['']);
    const members = Object.fromEntries(Array.from({ length: 5000 }, (_, i) => [i, 'Not now']));
    for (const name of ['a.'.repeat(50_000), 'a'.repeat(100_000)]) {
      expect(shown({ [name]: members })[''].length).toBeGreaterThan(0);
    }
  });

  it('is unescaped if it is a JSON Pointer', () => {
    expect(at('/km~1h/a.b', { 'km/h': { 'a.b': '' } })).toEqual(['km/h.a.b']);
  });

  it("is read from the quotes in Joi's message, unless the error has a path of its own", () => {
    const message = '"rows[1].qty" must be 1';
    for (const body of [message, [message], { message }, { error: message }, [{ message }]]) {
      expect(shown(body)).toEqual({ 'rows.1.qty': [message] });
    }
    const value = { ...ORDER, qty: 1 };
    expect(shown({ qty: message }, value)).toEqual({ 'rows.1.qty': [message] });
    expect(shown({ 'rows.0.qty': '"qty" is odd' }, value)).toEqual({
      'rows.0.qty': ['"qty" is odd'],
    });
    expect(shown({ message: '"Blue pen" is gone' })).toEqual({ '': ['"Blue pen" is gone'] });
  });

  it("is read from each of Joi's messages, whichever separator joins them", () => {
    const [first, second] = ['"email" is required', '"rows[1].qty" must be one of [1, 2]'];
    for (const separator of ['. ', ', ', ',', '; ', '\n']) {
      expect(shown({ error: first + separator + second })).toEqual({
        email: [first],
        'rows.1.qty': [second],
      });
    }
    const message = 'Choose "a", "b" or "c"';
    expect(shown({ message })).toEqual({ '': [message] });
  });

  it('is not guessed from the first word of a sentence', () => {
    for (const message of ['Email or password is invalid', 'email must be confirmed first']) {
      expect(shown({ message })).toEqual({ '': [message] });
    }
  });
});

describe('a server error for a name that no control has', () => {
  const cases = [
    ['email or password', 'is invalid', 'Email or password is invalid'],
    ['rows.1.unit_price', 'This field is required.', 'Unit price: This field is required.'],
    ['unit_price', 'The unit price is too low', 'The unit price is too low'],
    ['unitPrice', '"unitPrice" is required', '"unitPrice" is required'],
    ['age', 'Wrong page', 'Age: Wrong page'],
    ['age', 'error.too_young', 'Age is not valid'],
    ['zip', 'string.min', 'Zip is not valid'],
  ];
  for (const [name, text, wanted] of cases) {
    it(`is shown as a form-level error with the text: ${wanted}`, () => {
      expect(shown({ errors: { [name]: [text] } })).toEqual({ '': [wanted] });
    });
  }
});
