import { signal } from '@angular/core';
import { FormControl, FormGroup } from '@angular/forms';
import Joi from 'joi';
import { joiSubmit, joiValidator, provideJoi } from 'ngx-joi';
import { deferredRule, errorKeys, formOf, nextTask } from '../../testing/forms';
import { render } from '../../testing/pages';

const text = Joi.string().required();
const joiForm = (html, attributes = '') =>
  `<form [formGroup]="form" joiForm ${attributes}>${html}</form>`;
const input = (key, attributes = '') =>
  `<input id="${key}" formControlName="${key}" ${attributes}>`;

describe('text that a native input cannot parse', () => {
  /** Fakes `validity.badInput`, because a script cannot type a partial date. The Playwright tests type a real one. */
  const garble = (element, badInput = true) => {
    Object.defineProperty(element, 'validity', {
      configurable: true,
      get: () => ({ badInput: badInput && !element.isCleared }),
    });
    element.dispatchEvent(new Event('input', { bubbles: true }));
  };

  const schemas = {
    'an optional field': [Joi.object({ n: Joi.number() }), 'N must be a number, like 1234.5'],
    'a required one': [
      Joi.object({ n: Joi.number().required() }),
      'N must be a number, like 1234.5',
    ],
    "one with the schema's text": [
      Joi.object({ n: Joi.number().messages({ 'number.base': 'Digits' }) }),
      'Digits',
    ],
    'one that the schema does not know': [Joi.object(), 'N must be a number'],
  };
  for (const [kind, [schema, message]] of Object.entries(schemas)) {
    it(`makes the control invalid for ${kind}, until it can be parsed`, async () => {
      const form = formOf(schema, { n: 12 });
      const page = await render(joiForm(input('n', 'type="number"')), { form });
      await page.after(() => ((page.one('#n').value = ''), garble(page.one('#n'))));
      await page.submit();
      expect([errorKeys(form), page.texts('.joi-error')]).toEqual([
        { n: ['number.base'] },
        [message],
      ]);
      await page.after(() => ((page.one('#n').value = '3'), garble(page.one('#n'), false)));
      expect(form.status).toBe('VALID');
    });
  }

  it('makes the control dirty on blur, even if the input has fired no input event', async () => {
    // An empty date input fires no `input` event until the user has typed a whole date.
    const form = formOf(Joi.object({ day: Joi.date() }), { day: null });
    const page = await render(joiForm(input('day', 'type="date"')), { form });
    Object.defineProperty(page.one('#day'), 'validity', { value: { badInput: true } });
    await page.after(() => page.one('#day').dispatchEvent(new Event('blur')));

    expect([form.invalid, form.dirty]).toEqual([true, true]);
  });

  for (const [kind, schema] of Object.entries({
    known: Joi.object({ n: Joi.number() }),
    unknown: Joi.object(),
  })) {
    it(`stops being an error when the user deletes it, in a ${kind} field`, async () => {
      const form = formOf(schema, { n: null });
      const page = await render(joiForm(input('n', 'type="number"')), { form });
      page.one('#n').focus();
      document.execCommand('insertText', false, '1-2');
      expect(form.status).toBe('INVALID');
      page.one('#n').select();
      document.execCommand('delete');
      expect(form.status).toBe('VALID');
    });

    it(`stops being an error when the app sets a value, in a ${kind} field`, async () => {
      const form = formOf(schema, { n: null });
      const page = await render(joiForm(input('n', 'type="number"')), { form });
      const seen: string[] = [];
      for (const set of [() => form.patchValue({ n: 4 }), () => form.reset()]) {
        page.one('#n').select();
        page.one('#n').focus();
        await page.after(() => document.execCommand('insertText', false, '1-2'));
        seen.push(form.status);
        set();
        seen.push(form.status);
      }
      expect(seen).toEqual(['INVALID', 'VALID', 'INVALID', 'VALID']);
    });
  }

  it('is detected on submit for a partial date, and stays an error when its field is removed', async () => {
    const form = formOf(Joi.object({ day: Joi.string(), a: Joi.any() }), { day: '', a: 1 });
    const page = await render(joiForm(`@if (shown()) {${input('day', 'type="date"')}}`), { form });
    Object.defineProperty(page.one('#day'), 'validity', { value: { badInput: true } });
    await page.submit();
    expect(page.texts('.joi-error')).toEqual(['Day must be a valid date, like December 31, 2031']);
    await page.after(() => page.fixture.componentInstance.shown.set(false));
    expect(form.status).toBe('INVALID');
  });
});

describe('no input or click is lost:', () => {
  it("a submit includes the text of the focused field under updateOn: 'blur'", async () => {
    const form = new FormGroup(
      { a: new FormControl('old') },
      { validators: joiValidator(Joi.object({ a: text })), updateOn: 'blur' },
    );
    const action = jasmine.createSpy();
    const page = await render(joiForm(input('a'), '(ngSubmit)="save()"'), {
      form,
      save: () => joiSubmit(form, action),
    });
    await page.type('#a', 'new');
    await page.submit();
    expect(action.calls.allArgs()).toEqual([[{ a: 'new' }, { a: 'new' }]]);
  });

  it('if a mousedown blurs a field, its message appears after the click, even one outside the form', async () => {
    const form = formOf(Joi.object({ a: text }), { a: '' });
    const page = await render(`${joiForm(input('a'))}<button></button>`, { form });
    const fire = (selector, type) =>
      page.after(() => (page.one(selector).dispatchEvent(new Event(type)), nextTask()));
    await fire('#a', 'focus');
    await fire('button', 'mousedown');
    await fire('#a', 'blur');
    expect(page.texts('.joi-error')).toEqual([]);
    await fire('button', 'mouseup');
    expect(page.texts('.joi-error')).toEqual(['A is required']);
  });
});

