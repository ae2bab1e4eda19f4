import { setServerErrors } from 'ngx-joi';
import { controlsFor, errorKeys, messages, record } from '../testing/forms';

const ORDER = { name: '', rows: [{ qty: 1 }, { qty: 2 }] };

describe('setServerErrors', () => {
  const cases: Record<string, [body: unknown, shown: object, form?: object]> = {
    'with a list of lists for the rows of a list': [[[], ['No']], { 1: ['No'] }, ['a', 'b']],
    'with keys, and messages that name none of them': [
      { message: 'Too short. Too many', validation: { keys: ['name', 'rows.1.qty'] } },
      { name: ['Too short'], 'rows.1.qty': ['Too many'] },
    ],
    'with escaped keys': [
      { message: 'No', validation: { keys: ['a&#x2f;b'] } },
      { 'a/b': ['No'] },
      { 'a/b': '' },
    ],
    'with keys that share one sentence': [
      { message: 'Not now', validation: { keys: ['name', 'rows.1.qty'] } },
      { name: ['Not now'], 'rows.1.qty': ['Not now'] },
    ],
    'with keys, and sentences that name their fields': [
      { message: 'Name is taken. Try again. Enter a city', validation: { keys: ['name', 'city'] } },
      { name: ['Name is taken. Try again'], city: ['Enter a city'] },
      { name: '', city: '' },
    ],
    'with keys of two text fields, and a sentence for each': [
      { message: 'Too short. Already taken', validation: { keys: ['name', 'city'] } },
      { name: ['Too short'], city: ['Already taken'] },
      { name: '', city: '' },
    ],
    'with two rows that share two sentences in any language': [
      { message: 'Te kort. Minstens 3 letters', validation: { keys: ['0', '1'] } },
      { 0: ['Te kort. Minstens 3 letters'], 1: ['Te kort. Minstens 3 letters'] },
      ['', ''],
    ],
    'with as many sentences as keys, but fewer messages': [
      { message: 'Too short. Use 3. Too few', validation: { keys: ['0.code', '0.qty', '1.code'] } },
      { '0.code': ['Too short. Use 3'], '0.qty': ['Too few'], '1.code': ['Too short. Use 3'] },
      [
        { code: '', qty: 0 },
        { code: '', qty: 1 },
      ],
    ],
    'with keys, and messages that end in a full stop': [
      { message: 'Too short. Use 3.. Unknown.', validation: { keys: ['name', 'city'] } },
      { name: ['Too short. Use 3.'], city: ['Unknown.'] },
      { name: '', city: '' },
    ],
    "with keys, one message of Joi's and one of the app's": [
      { message: '"name" is required. Unknown', validation: { keys: ['name', 'city'] } },
      { name: ['"name" is required'], city: ['Unknown'] },
      { name: '', city: '' },
    ],
    'with three rows and two messages, of which only the first has a known row': [
      { message: '"Qty" is low. "Qty" is high', validation: { keys: ['0.qty', '1.qty', '2.qty'] } },
      {
        '': ['"Qty" is low', '"Qty" is high'],
        '0.qty': ['"Qty" is low'],
        '1.qty': ['Qty is not valid'],
        '2.qty': ['Qty is not valid'],
      },
      [{ qty: 0 }, { qty: 0 }, { qty: 99 }],
    ],
    "with hapi's source and no keys": [
      { message: 'Closed', validation: { source: 'payload' } },
      { '': ['Closed'] },
    ],
    "with celebrate's source and no keys": [
      { message: 'Failed', validation: { body: { source: 'body', message: 'Closed' } } },
      { '': ['Closed'] },
    ],
    'with an error for a control named source': [
      { message: 'Failed', validation: { source: 'Unknown' } },
      { source: ['Unknown'] },
      { source: '' },
    ],
    'with a sentence that ends in JSON': [
      { message: 'No match for {"code":"A7"}' },
      { '': ['No match for {"code":"A7"}'] },
    ],
    "with a sentence that ends in a control's value as JSON": [
      { message: 'Already stored: {"name":"Ann Lee"}' },
      { '': ['Already stored: {"name":"Ann Lee"}'] },
    ],
    "with a field's message that ends in JSON": [
      { errors: { name: ['No match for [{"title":"Dune"}]'] } },
      { name: ['No match for [{"title":"Dune"}]'] },
    ],
    'with a serialised list of errors after a prefix': [
      { message: 'Abgelehnt [{"path":["name"],"message":"No"}]' },
      { name: ['No'] },
    ],
    'with a serialised map of errors after a prefix': [
      { message: 'Validation failed: {"name":"No"}' },
      { name: ['No'] },
    ],
    'with a map under validation': [
      { message: 'Failed', validation: { name: ['No'] } },
      { name: ['No'] },
    ],
    'with a numeric status as its only sign of an envelope': [
      { status: 422, requestedBy: 'Ada Lovelace', name: ['No'] },
      { name: ['No'] },
    ],
    'with a list under details, which takes the place of its text': [
      { message: 'Validation failed', details: ['Shop closed'] },
      { '': ['Shop closed'] },
    ],
    'with a capitalised key that is the very name of a control': [
      { Message: ['No'] },
      { Message: ['No'] },
      { Message: '' },
    ],
    "with a path that is the key alone, and another field's name in its text": [
      { errors: [{ path: 'name', message: '"rows[1].qty" needs a name' }] },
      { name: ['"rows[1].qty" needs a name'] },
    ],
  };
  for (const [kind, [body, shown, value = ORDER]] of Object.entries(cases)) {
    it(`reads a body ${kind}`, () => {
      const form = controlsFor(value);
      setServerErrors(form, body);
      expect(messages(form)).toEqual(shown);
    });
  }

  it("uses the error key server if the server's type is joi, which is reserved", () => {
    const form = controlsFor(ORDER);
    setServerErrors(form, [{ path: 'name', message: 'No', type: 'joi' }]);
    expect(errorKeys(form)).toEqual({ name: ['server'] });
  });

  it("clears a control's error when its value is set with onlySelf", () => {
    const form = controlsFor(ORDER);
    setServerErrors(form, { name: ['No'], 'rows.0.qty': ['No'] });
    form.controls.name.setValue('Ada', { onlySelf: true });
    expect(errorKeys(form)).toEqual({ 'rows.0.qty': ['server'] });
  });

  it("clears a group's error when its last enabled control is disabled", () => {
    const form = controlsFor(ORDER);
    setServerErrors(form, { 'rows.0': ['No'] });
    form.get('rows.0.qty').disable();
    expect([form.status, errorKeys(form)]).toEqual(['VALID', {}]);
  });

  it('removes its validators when the last server error is cleared', () => {
    const form = controlsFor(ORDER);
    setServerErrors(form, { name: ['No'] });
    form.controls.name.setValue('Ada');
    expect([form.validator, form.controls.name.validator]).toEqual([null, null]);
  });

  it('emits statusChanges on a control whose error is cleared by form.reset()', () => {
    const form = controlsFor(ORDER);
    setServerErrors(form, { name: ['No'] });
    const heard = record(form.controls.name.statusChanges);
    form.reset(ORDER);
    expect([form.status, heard.at(-1)]).toEqual(['VALID', 'VALID']);
  });
});
