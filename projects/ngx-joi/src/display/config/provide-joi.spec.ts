import { inject, InjectionToken, LOCALE_ID, signal } from '@angular/core';
import { FormControl, Validators } from '@angular/forms';
import Joi from 'joi';
import { provideJoi, setServerErrors } from 'ngx-joi';
import { de, fr } from 'ngx-joi/locales';
import { formOf } from '../../testing/forms';
import { componentOf, render } from '../../testing/pages';

describe('provideJoi', () => {
  const text = Joi.string();
  const pageOf = (keys, value, config, providers: any[] = []) => {
    const html = `<form [formGroup]="form">${Object.keys(value)
      .map((key) => `<p joiError="${key}"></p>`)
      .join('')}</form>`;
    return render(
      html,
      { form: formOf(Joi.object(keys), value) },
      { providers: [provideJoi({ showWhen: 'always', ...config }), providers] },
    );
  };

  it("prefers the schema's message, then the one in provideJoi, then English", async () => {
    const messages = {
      'string.min': '{#label}: {#limit} or more',
      'number.max': ({ context }) => `${context.label} > ${context.limit}`,
    };
    const keys = {
      a: text.min(3).message('Own'),
      b: text.min(3),
      c: Joi.number().max(1),
      d: text.required(),
    };
    const page = await pageOf(keys, { a: 'x', b: 'x', c: 2, d: '' }, { messages });
    expect(page.texts('p')).toEqual(['Own', 'B: 3 or more', 'C > 1', 'D is required']);
  });

  it("translates a schema's message that is a key in messages, and shows other messages as they are", async () => {
    const keys = {
      a: text.min(3).message('errors.short'),
      b: text.min(3).message('constructor'),
      c: text,
    };
    const page = await pageOf(
      keys,
      { a: 'x', b: 'x', c: 'x' },
      { messages: { 'errors.short': '{#label} needs {#limit|letter|letters}' } },
    );
    await page.after(() =>
      setServerErrors(page.fixture.componentInstance.form, { c: 'Said {#label}' }),
    );
    expect(page.texts('p')).toEqual(['A needs 3 letters', 'constructor', 'Said {#label}']);
  });

  it("takes the texts for Angular's validators and unknown errors from messages too", async () => {
    const value = {
      a: new FormControl('', Validators.required),
      b: new FormControl('', () => ({ odd: { n: 2 } })),
      c: new FormControl('', () => ({ other: true })),
    };
    const page = await pageOf({}, value, {
      messages: { 'any.required': 'Needed', odd: 'Odd {#n}', 'any.invalid': 'Wrong' },
    });
    expect(page.texts('p')).toEqual(['Needed', 'Odd 2', 'Wrong']);
  });

  it('switches messages and labels with a signal, without validating again', async () => {
    const LANGUAGE = new InjectionToken('language', { factory: () => language });
    const language = signal('en');
    let runs = 0;
    const keys = {
      pw: text.label('Password').custom((value) => (runs++, value)),
      again: Joi.ref('pw'),
      own: text.min(3).message('{#label}!'),
    };
    const german = { Password: 'Passwort', Again: 'Wiederholung', Own: 'Eigenes' };
    const page = await pageOf(
      keys,
      { pw: 'a', again: 'b', own: 'x' },
      {
        messages: () => (inject(LANGUAGE)() === 'de' ? de : {}),
        label: (name) => (language() === 'de' ? german[name] : name),
      },
    );
    expect(page.texts('p')).toEqual(['Again must match Password', 'Own!']);
    runs = 0;
    await page.after(() => language.set('de'));
    expect([page.texts('p'), runs]).toEqual([
      ['Wiederholung muss mit Passwort übereinstimmen', 'Eigenes!'],
      0,
    ]);
  });

  it('formats values by LOCALE_ID if the message is in that language', async () => {
    const keys = {
      a: Joi.date().min('2031-05-06'),
      b: Joi.number().max(1500),
      c: Joi.number().min(1500),
    };
    const messages = { 'number.max': de['number.max'], 'number.min': '{#limit}+' };
    const page = await pageOf(keys, { a: 1, b: 2000, c: 1 }, { messages }, [
      { provide: LOCALE_ID, useValue: 'en-GB' },
    ]);
    expect(page.texts('p')).toEqual([
      'A must be on or after 6 May 2031',
      'B darf höchstens 1.500 sein',
      '1,500+',
    ]);
  });

  it('inherits from an outer provideJoi, and translates the label of a control without a name', async () => {
    const control = formOf(text.min(3).alphanum(), '!');
    const html = '<p *joiEachError="control; let issue">{{ issue.message }}</p>';
    const child = componentOf(
      'test-child',
      html,
      { control },
      { providers: [provideJoi({ messages: { 'string.alphanum': 'Inner' } })] },
    );
    const page = await render(
      '<test-child />',
      {},
      { imports: [child], providers: [provideJoi({ messages: fr, showWhen: 'always' })] },
    );
    expect(page.texts('p')).toEqual(['Ce champ doit contenir au moins 3 caractères', 'Inner']);
  });
});
