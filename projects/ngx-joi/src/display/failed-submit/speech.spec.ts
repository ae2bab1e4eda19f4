import { ErrorHandler } from '@angular/core';
import { MatInputModule } from '@angular/material/input';
import Joi from 'joi';
import { joiSubmit, provideJoi, setServerErrors } from 'ngx-joi';
import { formOf, nextTask } from '../../testing/forms';
import { render, until } from '../../testing/pages';

const text = Joi.string().required();
const schema = Joi.object({ a: text.min(2), b: text.min(2), c: text });
const inputs = (keys) =>
  [...keys].map((key) => `<input id="${key}" formControlName="${key}">`).join('');
const rejection = { status: 422, error: { errors: [{ path: ['b'], message: 'B is taken' }] } };
const filled = { a: 'aa', b: 'bb', c: 'cc' };

async function pageOf(html, value = { a: '', b: '', c: '' }, options = {}, formSchema = schema) {
  const form = formOf(formSchema, value);
  const attachShadow = spyOn(Element.prototype, 'attachShadow').and.callThrough();
  const page = await render(
    `<form [formGroup]="form" joiForm>${html}<button>Save</button></form><input id="outside">`,
    { form },
    options,
  );
  return {
    ...page,
    form,
    /** The texts that a screen reader speaks because they are in a live region. */
    liveTexts: () => page.texts('[aria-live=polite]'),
    /** The texts that have been announced to a screen reader through our hidden live region. */
    announced: () =>
      attachShadow.calls
        .all()
        .map((call) => call.returnValue.textContent!)
        .filter(Boolean),
    /** Starts a submit, and returns the function with which the server rejects it. */
    send: async () => {
      let reject;
      await page.after(() => void joiSubmit(form, () => new Promise((_, fail) => (reject = fail))));
      return () => page.after(() => (reject(rejection), nextTask()));
    },
  };
}

describe('for a screen reader, joiForm', () => {
  it('mutes all messages when a failed submit moves the focus to a field', async () => {
    const page = await pageOf(
      `${inputs('abc')}<p joiError="b"></p><ul><li *joiEachError="'c'; let issue">{{ issue.message }}</li></ul>`,
    );
    await page.submit();
    expect(document.activeElement).toBe(page.one('#a'));
    expect(page.description('#a')).toEqual(['A is required']);
    expect([page.liveTexts(), page.announced()]).toEqual([[], []]);
  });

  it("mutes Material's own live region around a mat-error", async () => {
    const field = `<mat-form-field><input matInput formControlName="b"><mat-error joiError="b" /></mat-form-field>`;
    const page = await pageOf(inputs('ac') + field, undefined, { imports: [MatInputModule] });
    await page.submit();
    expect([page.texts('mat-error'), page.liveTexts()]).toEqual([['B is required'], []]);
  });

  it('makes a muted message live again when its text changes', async () => {
    const page = await pageOf(inputs('abc'));
    await page.submit();
    await page.type('#b', 'x');
    expect(page.liveTexts()).toEqual(['B must be at least 2 characters']);
  });

  it('makes the muted messages live again after a moment', async () => {
    const page = await pageOf(inputs('abc'));
    await page.submit();
    await until(() => page.liveTexts().length === 3);
    expect(page.all('[aria-live=off]')).toEqual([]);
  });

  it('mutes the messages while a submit waits for an async validator', async () => {
    const page = await pageOf(inputs('abc'), { a: '', b: '', c: 'c' });
    page.form.controls.c.setAsyncValidators(() => new Promise(() => undefined));
    await page.after(() => page.form.controls.c.updateValueAndValidity());
    await page.submit();
    expect([page.texts('.joi-error').length, page.liveTexts()]).toEqual([2, []]);
    await page.after(() => page.form.controls.c.disable());
  });

  it('announces the error each time that Enter is pressed in the first invalid field', async () => {
    const page = await pageOf(inputs('abc'));
    page.one('#a').focus();
    const announce = async () => {
      await page.submit();
      await until(() => page.announced().length);
      return page.announced()[0];
    };
    const [first, second] = [await announce(), await announce()];
    expect([first.trim(), second.trim()]).toEqual(['A is required', 'A is required']);
    expect(second).withContext('Orca skips an identical text').not.toBe(first);
  });

  it('mutes the messages when the summary takes the focus', async () => {
    const page = await pageOf(`<joi-error-summary />${inputs('abc')}`);
    await page.submit();
    expect(page.texts('li')).toEqual(['A is required', 'B is required', 'C is required']);
    expect(page.liveTexts()).toEqual([]);
    expect(page.description('joi-error-summary')).toEqual([page.one('ul').textContent]);
  });

  it('leaves the messages live in a form where nothing moves the focus', async () => {
    const form = formOf(Joi.object({ a: text }), { a: '' });
    const page = await render(
      `<form [formGroup]="form">${inputs('a')}<p joiError="a"></p></form>`,
      { form },
    );
    await page.submit();
    expect(page.texts('[aria-live=polite]')).toEqual(['A is required']);
  });
});

