import { HttpErrorResponse } from '@angular/common/http';
import { computed, signal } from '@angular/core';
import { FormControl, FormGroup } from '@angular/forms';
import Joi from 'joi';
import { EMPTY, map, Subject, throwError, timer } from 'rxjs';
import { joiSubmit, joiSubmitting, joiValue } from 'ngx-joi';
import { deferredRule, disabled, formOf, messages, nextTask } from '../testing/forms';

const name = Joi.string().trim().min(3);
const refusal = (error, status = 400) => new HttpErrorResponse({ status, error });

describe('joiValue', () => {
  const schema = Joi.object({
    name,
    n: Joi.number(),
    role: Joi.string().default('user'),
    note: Joi.string(),
    id: Joi.number(),
    secret: Joi.any().strip(),
  });

  it("returns Joi's output, including disabled values and leaving out blanks", () => {
    const form = formOf(schema, {
      name: ' ann ',
      n: '2',
      role: '',
      note: null,
      id: disabled('7'),
      secret: 1,
    });
    expect(joiValue(form)).toEqual({ name: 'ann', n: 2, role: 'user', id: 7 });
  });

  it('leaves out an invalid disabled value that the schema strips', () => {
    const n = Joi.number().when('name', { is: 'ann', then: Joi.number().strip() });
    const form = formOf(Joi.object({ name, n }), { name: 'ann', n: disabled('x') });
    expect(joiValue(form)).toEqual({ name: 'ann' });
  });

  it("leaves out a group that when() strips, while the group's controls keep their values", () => {
    const company = Joi.when('payment', {
      is: 'invoice',
      then: Joi.object({ name }),
      otherwise: Joi.any().strip(),
    });
    const form = formOf(Joi.object({ payment: Joi.string(), company }), {
      payment: 'invoice',
      company: { name: 'x' },
    });
    form.get('payment').setValue('card');
    expect(joiValue(form)).toEqual({ payment: 'card' });
    form.get('payment').setValue('invoice');
    expect(messages(form)).toEqual({ 'company.name': ['Name must be at least 3 characters'] });
  });

  it('is undefined unless the form is valid', () => {
    const form = formOf(schema, { name: 'x' });
    expect(joiValue(form)).toBeUndefined();
    form.setValue({ name: 'ann' });
    form.get('name').setErrors({ own: true });
    expect(joiValue(form)).toBeUndefined();
    form.disable();
    expect(joiValue(form)).toBeUndefined();
  });

  it('returns a copy that the caller may change', () => {
    const form = formOf(Joi.array().items(Joi.object({ name })), [{ name: 'ann' }]);
    joiValue<any>(form)[0].name = 'changed';
    expect(joiValue(form)).toEqual([{ name: 'ann' }]);
  });

  it('throws a clear error for a control without joiValidator', async () => {
    expect(() => joiValue(new FormGroup({}))).toThrowError(
      /joiValue needs the control that carries joiValidator/,
    );
    await expectAsync(joiSubmit(new FormGroup({}), fail)).toBeRejectedWithError(/joiSubmit needs/);
  });
});

