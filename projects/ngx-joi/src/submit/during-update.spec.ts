import Joi from 'joi';
import { finalize, Subject } from 'rxjs';
import { joiSubmit } from 'ngx-joi';
import { formOf, messages, nextTask } from '../testing/forms';

const text = Joi.string();

describe('joiSubmit, called by a subscriber in the middle of an update', () => {
  let form, sent;
  const submit = () => joiSubmit(form, (value) => sent.push(value));
  beforeEach(() => {
    form = formOf(Joi.object({ first: text, last: text }), { first: 'A', last: 'B' });
    sent = [];
  });

  for (const source of ['valueChanges', 'statusChanges', 'events']) {
    it(`sends the value that the update ends with, from ${source}`, async () => {
      const subscription = form.get('first')[source].subscribe(submit);
      form.patchValue({ first: 'C', last: 'D' });
      subscription.unsubscribe();
      await nextTask();
      expect(sent).toEqual([{ first: 'C', last: 'D' }]);
    });
  }

  it('sends the final value of the outer patchValue, even if the subscriber first sets its own control again', async () => {
    form.get('first').valueChanges.subscribe((value) => {
      if (value !== 'c') return;
      form.get('first').setValue('C');
      void submit();
    });
    form.patchValue({ first: 'c', last: 'D' });
    await nextTask();
    expect(sent).toEqual([{ first: 'C', last: 'D' }]);
  });

  it("sends nothing if the group's Angular validator rejects the new value", async () => {
    form.addValidators(({ value }) => (value.first === value.last ? { same: true } : null));
    form.get('first').valueChanges.subscribe(submit);
    form.get('first').setValue('B');
    await nextTask();
    expect(sent).toEqual([]);
  });

  it('calls its action synchronously if the update has already ended, even an update with onlySelf', () => {
    form.get('first').valueChanges.subscribe();
    form.get('first').setValue('C', { onlySelf: true });
    void submit();
    expect(sent).toEqual([{ first: 'C', last: 'B' }]);
  });
});

describe('a server error, when the app resets a field as the request ends', () => {
  const general = { status: 400, error: { message: 'Wrong password' } };
  const onField = { status: 400, error: { password: ['Wrong password'] } };
  let form;
  const resetPassword = () => form.get('password').reset('');
  beforeEach(() => {
    form = formOf(Joi.object({ user: text, password: text }), { user: 'ann', password: 'pw' });
  });

  const ways = {
    "in the observable's finalize": async (failure) => {
      const response = new Subject();
      const submitting = joiSubmit(form, () => response.pipe(finalize(resetPassword)));
      response.error(failure);
      await submitting;
    },
    "in the promise's finally": (failure) =>
      joiSubmit(form, () => Promise.reject(failure).finally(resetPassword)),
  };
  for (const [way, submit] of Object.entries(ways)) {
    it(`is shown on the form if it is a general error, with the reset ${way}`, async () => {
      await submit(general);
      expect(messages(form)).toEqual({ '': ['Wrong password'] });
    });

    it(`is shown on the field that was reset if it names that field, with the reset ${way}`, async () => {
      await submit(onField);
      expect(messages(form)).toEqual({ password: ['Wrong password'] });
    });
  }

  it('stays on the form through a reset after the submit, until the next edit', async () => {
    await joiSubmit(form, () => Promise.reject(general)).finally(resetPassword);
    expect(messages(form)).toEqual({ '': ['Wrong password'] });
    form.get('password').setValue('p');
    expect(messages(form)).toEqual({});
  });
});
