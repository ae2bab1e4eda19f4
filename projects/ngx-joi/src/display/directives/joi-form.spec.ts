import { signal } from '@angular/core';
import { ControlContainer, FormGroupDirective, NG_VALUE_ACCESSOR } from '@angular/forms';
import Joi from 'joi';
import { joiSubmit, setServerErrors } from 'ngx-joi';
import { controlsFor, deferredRule, formOf, nextTask } from '../../testing/forms';
import { componentOf, render } from '../../testing/pages';

const text = Joi.string().required();
const joiForm = (html, attributes = '') =>
  `<form [formGroup]="form" joiForm ${attributes}>${html}</form>`;
const inputs = (keys) =>
  [...keys].map((key) => `<input id="${key}" formControlName="${key}">`).join('');
const abForm = (value = {}) => formOf(Joi.object({ a: text, b: text }), { a: '', b: '', ...value });
const focused = () => document.activeElement!.id || document.activeElement!.localName;

describe('joiForm', () => {
  it('inserts a message after each field that has no joiError', async () => {
    const page = await render(joiForm(`${inputs('ab')}@if (shown()) {<p joiError="b"></p>}`), {
      form: abForm(),
    });
    expect([page.one('#a + .joi-error').ariaLive, page.texts('.joi-error')]).toEqual([
      'polite',
      [],
    ]);
    await page.submit();
    expect([page.texts('.joi-error'), page.description('#a'), page.one('#a').ariaInvalid]).toEqual([
      ['A is required'],
      ['A is required'],
      'true',
    ]);
    await page.after(() => page.fixture.componentInstance.shown.set(false));
    expect([page.texts('#b + .joi-error'), page.description('#b')]).toEqual([
      ['B is required'],
      ['B is required'],
    ]);
  });

  it('inserts a message for groups, arrays and the form, with or without an element', async () => {
    const list = Joi.array().min(2);
    const schema = Joi.object({
      g: Joi.object({ lost: text }),
      rows: list,
      bare: list,
      items: list,
      table: Joi.array()
        .items(Joi.object({ id: text }))
        .min(2),
      top: text,
    });
    const html = `<fieldset formGroupName="g"></fieldset><div id="rows" formArrayName="rows"></div>
      <ng-container formArrayName="bare"><input [formControlName]="0"></ng-container><ul formArrayName="items"></ul>
      <table><tbody formArrayName="table"><tr formGroupName="0"><td></td></tr></tbody></table>`;
    const page = await render(joiForm(html), {
      form: formOf(schema, { g: {}, rows: [], bare: ['x'], items: [], table: [{}] }),
    });
    await page.submit();
    const at = [
      'fieldset > *',
      '#rows > *',
      'input + * + *',
      'ul + *',
      'td > *',
      'table + *',
      'form > :last-child',
    ];
    const few = (label) => `${label} must have at least 2 items`;
    expect(at.flatMap(page.texts)).toEqual([
      'Lost is required',
      few('Rows'),
      few('Bare'),
      few('Items'),
      'Id is required',
      few('Table'),
      'Top is required',
    ]);
    expect([page.description('fieldset'), page.one('fieldset').ariaInvalid]).toEqual([
      ['Lost is required'],
      null,
    ]);
  });

  it('inserts one message per radio group, and none between a checkbox and its label', async () => {
    const html = `<label><input type="radio" formControlName="a" value="1">One</label><label id="two"><input type="radio" formControlName="a" value="2">Two</label>
      <input type="checkbox" id="b" formControlName="b"> <label for="b">B</label><input type="checkbox" id="c" formControlName="c"> See`;
    const page = await render(joiForm(html), {
      form: formOf(Joi.object({ a: text, b: Joi.valid(true), c: Joi.valid(true) }), {
        a: null,
        b: false,
        c: false,
      }),
    });
    await page.submit();
    expect(page.texts('label + .joi-error')).toEqual(['A is required', 'B must be checked']);
    expect(page.one('#c + .joi-error').previousSibling.textContent).toContain('See');
    expect([page.description('[value="1"]'), page.description('[value="2"]')]).toEqual([
      ['A is required'],
      ['A is required'],
    ]);
    await page.click('#two');
    expect(page.texts('.joi-error').length).toBe(2);
  });

  it('inserts messages for [formControl], custom controls and child components that do not import ngx-joi', async () => {
    const accessor = {
      writeValue: () => undefined,
      registerOnChange: () => undefined,
      registerOnTouched: () => undefined,
    };
    const custom = componentOf(
      'test-custom',
      '<input id="inner">',
      {},
      { ours: [], providers: [{ provide: NG_VALUE_ACCESSOR, useValue: accessor, multi: true }] },
    );
    const child = componentOf(
      'test-child',
      `@if (later()) {${inputs('c')}}`,
      { later: signal(false) },
      { ours: [], viewProviders: [{ provide: ControlContainer, useExisting: FormGroupDirective }] },
    );
    const form = formOf(Joi.object({ a: text, b: text, c: text }), { a: '', b: '', c: '' });
    const page = await render(
      joiForm(
        '<test-custom formControlName="a" /><input id="b" [formControl]="form.controls.b"><test-child />',
      ),
      { form },
      { imports: [custom, child] },
    );
    await page.submit();
    const { later } = page.fixture.debugElement.query(
      ({ name }) => name === 'test-child',
    ).componentInstance;
    await page.after(() => later.set(true));
    expect(['#inner', '#b', '#c'].flatMap(page.description)).toEqual([
      'A is required',
      'B is required',
      'C is required',
    ]);
    expect(focused()).toBe('inner');
    await page.after(() => later.set(false));
    expect(page.texts('.joi-error')).toEqual(['A is required', 'B is required', 'C is required']);
    expect(page.texts('test-child, .joi-error a')).toEqual(['C is required']);
  });

  it('keeps each message with its row', async () => {
    const form = formOf(Joi.object({ rows: Joi.array().items(text.min(2)) }), {
      rows: ['ok', 'x', ''],
    });
    const list = signal([...form.controls.rows.controls]);
    const page = await render(
      joiForm(
        '<div formArrayName="rows">@for (row of list(); track row) {<input [formControlName]="$index">}</div>',
        'joiShowWhen="always"',
      ),
      { form, list },
    );
    const change = (act) =>
      page.after(() => (act(form.controls.rows), list.set([...form.controls.rows.controls])));
    const shown = () =>
      page.all('input').map(({ value, nextSibling }) => `${value}:${nextSibling.textContent}`);
    await change((rows) => rows.removeAt(0));
    await change((rows) => (rows.controls.reverse(), rows.updateValueAndValidity()));
    await change((rows) => rows.insert(1, controlsFor('new')));
    expect(shown()).toEqual([':Rows is required', 'new:', 'x:Rows must be at least 2 characters']);
    expect(page.texts('.joi-error').length).toBe(2);
  });

  it('works on an <ng-container>, also within another joiForm', async () => {
    const inner = `<ng-container [formGroup]="inner" joiForm>${inputs('b')}</ng-container>`;
    const members = { form: abForm({ b: 'x' }), inner: abForm({ a: 'x' }) };
    const page = await render(joiForm(inputs('a') + inner), members);
    await page.after(() => joiSubmit(members.inner, () => null));
    expect([page.texts('.joi-error'), page.description('#b'), focused()]).toEqual([
      ['B is required'],
      ['B is required'],
      'b',
    ]);
    await page.after(() => setServerErrors(members.inner, 'Bad Request'));
    expect(page.texts('.joi-error')[1]).toContain('The form was not accepted');
  });

  it('removes and restores a message together with its projected field', async () => {
    const open = signal(true);
    const panel = componentOf('test-panel', '@if (open()) {<ng-content />}', { open });
    const page = await render(
      joiForm(`<test-panel>${inputs('a')}</test-panel>`, 'joiShowWhen="always"'),
      { form: abForm() },
      { imports: [panel] },
    );
    await page.after(() => open.set(false));
    expect(page.texts('.joi-error')).toEqual([]);
    await page.after(() => open.set(true));
    expect(page.description('#a')).toEqual(['A is required']);
  });

  it('shows no message if the form was reset while it was not rendered', async () => {
    const form = abForm();
    const page = await render(`@if (shown()) {${joiForm(`<joi-error-summary />${inputs('a')}`)}}`, {
      form,
    });
    const { shown } = page.fixture.componentInstance;
    await page.submit();
    await page.after(() => shown.set(false));
    form.reset();
    await page.after(() => shown.set(true));
    expect(page.texts('.joi-error, joi-error-summary')).toEqual([]);
  });

  it('throws if its element has no [formGroup]', async () => {
    await expectAsync(render('<div joiForm></div>')).toBeRejectedWithError(
      /element that has \[formGroup]/,
    );
  });

  it('shows no errors until the next submit when [formGroup] gets a new form', async () => {
    const current = signal(abForm());
    const page = await render(joiForm(inputs('ab')).replace('"form"', '"current()"'), { current });
    await page.submit();
    await page.after(() => current.set(abForm({ a: 'x' })));
    expect(page.texts('.joi-error')).toEqual([]);
    await page.submit();
    expect([page.texts('.joi-error'), focused()]).toEqual([['B is required'], 'b']);
  });

  describe('after a failed submit', () => {
    it('focuses the first invalid field in page order that is focusable', async () => {
      const form = formOf(Joi.object({ a: text, b: text, c: text, d: text }), {
        a: '',
        b: '',
        c: 'ok',
        d: '',
      });
      const page = await render(joiForm(`<div hidden>${inputs('d')}</div>${inputs('cba')}`), {
        form,
      });
      await page.submit();
      expect(focused()).toBe('b');
    });

    it('opens the <details> around the first invalid field', async () => {
      const page = await render(joiForm(`<details>${inputs('a')}</details>${inputs('b')}`), {
        form: abForm(),
      });
      await page.submit();
      expect(focused()).toBe('a');
    });

    it('focuses the chosen radio button', async () => {
      const html = ['1', '2']
        .map((value) => `<input type="radio" id="r${value}" formControlName="a" value="${value}">`)
        .join('');
      const page = await render(joiForm(html), {
        form: formOf(Joi.object({ a: Joi.valid('1') }), { a: '2' }),
      });
      await page.submit();
      expect(focused()).toBe('r2');
    });

    it('waits for a pending async rule before it moves the focus', async () => {
      const rule = deferredRule();
      const page = await render(joiForm(inputs('a')), {
        form: formOf(Joi.object({ a: text.external(rule) }), { a: 'x' }),
      });
      await page.submit();
      expect(focused()).toBe('body');
      await page.after(() => (rule.calls[0].reject(new Error('Taken')), nextTask()));
      expect([focused(), page.description('#a'), rule.calls.length]).toEqual(['a', ['Taken'], 1]);
    });

    it('focuses the message of a form-level error when joiSubmit is called without a submit event', async () => {
      const form = abForm({ a: 'x', b: 'x' });
      const page = await render(joiForm(inputs('ab')), { form });
      await page.after(() =>
        joiSubmit(form, () => Promise.reject({ status: 400, error: { other: 'Closed' } })),
      );
      expect(document.activeElement!.textContent).toBe('Other: Closed');
    });
  });

  for (const attributes of ['joiForm', '']) {
    it(`clears a general server error at the next submit, ${attributes || 'without joiForm'}`, async () => {
      const form = abForm({ a: 'x', b: 'x' });
      const seen: string[] = [];
      const save = () => seen.push(form.status) === 1 && setServerErrors(form, null);
      const page = await render(
        `<form [formGroup]="form" ${attributes} (ngSubmit)="save()"></form>`,
        { form, save },
      );
      await page.submit();
      expect(form.status).toBe('INVALID');
      await page.submit();
      expect([seen[1], form.status]).toEqual([attributes ? 'VALID' : 'INVALID', 'VALID']);
    });
  }
});