describe("the focus, when a server's error arrives", () => {
  const ACTIVITIES = {
    'has typed on': { act: (page) => page.type('#a', 'aaa'), focused: '#a' },
    'has moved to another field': { act: (page) => page.one('#c').focus(), focused: '#c' },
    'has left the form': { act: (page) => page.one('#outside').focus(), focused: '#outside' },
  };

  for (const [name, { act, focused }] of Object.entries(ACTIVITIES)) {
    for (const summary of ['', '<joi-error-summary />']) {
      it(`stays where it is if the user ${name}, and the message is in a live region${summary && ', with a summary'}`, async () => {
        const page = await pageOf(summary + inputs('abc'), filled);
        page.one('#a').focus();
        const reject = await page.send();
        await act(page);
        await reject();
        expect(document.activeElement).toBe(page.one(focused));
        expect([page.liveTexts(), page.announced()]).toEqual([['B is taken'], []]);
      });
    }
  }

  it('stays if the user has typed since a native submit, and the app calls setServerErrors', async () => {
    const page = await pageOf(inputs('abc'), filled);
    page.one('#a').focus();
    await page.submit();
    await page.type('#a', 'aaa');
    await page.after(() => setServerErrors(page.form, rejection));
    expect([document.activeElement, page.liveTexts()]).toEqual([page.one('#a'), ['B is taken']]);
  });

  it('moves to the field if the submit button merely lost the focus', async () => {
    const page = await pageOf(inputs('abc'), filled);
    page.one('button').focus();
    const reject = await page.send();
    page.one('button').blur();
    await reject();
    expect(document.activeElement).toBe(page.one('#b'));
  });

  it('stays where it is, and the error is announced, if the invalid field is hidden and the user has kept typing', async () => {
    const page = await pageOf(
      `<joi-error-summary />${inputs('ac')}<p hidden>${inputs('b')}</p>`,
      filled,
    );
    page.one('#a').focus();
    const reject = await page.send();
    await page.type('#a', 'aaa');
    await reject();
    await until(() => page.announced()[0]);
    expect([document.activeElement, page.announced()[0].trim()]).toEqual([
      page.one('#a'),
      'B is taken',
    ]);
  });

  for (const showWhen of ['touched', 'dirty', 'blur', 'submitted'] as const) {
    it(`stays where it is with quiet: true, and an untouched field shows the error under showWhen '${showWhen}'`, async () => {
      const page = await pageOf(inputs('abc'), filled, { providers: [provideJoi({ showWhen })] });
      page.one('#a').focus();
      await page.after(() =>
        joiSubmit(page.form, () => Promise.reject(rejection), { quiet: true }),
      );
      expect([document.activeElement, page.liveTexts()]).toEqual([page.one('#a'), ['B is taken']]);
    });
  }
});

describe("when one of the app's functions throws", () => {
  const error = new Error('No translation');
  const fail = (): never => {
    throw error;
  };
  const CONFIGS = {
    'one message': { messages: { 'any.required': fail } },
    'the summary title': { messages: { summary: fail } },
    messages: { messages: fail },
    label: { label: fail },
    showWhen: { showWhen: fail },
  };

  for (const [name, config] of Object.entries(CONFIGS)) {
    it(`the error goes to ErrorHandler once, messages fall back to English, and the focus still moves: ${name}`, async () => {
      const handleError = jasmine.createSpy();
      const providers = [provideJoi(config), { provide: ErrorHandler, useValue: { handleError } }];
      const page = await pageOf(`<joi-error-summary />${inputs('abc')}`, undefined, { providers });
      await page.submit();
      const english = ['A is required', 'B is required', 'C is required'];
      expect([page.texts('.joi-error'), page.texts('li')]).toEqual([english, english]);
      expect(document.activeElement).toBe(page.one('joi-error-summary'));
      expect(handleError.calls.allArgs()).toEqual([[error]]);
    });
  }
});