describe("showWhen 'blur'", () => {
  it('shows a new message on each blur or submit, and keeps it until the error is fixed', async () => {
    const form = formOf(Joi.object({ a: text.min(3).max(4) }), { a: '' });
    const page = await render(joiForm(input('a'), 'joiShowWhen="blur"'), { form });
    const steps: [() => unknown, string?][] = [
      [() => page.type('#a', 'x')],
      [() => page.leave('#a'), 'A must be at least 3 characters'],
      [() => page.type('#a', 'xx'), 'A must be at least 3 characters'],
      [() => page.type('#a', 'xxx')],
      [() => page.type('#a', 'xx')],
      [() => page.leave('#a'), 'A must be at least 3 characters'],
      [() => page.type('#a', 'xxxxx')],
      [() => page.submit(), 'A must be at most 4 characters'],
      [() => page.type('#a', '')],
      [() => page.submit(), 'A is required'],
      [() => page.after(() => form.reset())],
    ];
    for (const [act, message] of steps) {
      await act();
      expect(page.texts('.joi-error'))
        .withContext(String(act))
        .toEqual(message ? [message] : []);
    }
  });

  it('shows the error of an async rule that was pending at the blur', async () => {
    const rule = deferredRule();
    const page = await render(joiForm(input('a'), 'joiShowWhen="blur"'), {
      form: formOf(Joi.object({ a: text.external(rule) }), { a: '' }),
    });
    await page.type('#a', 'x');
    await page.leave('#a');
    await page.after(() => (rule.calls[0].reject(new Error('Taken')), nextTask()));
    expect(page.texts('.joi-error')).toEqual(['Taken']);
  });
});

describe('a field', () => {
  it('gets only the ARIA attributes that its role allows', async () => {
    const html =
      input('a') +
      input('b', 'type="range"') +
      input('c', 'type="radio" value="1"') +
      '<div id="d" role="grid" formControlName="d" ngDefaultControl></div><div id="e" formControlName="e" ngDefaultControl></div>';
    const keys = [...'abcde'];
    const form = formOf(
      Joi.object(Object.fromEntries(keys.map((key) => [key, text]))),
      Object.fromEntries(keys.map((key) => [key, null])),
    );
    const page = await render(joiForm(html), { form });
    await page.submit();
    expect(
      keys
        .map((key) => page.one(`#${key}`))
        .map(({ ariaInvalid, ariaRequired }) => [ariaInvalid, ariaRequired]),
    ).toEqual([
      ['true', 'true'],
      ['true', null],
      [null, null],
      [null, null],
      [null, null],
    ]);
    expect(keys.flatMap((key) => page.description(`#${key}`)).length).toBe(5);
  });

  it("gets classes.invalid while its error shows, and its message follows the app's wrapper", async () => {
    const providers = [
      provideJoi({ wrappers: '.field-row', classes: { message: 'x y', invalid: 'is-invalid' } }),
    ];
    const page = await render(
      joiForm(`<div class="field-row"><span>${input('a')}</span></div>`),
      { form: formOf(Joi.object({ a: text }), { a: '' }) },
      { providers },
    );
    expect(page.all('.is-invalid')).toEqual([]);
    await page.submit();
    expect([page.texts('.field-row + .joi-error.x.y'), page.all('.is-invalid')]).toEqual([
      ['A is required'],
      [page.one('#a')],
    ]);
    await page.type('#a', 'x');
    expect(page.all('.is-invalid')).toEqual([]);
  });

  for (const moved of ['#dialog', '#a']) {
    it(`keeps its message and ARIA when ${moved} is moved out of the form`, async () => {
      const page = await render(
        `${joiForm(`<div id="dialog">${input('a')}</div>`)}<aside></aside>`,
        { form: formOf(Joi.object({ a: text }), { a: '' }) },
      );
      await page.after(() => (page.one('aside').append(page.one(moved)), nextTask()));
      await page.submit();
      expect([
        page.texts('aside .joi-error'),
        page.description('#a'),
        page.texts('form'),
        document.activeElement,
      ]).toEqual([['A is required'], ['A is required'], [], page.one('#a')]);
    });
  }
});

describe('a form does not affect the rest of the page:', () => {
  it('it observes and listens to nothing outside its own elements', async () => {
    const observe = spyOn(MutationObserver.prototype, 'observe').and.callThrough();
    const listens = [document, window].map((target) =>
      spyOn(target, 'addEventListener').and.callThrough(),
    );
    const form = formOf(Joi.object({ a: text, b: text }), { a: '', b: '' });
    const page = await render(joiForm(`${input('a')}<p joiError="b"></p>`), { form });
    expect(listens.map(({ calls }) => calls.count())).toEqual([0, 0]);
    await page.submit();
    expect(
      observe.calls.allArgs().filter(([target]) => !page.one('form').contains(target)),
    ).toEqual([]);
  });

  it('a change in one form does not re-evaluate the messages of another', async () => {
    const showWhen = jasmine.createSpy().and.returnValue(true);
    const [form, other] = [1, 2].map(() => formOf(Joi.object({ a: text }), { a: '' }));
    const isThere = signal(false);
    const html = `${joiForm(`<joi-error-summary />${input('a')}`, '[joiShowWhen]="showWhen"')}
      @if (isThere()) {<form [formGroup]="other" joiForm><input formControlName="a"></form>}`;
    const page = await render(html, { form, other, showWhen, isThere });
    showWhen.calls.reset();
    await page.after(() => isThere.set(true));
    await page.after(() => joiSubmit(other, fail));
    await page.after(() => other.addControl('b', new FormControl()));
    await page.after(() => isThere.set(false));
    expect(showWhen).not.toHaveBeenCalled();
  });
});
