import { Injector, signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { FormControl, FormGroup } from '@angular/forms';
import Joi from 'joi';
import { joiErrors, joiRequired, joiValidator, joiValue, joiWarnings } from 'ngx-joi';
import {
  controlsFor,
  deferredRule,
  errorKeys,
  formOf,
  messages,
  nextTask,
  record,
} from '../testing/forms';

const text = Joi.string().trim().min(3);

describe('an external() rule', () => {
  let rule;
  beforeEach(() => (rule = deferredRule()));
  const userForm = (value, options?) =>
    formOf(
      Joi.object({ user: text.external(rule), other: text }),
      { user: '', other: '', ...value },
      options,
    );
  const answer = (index, reply?) => {
    const call = rule.calls[index];
    call.resolve(reply?.(call.helpers));
    return nextTask();
  };
  const taken = (helpers) => helpers.message('{#label} is taken');

  it('no longer keeps a control pending once its validators are cleared and its value changes', () => {
    const form = formOf(
      Joi.object({ other: text, user: text.external(rule) }),
      { other: '', user: 'ann' },
      { prefs: { abortEarly: true } },
    );
    record(form.get('user').valueChanges);
    form.get('user').clearValidators();
    form.get('user').setValue('x');
    form.get('other').setValue('x');
    expect(form.get('user').status).toBe('VALID');
  });

  it('runs when its field is filled in and passes the sync rules, even if other fields are invalid', () => {
    const form = userForm({ other: 'x' });
    form.get('user').setValue('x');
    expect(rule.values()).toEqual([]);
    form.get('user').setValue(' ann ');
    expect([rule.values(), form.get('user').status, form.status]).toEqual([
      ['ann'],
      'PENDING',
      'INVALID',
    ]);
  });

  it('does not run for a disabled field, or with externals: false', () => {
    userForm({ user: new FormControl({ value: 'ann', disabled: true }) });
    userForm({ user: 'ann' }, { prefs: { externals: false } });
    expect(rule.calls).toEqual([]);
  });

  for (const [reply, status] of [
    [undefined, 'VALID'],
    [taken, 'INVALID'],
  ] as const) {
    for (const emitEvent of [true, false]) {
      it(`makes the control and the form pending, and then makes them emit ${status} once, with emitEvent: ${emitEvent}`, async () => {
        const form = userForm({});
        form.get('user').setValue('ann', { emitEvent });
        form.get('user').updateValueAndValidity({ emitEvent });
        expect([form.get('user').status, form.status]).toEqual(['PENDING', 'PENDING']);
        const heard = [form.get('user').statusChanges, form.statusChanges, form.valueChanges].map(
          record,
        );
        await answer(0, reply);
        expect(heard).toEqual([[status], [status], []]);
      });
    }
  }

  it('runs on a standalone FormControl, starting with its initial value', async () => {
    const control = new FormControl('ann', joiValidator(text.external(rule)));
    expect(control.pending).toBeTrue();
    await answer(0, taken);
    expect(Object.keys(control.errors!)).toEqual(['external']);
    control.setValue('bob');
    expect([control.status, control.errors]).toEqual(['PENDING', null]);
    await answer(1);
    expect(control.valid).toBeTrue();
  });

  it("is not called again while its field's converted value stays the same", async () => {
    const form = userForm({ user: 'ann' });
    form.get('other').setValue('abc');
    await answer(0, taken);
    form.get('user').setValue('ann ');
    form.disable();
    form.enable();
    expect([rule.values(), messages(form)]).toEqual([['ann'], { user: ['User is taken'] }]);
  });

  it('is called only once, even if a schema function recreates it at each validation', async () => {
    const form = formOf(
      () => Joi.object({ user: text.external((value) => rule(value)), other: text }),
      { user: 'ann', other: '' },
    );
    form.get('other').setValue('abc');
    await answer(0);
    expect([rule.values(), form.status]).toEqual([['ann'], 'VALID']);
  });

  it('is called again when a context value that it has read changes', () => {
    let context = { team: 1 };
    const asked: unknown[] = [];
    const schema = Joi.object({
      a: text.external((_, { prefs }) => void asked.push(prefs.context!.team)),
      b: text.external(rule),
    });
    const form = formOf(schema, { a: 'ann', b: 'bob' }, { context: () => context });
    context = { team: 2 };
    form.updateValueAndValidity();
    expect([asked, rule.values()]).toEqual([[1, 2], ['bob']]);
  });

  it('is called again when another field that it has read changes, but not for other edits', async () => {
    const asked: unknown[] = [];
    const zip = text.external(async (value, { state, error }) => {
      asked.push(state.ancestors[1].country);
      return asked.at(-1) === 'USA' ? value : error('any.invalid');
    });
    const form = formOf(Joi.object({ address: Joi.object({ zip }), country: text, other: text }), {
      address: { zip: '123' },
      country: ' USA ',
      other: '',
    });
    form.get('other').setValue('abc');
    await nextTask();
    expect([asked, errorKeys(form)]).toEqual([['USA'], {}]);
    form.get('country').setValue('Peru');
    await nextTask();
    expect([asked, errorKeys(form)]).toEqual([['USA', 'Peru'], { 'address.zip': ['any.invalid'] }]);
  });

  it('has its result ignored if the value has changed since the call', async () => {
    const form = userForm({ user: 'ann' });
    form.get('user').setValue('bob');
    await answer(0, taken);
    expect(form.status).toBe('PENDING');
    await answer(1);
    expect(form.status).toBe('VALID');
  });

  it('no longer keeps the form pending once its field is cleared or fails a sync rule', async () => {
    const form = userForm({ user: 'ann' });
    form.get('user').setValue('');
    expect(form.status).toBe('VALID');
    form.get('user').setValue('bob');
    form.get('user').setValue('x');
    await answer(1);
    expect(errorKeys(form)).toEqual({ user: ['string.min'] });
  });

  it('puts its error on a row that has moved, and not on a row that was removed', async () => {
    const rows = formOf(Joi.array().items(text.external(rule)), ['ann', 'bob']);
    const [removed] = rows.controls;
    rows.removeAt(0);
    await answer(0, taken);
    await answer(1, taken);
    expect([removed.status, rule.values(), joiErrors(rows.at(0))[0].path]).toEqual([
      'VALID',
      ['ann', 'bob'],
      [0],
    ]);
    rows.insert(0, controlsFor('x'));
    expect(joiErrors(rows.at(1))[0].path).toEqual([1]);
  });

  it("runs on a group only after all the group's fields have passed, including their external() rules", async () => {
    const g = Joi.object({ user: text.external(rule), other: text }).external(rule);
    const form = formOf(Joi.object({ g }), { g: { user: 'ann', other: 'x' } });
    form.get('g.other').setValue('abc');
    const statuses = record(form.statusChanges);
    await answer(0, () => 'ANN');
    expect(rule.values()).toEqual(['ann', { user: 'ANN', other: 'abc' }]);
    await answer(1, (helpers) => helpers.error('any.invalid'));
    expect(errorKeys(form)).toEqual({ g: ['any.invalid'] });
    expect(statuses).not.toContain('VALID');
  });

  it("runs for each item of a FormControl's array, and passes its result to the next chained rule", async () => {
    const form = formOf(
      Joi.object({ tags: Joi.array().items(text.external(rule).external(rule)) }),
      { tags: new FormControl(['ann', 'bob']) },
    );
    await answer(0, () => 'ANN');
    await answer(1, (helpers) => Object.assign(helpers.errorsArray(), [taken(helpers)]));
    await answer(2);
    expect(rule.values()).toEqual(['ann', 'bob', 'ANN']);
    expect(joiErrors(form.get('tags')).map(({ path }) => path)).toEqual([['tags', 1]]);
  });

  const throws: [string, unknown, string][] = [
    ['an Error', new Error('Name is reserved'), 'Name is reserved'],
    [
      'a TypeError',
      new TypeError('Failed to fetch'),
      'User could not be checked. Please try again',
    ],
    [
      'an HTTP error',
      { status: 500, message: 'Http failure' },
      'User could not be checked. Please try again',
    ],
    ['undefined', undefined, 'User could not be checked. Please try again'],
  ];
  for (const [kind, thrown, message] of throws) {
    it(`gives its control an error if it throws ${kind}`, async () => {
      const form = userForm({ user: 'ann' });
      rule.calls[0].reject(thrown);
      await nextTask();
      expect([form.status, messages(form), form.value.user]).toEqual([
        'INVALID',
        { user: [message] },
        'ann',
      ]);
    });
  }

  it("gets the schema's message for helpers.error(), and adds to joiWarnings with helpers.warn()", async () => {
    const form = formOf(text.external(rule).messages({ 'name.taken': 'Try {#other}' }), 'ann');
    await answer(
      0,
      (helpers) => (helpers.warn('any.invalid'), helpers.error('name.taken', { other: 'ann2' })),
    );
    expect([form.errors['name.taken'].message, joiWarnings(form).length]).toEqual(['Try ann2', 1]);
  });

  it('keeps its control pending after clearAsyncValidators()', async () => {
    const form = userForm({ user: 'ann' });
    form.get('user').clearAsyncValidators();
    form.get('user').updateValueAndValidity();
    expect([form.get('user').status, form.status]).toEqual(['PENDING', 'PENDING']);
    await answer(0);
    expect(form.status).toBe('VALID');
  });

  it('is called only after its field has been unchanged for the debounce time', () => {
    jasmine.clock().withMock(() => {
      const form = userForm({ user: 'ann' }, { debounce: 300 });
      jasmine.clock().tick(200);
      form.get('user').setValue('anna');
      jasmine.clock().tick(200);
      form.get('other').setValue('abc');
      expect([rule.values(), form.status]).toEqual([[], 'PENDING']);
      jasmine.clock().tick(100);
      expect(rule.values()).toEqual(['anna']);
    });
  });

  it("leaves the control pending until the control's Angular async validator has finished too", async () => {
    const own = deferredRule();
    const form = userForm({ user: new FormControl('ann', null, own as any) });
    await answer(0);
    expect(form.status).toBe('PENDING');
    own.calls.at(-1).resolve({ own: true });
    await nextTask();
    expect(errorKeys(form)).toEqual({ user: ['own'] });
  });

  it('stays pending after setErrors(null), and keeps the errors from setErrors when it passes', async () => {
    const user = userForm({ user: 'ann' }).get('user');
    user.setErrors({ app: true });
    user.updateValueAndValidity();
    user.setErrors(null);
    expect(user.status).toBe('PENDING');
    user.setErrors({ app: true });
    await answer(0);
    expect(user.errors).toEqual({ app: true });
  });

  it('has its return value included in joiValue', async () => {
    const form = formOf(Joi.object({ rows: Joi.array().items(text.external(rule)) }), {
      rows: ['ann'],
    });
    expect(joiValue(form)).toBeUndefined();
    await answer(0, () => 'ANN');
    expect(joiValue(form)).toEqual({ rows: ['ANN'] });
  });
});

describe('warnings', () => {
  it('appear in joiWarnings, but not in errors, and leave the form valid', () => {
    const schema = Joi.object({
      a: Joi.string().min(8).warn(),
      b: Joi.any().warning('old').messages({ old: 'B is going away' }),
    });
    const form = formOf(schema, { a: 'x', b: 1 });
    expect([form.status, errorKeys(form), joiErrors(form, { deep: true })]).toEqual([
      'VALID',
      {},
      [],
    ]);
    expect(joiWarnings(form, { deep: true }).map(({ message }) => message)).toEqual([
      'A must be at least 8 characters',
      'B is going away',
    ]);
    form.get('a').setValue('long enough');
    expect(joiWarnings(form.get('a'))).toEqual([]);
  });

  it('are kept in a row that also has errors, and dropped from an alternatives() branch that failed', () => {
    const weak = Joi.string().min(8).warn();
    const rows = formOf(Joi.array().items(Joi.object({ weak, n: Joi.number() })), [
      { weak: 'x', n: 'x' },
    ]);
    expect(joiWarnings(rows.get('0.weak')).length).toBe(1);
    expect(
      joiWarnings(formOf(Joi.alternatives(weak.email({ tlds: false }), Joi.string()), 'x')),
    ).toEqual([]);
  });
});

describe('signals that a schema or context function reads', () => {
  const byContext = Joi.object({ n: Joi.number().max(Joi.ref('$max')) });
  const groupOf = (validator) => new FormGroup({ n: new FormControl(5) }, validator);

  it('revalidate every form that uses the validator, if it was created in an injection context', () => {
    const max = signal(9);
    const validator = TestBed.runInInjectionContext(() =>
      joiValidator(byContext, { context: () => ({ max: max() }) }),
    );
    const forms = [groupOf(validator), groupOf(validator)];
    TestBed.tick();
    const heard = [forms[0].statusChanges, forms[0].valueChanges].map(record);
    max.set(1);
    TestBed.tick();
    expect(forms.map(errorKeys)).toEqual([{ n: ['number.max'] }, { n: ['number.max'] }]);
    max.set(9);
    TestBed.tick();
    expect(heard).toEqual([['INVALID', 'VALID'], []]);
  });

  it('revalidate the form from their first change on, if the injector option is given', () => {
    const isNeeded = signal(false);
    const schema = () =>
      Joi.object({ n: Joi.number().presence(isNeeded() ? 'required' : 'forbidden') });
    const form = groupOf(joiValidator(schema, { injector: TestBed.inject(Injector) }));
    isNeeded.set(true);
    TestBed.tick();
    expect([form.status, joiRequired(form.controls.n)]).toEqual(['VALID', true]);
  });

  it('do not revalidate a form whose validator was removed', () => {
    const max = signal(9);
    const form = groupOf(
      joiValidator(byContext, {
        context: () => ({ max: max() }),
        injector: TestBed.inject(Injector),
      }),
    );
    form.clearValidators();
    max.set(1);
    TestBed.tick();
    expect(form.valid).toBeTrue();
  });

  it('rerun an external() rule that the schema function builds from their new value', () => {
    const [team, rule] = [signal(1), deferredRule()];
    const inTeam = (id) => () => rule(id, null);
    groupOf(
      joiValidator(() => Joi.object({ n: Joi.number().external(inTeam(team())) }), {
        injector: TestBed.inject(Injector),
      }),
    );
    TestBed.tick();
    team.set(2);
    TestBed.tick();
    expect(rule.values()).toEqual([1, 2]);
  });
});