describe('joi-error-summary', () => {
  const SUMMARY = '<joi-error-summary />';

  it('takes the focus after a failed submit, and lists every error as a link to its field', async () => {
    const row = Joi.string().min(2).alphanum();
    const schema = Joi.object({
      a: Joi.string(),
      b: Joi.string(),
      rows: Joi.array().items(row).min(3),
    }).or('a', 'b');
    const html = `${SUMMARY}${inputs('ab')}<div formArrayName="rows">${inputs('01')}</div>`;
    const page = await render(joiForm(html), {
      form: formOf(schema, { a: '', b: '', rows: ['x', '!'] }),
    });
    await page.leave('#a');
    expect(page.one('joi-error-summary').hidden).toBeTrue();
    await page.submit();
    const short = 'Rows must be at least 2 characters';
    expect([focused(), page.texts('joi-error-summary p')]).toEqual([
      'joi-error-summary',
      ['Please correct the following'],
    ]);
    expect(page.texts('li')).toEqual([
      'Fill in A or B',
      'Rows must have at least 3 items',
      `Rows, row 1: ${short}`,
      `Rows, row 2: ${short}`,
      'Rows, row 2: Rows must contain only the letters A to Z and digits',
    ]);
    const targets: string[] = [];
    for (const link of page.all('a')) {
      link.click();
      targets.push(focused());
    }
    expect(targets).toEqual(['a', '0', '0', '1', '1']);
  });

  it('drops each error that is fixed, and is hidden after a successful submit or a reset', async () => {
    const form = abForm();
    const page = await render(`<form [formGroup]="form">${SUMMARY}${inputs('ab')}</form>`, {
      form,
    });
    await page.submit();
    await page.type('#a', 'x');
    expect(page.texts('li')).toEqual(['B is required']);
    await page.type('#b', 'x');
    await page.submit();
    await page.type('#b', '');
    expect(page.one('joi-error-summary').hidden).toBeTrue();
    await page.submit();
    await page.after(() => form.reset());
    expect(page.texts('li')).toEqual([]);
  });

  it("lists a server's errors after joiSubmit", async () => {
    const form = abForm({ a: 'x', b: 'x' });
    const save = () =>
      joiSubmit(form, () => Promise.reject({ status: 422, error: { b: '<b>Taken</b>' } }));
    const page = await render(joiForm(SUMMARY + inputs('ab'), '(ngSubmit)="save()"'), {
      form,
      save,
    });
    await page.submit();
    await page.after(nextTask);
    expect([page.texts('li'), focused()]).toEqual([['<b>Taken</b>'], 'joi-error-summary']);
  });
});
