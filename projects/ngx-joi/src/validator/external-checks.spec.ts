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

describe('external()', () => {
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

  it('stops waiting in a control whose validators were cleared meanwhile', () => {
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

  it('runs when its field is filled in and passes, however bad the others are', () => {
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
      it(`is pending and then emits ${status} once, emitEvent ${emitEvent}`, async () => {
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

  it('works on a lone control, from its constructor on', async () => {
    const control = new FormControl('ann', joiValidator(text.external(rule)));
    expect(control.pending).toBeTrue();
    await answer(0, taken);
    expect(Object.keys(control.errors!)).toEqual(['external']);
    control.setValue('bob');
    expect([control.status, control.errors]).toEqual(['PENDING', null]);
    await answer(1);
    expect(control.valid).toBeTrue();
  });

  it('makes one call per changed value', async () => {
    const form = userForm({ user: 'ann' });
    form.get('other').setValue('abc');
    await answer(0, taken);
    form.get('user').setValue('ann ');
    form.disable();
    form.enable();
    expect([rule.values(), messages(form)]).toEqual([['ann'], { user: ['User is taken'] }]);
  });

  it('makes one call when a schema function builds the rule anew each time', async () => {
    const form = formOf(
      () => Joi.object({ user: text.external((value) => rule(value)), other: text }),
      { user: 'ann', other: '' },
    );
    form.get('other').setValue('abc');
    await answer(0);
    expect([rule.values(), form.status]).toEqual([['ann'], 'VALID']);
  });

  it('calls a rule again when the context that it has read changes', () => {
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

  it('calls a rule again only when another field that it has read changes', async () => {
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

  it('drops a late answer for an old value', async () => {
    const form = userForm({ user: 'ann' });
    form.get('user').setValue('bob');
    await answer(0, taken);
    expect(form.status).toBe('PENDING');
    await answer(1);
    expect(form.status).toBe('VALID');
  });

  it('stops waiting when the field is emptied or fails', async () => {
    const form = userForm({ user: 'ann' });
    form.get('user').setValue('');
    expect(form.status).toBe('VALID');
    form.get('user').setValue('bob');
    form.get('user').setValue('x');
    await answer(1);
    expect(errorKeys(form)).toEqual({ user: ['string.min'] });
  });

  it('follows a row that moves, and drops one that is removed', async () => {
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

  it('runs on a group once all inside it has passed, async rules included', async () => {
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

  it("runs for each item of one control's array, and for each rule in turn", async () => {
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

  const throws: [unknown, string][] = [
    [new Error('Name is reserved'), 'Name is reserved'],
    [new TypeError('Failed to fetch'), 'User could not be checked. Please try again'],
    [{ status: 500, message: 'Http failure' }, 'User could not be checked. Please try again'],
    [undefined, 'User could not be checked. Please try again'],
  ];
  for (const [thrown, message] of throws) {
    it(`shows a thrown ${thrown} as an error on its control`, async () => {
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

  it("uses the schema's messages for helpers.error(), and passes warnings on", async () => {
    const form = formOf(text.external(rule).messages({ 'name.taken': 'Try {#other}' }), 'ann');
    await answer(
      0,
      (helpers) => (helpers.warn('any.invalid'), helpers.error('name.taken', { other: 'ann2' })),
    );
    expect([form.errors['name.taken'].message, joiWarnings(form).length]).toEqual(['Try ann2', 1]);
  });

  it('stays pending when the app clears the async validators', async () => {
    const form = userForm({ user: 'ann' });
    form.get('user').clearAsyncValidators();
    form.get('user').updateValueAndValidity();
    expect([form.get('user').status, form.status]).toEqual(['PENDING', 'PENDING']);
    await answer(0);
    expect(form.status).toBe('VALID');
  });

  it('calls a rule only after the debounce', () => {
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

  it("waits for the control's own async validator too", async () => {
    const own = deferredRule();
    const form = userForm({ user: new FormControl('ann', null, own as any) });
    await answer(0);
    expect(form.status).toBe('PENDING');
    own.calls.at(-1).resolve({ own: true });
    await nextTask();
    expect(errorKeys(form)).toEqual({ user: ['own'] });
  });

  it("neither removes the app's errors nor is ended by them", async () => {
    const user = userForm({ user: 'ann' }).get('user');
    user.setErrors({ app: true });
    user.updateValueAndValidity();
    user.setErrors(null);
    expect(user.status).toBe('PENDING');
    user.setErrors({ app: true });
    await answer(0);
    expect(user.errors).toEqual({ app: true });
  });

  it('puts what a rule returns into joiValue', async () => {
    const form = formOf(Joi.object({ rows: Joi.array().items(text.external(rule)) }), {
      rows: ['ann'],
    });
    expect(joiValue(form)).toBeUndefined();
    await answer(0, () => 'ANN');
    expect(joiValue(form)).toEqual({ rows: ['ANN'] });
  });
});

describe('warnings', () => {
  it('stay out of errors and never block', () => {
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

  it('stay in a row that has errors, and go with a branch that was not taken', () => {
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

describe('signals', () => {
  const byContext = Joi.object({ n: Joi.number().max(Joi.ref('$max')) });
  const groupOf = (validator) => new FormGroup({ n: new FormControl(5) }, validator);

  it('revalidate every form of a validator made in an injection context', () => {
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

  it('revalidate through a given injector, from the first change on', () => {
    const isNeeded = signal(false);
    const schema = () =>
      Joi.object({ n: Joi.number().presence(isNeeded() ? 'required' : 'forbidden') });
    const form = groupOf(joiValidator(schema, { injector: TestBed.inject(Injector) }));
    isNeeded.set(true);
    TestBed.tick();
    expect([form.status, joiRequired(form.controls.n)]).toEqual(['VALID', true]);
  });

  it('do not bring back a validator that was removed', () => {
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

  it('have an async rule run again that the new schema builds differently', () => {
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