describe('joiSubmit', () => {
  let action;
  beforeEach(() => (action = jasmine.createSpy('action')));
  const nameForm = (value, schema = name, options?) =>
    formOf(Joi.object({ name: schema }), { name: value }, options);

  it('marks all controls as touched and does not call the action if the form is invalid', async () => {
    const form = nameForm('x');
    expect([await joiSubmit(form, action), form.get('name').touched, action.calls.count()]).toEqual(
      [false, true, 0],
    );
  });

  it('calls the action with joiValue and joiInput', async () => {
    expect(await joiSubmit(nameForm(' ann '), action)).toBeTrue();
    expect(action).toHaveBeenCalledOnceWith({ name: 'ann' }, { name: ' ann ' });
  });

  it('awaits a promise or an observable', async () => {
    const done: string[] = [];
    await joiSubmit(nameForm('ann'), () => nextTask().then(() => done.push('promise')));
    await joiSubmit(nameForm('ann'), () => timer(1).pipe(map(() => done.push('observable'))));
    expect([done, await joiSubmit(nameForm('ann'), () => EMPTY)]).toEqual([
      ['promise', 'observable'],
      true,
    ]);
  });

  it('waits for pending external() rules, but skips their debounce', async () => {
    const rule = deferredRule();
    const submitting = joiSubmit(
      nameForm('ann', name.external(rule), { debounce: 60_000 }),
      action,
    );
    await nextTask();
    expect(action).not.toHaveBeenCalled();
    rule.calls[0].resolve();
    expect(await submitting).toBeTrue();
  });

  it("waits for Angular's async validators, even those started with emitEvent: false", async () => {
    const own = deferredRule();
    const form = nameForm(new FormControl('ann', null, own as any));
    form.get('name').updateValueAndValidity({ emitEvent: false });
    const submitting = joiSubmit(form, action);
    own.calls.at(-1).resolve(null);
    expect(await submitting).toBeTrue();
  });

  it('calls an async rule again if it threw, but not if it reported an error', async () => {
    const rule = deferredRule();
    const form = nameForm('ann', name.external(rule));
    rule.calls[0].reject(new TypeError('Failed to fetch'));
    await nextTask();
    const submitting = joiSubmit(form, action);
    rule.calls[1].resolve(rule.calls[1].helpers.message('Taken'));
    expect([await submitting, await joiSubmit(form, action), rule.calls.length]).toEqual([
      false,
      false,
      2,
    ]);
  });

  it('resolves to false without calling the action if the form is reset while an async rule is pending', async () => {
    const form = formOf(Joi.object({ name: name.external(deferredRule()) }), { name: 'ann' });
    const sent: unknown[] = [];
    const submitting = joiSubmit(form, (value) => sent.push(value));
    form.reset();
    expect([await submitting, sent]).toEqual([false, []]);
  });

  it('validates again before it calls the action', async () => {
    let max = 9;
    const form = formOf(Joi.number().max(Joi.ref('$max')), 5, { context: () => ({ max }) });
    max = 1;
    expect([await joiSubmit(form, action), form.hasError('number.max')]).toEqual([false, true]);
  });

  it('does not run the action twice at once', async () => {
    const form = nameForm('ann');
    action.and.callFake(() => nextTask());
    expect(await Promise.all([joiSubmit(form, action), joiSubmit(form, action)])).toEqual([
      true,
      false,
    ]);
    expect(action).toHaveBeenCalledTimes(1);
    expect(await joiSubmit(form, action)).toBeTrue();
  });

  it('runs only the first action if it is called twice synchronously, even if that action ends at once', async () => {
    const form = nameForm('ann');
    const both = [joiSubmit(form, () => EMPTY), joiSubmit(form, action)];
    expect([await Promise.all(both), action.calls.count()]).toEqual([[true, false], 0]);
  });

  it('can be called again as soon as its observable has completed', async () => {
    const [form, response] = [nameForm('ann'), new Subject()];
    const first = joiSubmit(form, () => response);
    response.complete();
    void joiSubmit(form, () => new Subject());
    expect([await first, joiSubmitting(form)]).toEqual([true, true]);
  });

  it('does not make a calling computed depend on the signals that the action reads', async () => {
    const [form, note] = [nameForm('ann'), signal('')];
    const submitting = computed(() => joiSubmit(form, () => note()));
    const first = submitting();
    await first;
    note.set('changed');
    expect(submitting()).toBe(first);
  });

  const refusals = {
    'a 400 from an observable': () => throwError(() => refusal({ name: 'Taken' })),
    'a 422 from a promise': () => Promise.reject(refusal({ name: 'Taken' }, 422)),
    'a thrown fetch response': () =>
      Promise.reject(Response.json({ name: 'Taken' }, { status: 400 })),
  };
  for (const [kind, refuse] of Object.entries(refusals)) {
    it(`resolves to false and shows the server's errors for ${kind}`, async () => {
      const form = nameForm('ann');
      expect([await joiSubmit(form, refuse), messages(form)]).toEqual([false, { name: ['Taken'] }]);
    });
  }

  it('reads a thrown fetch response that is plain text', async () => {
    const form = nameForm('ann');
    await joiSubmit(form, () => Promise.reject(new Response('"name" is taken', { status: 400 })));
    expect(messages(form)).toEqual({ name: ['"name" is taken'] });
  });

  it('rethrows any other failure, and can be called again', async () => {
    const form = nameForm('ann');
    for (const failure of [refusal(null, 500), refusal(null, 0), new Error('Bug')]) {
      await expectAsync(joiSubmit(form, () => Promise.reject(failure))).toBeRejectedWith(failure);
    }
    expect([form.status, form.value]).toEqual(['VALID', { name: 'ann' }]);
  });

  it('clears a general error at the next submit', async () => {
    const form = nameForm('ann');
    await joiSubmit(form, () => Promise.reject(refusal('<html>')));
    expect([form.status, await joiSubmit(form, action)]).toEqual(['INVALID', true]);
  });

  it('shows errors on a form that was disabled while saving', async () => {
    const form = nameForm('ann');
    await joiSubmit(form, () => (form.disable(), Promise.reject(refusal({ name: 'Taken' }))));
    form.enable();
    expect(messages(form)).toEqual({ name: ['Taken'] });
  });

  it('puts a server error on the row that had that index when it was sent, and drops those of removed or edited rows', async () => {
    const rows = formOf(Joi.array().items(name), ['ann', 'bob', 'cyd']);
    await joiSubmit(rows, () => {
      rows.removeAt(0);
      rows.at(1).setValue('dee');
      throw refusal({ 0: 'Removed', 1: 'Moved', 2: 'Edited' });
    });
    expect(messages(rows)).toEqual({ 0: ['Moved'] });
  });
});
