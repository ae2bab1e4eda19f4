import { signal } from '@angular/core';
import { FormControl, NG_VALUE_ACCESSOR, Validators } from '@angular/forms';
import { MatInputModule } from '@angular/material/input';
import Joi from 'joi';
import { joiSubmit, joiValidator } from 'ngx-joi';
import { controlsFor, formOf, nextTask } from '../../testing/forms';
import { componentOf, render, SUBMIT_WAYS, until } from '../../testing/pages';

const text = Joi.string().required();
const rules = Joi.array().items(Joi.object({ severity: text, key: text }));
const address = Joi.object({ street: text, city: text });
const GOOD = { severity: 'low', key: 'a' };
const NO_SEVERITY = { severity: '', key: 'b' };
const IN_ROW_2 = 'Rules, row 2: Severity is required';

const input = (key) => `<input id="${key}" formControlName="${key}">`;
const rowsOf = (fields) => `<div formArrayName="rows">
  @for (row of inner.controls.rows.controls; track row) {<div [formGroupName]="$index">${fields}</div>}</div>`;
const ROWS = rowsOf(`<input [id]="'severity' + $index" formControlName="severity">
  <input [id]="'key' + $index" formControlName="key">`);
const withForm = (html, attributes = 'joiForm') =>
  `<div [formGroup]="inner" ${attributes}>${html}</div>`;
const outerForm = (html) => `<form [formGroup]="form" joiForm>${html}</form>`;
const RULES = '<test-rules formControlName="rules" />';

/** A custom control whose template has the form `inner`. The control's value is the value of `part`. */
function subForm(selector, html, inner, part = inner, { members = {}, ...metadata }: any = {}) {
  const accessor: any = {
    writeValue: (value) => part.patchValue(value, { emitEvent: false }),
    registerOnChange: (change) => part.valueChanges.subscribe(change),
    registerOnTouched: (touch) => (accessor.touch = touch),
  };
  return componentOf(
    selector,
    `<div (focusout)="accessor.touch()">${html}</div>`,
    { inner, accessor, ...members },
    {
      providers: [{ provide: NG_VALUE_ACCESSOR, useValue: accessor, multi: true }],
      ...metadata,
    },
  );
}

async function open(
  rows,
  {
    html = withForm(ROWS),
    outer = outerForm(RULES),
    innerRule = rules,
    outerRule = rules,
    name = 'x',
    ...metadata
  }: any = {},
) {
  const inner = controlsFor({ rows });
  if (innerRule) inner.addValidators(joiValidator(Joi.object({ rows: innerRule })));
  inner.updateValueAndValidity();
  const form = formOf(Joi.object({ name: text, rules: outerRule }), {
    name,
    rules: new FormControl(rows),
  });
  const imports = [subForm('test-rules', html, inner, inner.controls.rows, metadata)];
  return { ...(await look(outer, form, imports)), inner };
}

async function look(html, form, imports) {
  const page = await render(html, { form }, { imports });
  return {
    ...page,
    form,
    /** The visible messages, the fields that have `aria-invalid` or `aria-describedby`, and the focused element. */
    seen: () => ({
      texts: page
        .one('form')
        .innerText.split('\n')
        .filter((line) => line.trim()),
      blamed: page.all('input:is([aria-invalid=true], [aria-describedby])').map(({ id }) => id),
      focus: document.activeElement!.localName === 'input' ? document.activeElement!.id : '',
    }),
    refuse: (error) =>
      page.after(() => joiSubmit(form, () => Promise.reject({ status: 400, error }))),
  };
}

describe('a failed submit of the outer form', () => {
  it("shows an inner form's errors under showWhen 'submitted', and lists those of its hidden fields", async () => {
    const html = withForm(rowsOf(input('severity')), 'joiForm joiShowWhen="submitted"');
    const page = await open([{ severity: '', key: '' }], { html });
    await page.submit();
    expect(page.texts('test-rules .joi-error')).toEqual([
      'Severity is required',
      'Rows, row 1: Key is required',
    ]);
  });
});

describe('a form inside a custom control', () => {
  const SECOND_ROW = { texts: ['Severity is required'], blamed: ['severity1'], focus: 'severity1' };

  for (const way of SUBMIT_WAYS) {
    it(`shows its own error once, and focuses its field, after a failed submit by ${way}`, async () => {
      const page = await open([GOOD, NO_SEVERITY]);
      await page.submitBy(way);
      expect(page.seen()).toEqual(SECOND_ROW);
    });
  }

  const field = (
    key,
  ) => `<mat-form-field><input matInput [id]="'${key}' + $index" formControlName="${key}">
    <mat-error joiError="${key}" /></mat-form-field>`;
  const shapes = {
    'on an <ng-container>': {
      html: `<ng-container [formGroup]="inner" joiForm>${ROWS}</ng-container>`,
    },
    'with a <form> of its own': { html: `<form [formGroup]="inner" joiForm>${ROWS}</form>` },
    "with Material's errors": {
      html: withForm(rowsOf(field('severity') + field('key'))),
      imports: [MatInputModule],
    },
    "under the app's own message": {
      outer: `<form [formGroup]="form" joiForm><p joiError="rules"></p>${RULES}</form>`,
    },
  };
  for (const [shape, options] of Object.entries(shapes)) {
    it(`shows its error once and focuses its field ${shape}`, async () => {
      const page = await open([GOOD, NO_SEVERITY], options);
      await page.after(() => joiSubmit(page.form, fail));
      await page.after(nextTask);
      expect(page.seen()).toEqual(SECOND_ROW);
    });
  }

  it('shows its errors when the outer form has no ngx-joi directive', async () => {
    const page = await open([GOOD, NO_SEVERITY], {
      outer: `<form [formGroup]="form">${RULES}</form>`,
    });
    await page.submit();
    expect(page.seen()).toEqual({ ...SECOND_ROW, focus: '' });
  });

  it('without its own joiForm has its error shown by the outer form, until the inner field is touched', async () => {
    const page = await open([GOOD, NO_SEVERITY], { html: withForm(ROWS, ''), ours: [] });
    await page.submit();
    expect(page.seen()).toEqual({ ...SECOND_ROW, texts: [IN_ROW_2] });
    await page.leave('#severity1');
    expect(page.seen()).toEqual(SECOND_ROW);
  });

  it("shows its errors when it uses Angular's validators", async () => {
    const page = await open([GOOD, NO_SEVERITY], { innerRule: null });
    const severity = page.inner.get('rows.1.severity');
    await page.after(
      () => (severity.addValidators(Validators.required), severity.updateValueAndValidity()),
    );
    await page.submit();
    expect(page.seen()).toEqual(SECOND_ROW);
  });

  it('does not take the focus from an earlier invalid field', async () => {
    const page = await open([GOOD, NO_SEVERITY], {
      name: '',
      outer: outerForm(input('name') + RULES),
    });
    await page.submit();
    expect(page.seen()).toEqual({
      texts: ['Name is required', 'Severity is required'],
      blamed: ['name', 'severity1'],
      focus: 'name',
    });
  });

  it('shows one message when a field is cleared, and none when it is filled again', async () => {
    const page = await open([GOOD, GOOD]);
    await page.type('#severity0', '');
    await page.leave('#severity0');
    await page.after(() => page.form.markAllAsTouched());
    expect(page.seen()).toEqual({
      texts: ['Severity is required'],
      blamed: ['severity0'],
      focus: '',
    });
    await page.type('#severity0', 'low');
    expect(page.seen()).toEqual({ texts: [], blamed: [], focus: '' });
  });

  for (const message of ['', '<p joiError="rules"></p>']) {
    it(`shows its error once from the start under 'always'${message && ", with the app's own message"}`, async () => {
      const outer = `<form [formGroup]="form" joiForm joiShowWhen="always">${message}${RULES}</form>`;
      const page = await open([GOOD, NO_SEVERITY], { outer });
      expect(page.seen()).toEqual({ ...SECOND_ROW, focus: '' });
    });
  }

  it('shows no message between a mousedown inside it and the click', async () => {
    const page = await open([NO_SEVERITY]);
    const fire = (selector, type) =>
      page.after(() =>
        page.one(selector).dispatchEvent(new Event(type, { bubbles: type === 'focusout' })),
      );
    await fire('#severity0', 'focus');
    await fire('#key0', 'mousedown');
    await fire('#severity0', 'blur');
    await fire('#severity0', 'focusout');
    expect(page.seen().texts).toEqual([]);
    await fire('#key0', 'click');
    expect(page.seen().texts).toEqual(['Severity is required']);
  });

  it('shows no errors after the outer form is reset, nor in a row that is added later', async () => {
    const page = await open([GOOD, NO_SEVERITY]);
    await page.submit();
    await page.after(() => page.form.reset(page.form.value));
    expect(page.seen().texts).toEqual([]);
    await page.submit();
    await page.after(() => page.inner.controls.rows.push(controlsFor(NO_SEVERITY)));
    expect(page.seen()).toEqual(SECOND_ROW);
  });

  it('shows no errors until the next submit if it is created after a submit', async () => {
    const [isAdding, draft] = [signal(false), formOf(Joi.object({ note: text }), { note: '' })];
    const page = await open([], {
      html: `@if (isAdding()) {<div [formGroup]="draft" joiForm>${input('note')}</div>}`,
      outerRule: Joi.array().min(2),
      members: { isAdding, draft },
    });
    await page.submit();
    await page.after(() => isAdding.set(true));
    expect(page.seen().texts).toEqual(['Rules must have at least 2 items']);
    await page.submit();
    expect(page.seen().texts).toContain('Note is required');
  });

  it("does not mark the fields of a removed inner form for the outer control's error", async () => {
    const [isAdding, draft] = [signal(true), formOf(Joi.object({ note: text }), { note: '' })];
    const page = await open([], {
      html: `<input id="search">@if (isAdding()) {<div [formGroup]="draft">${input('note')}</div>}`,
      outer: `<form [formGroup]="form">${RULES}<p joiError="rules"></p></form>`,
      outerRule: Joi.array().min(2),
      members: { isAdding, draft },
    });
    await page.after(() => isAdding.set(false));
    await page.submit();
    expect(page.seen().blamed).toEqual(['search']);
  });

  it('may contain a custom control that contains a field of the outer form', async () => {
    const box = (name) => `<div ${name} ngDefaultControl>`;
    const html = `${box('formControlName="a"')}${box('[formControl]="lone"')}${input('b')}</div></div>`;
    const form = formOf(Joi.object({ a: text, b: text }), { a: '', b: '' });
    const lone = new FormControl('', Validators.required);
    const page = await render(outerForm(html), { form, lone });
    await page.submit();
    expect(page.texts('.joi-error')).toContain('A is required');
  });

  it('is not marked as touched by a submit that succeeds', async () => {
    const page = await open([GOOD, NO_SEVERITY], { outerRule: Joi.array() });
    await page.after(() => joiSubmit(page.form, () => null));
    expect(page.seen().texts).toEqual([]);
  });

  it('is listed by row in the summary, whose links focus its first invalid field', async () => {
    const outer = outerForm(`<joi-error-summary />${RULES}`);
    const page = await open([GOOD, NO_SEVERITY, NO_SEVERITY], { outer });
    await page.submit();
    expect([page.texts('li'), document.activeElement!.localName]).toEqual([
      [IN_ROW_2, IN_ROW_2.replace('2', '3')],
      'joi-error-summary',
    ]);
    const targets = page.all('a').map((link) => (link.click(), document.activeElement!.id));
    expect(targets).toEqual(['severity1', 'severity2']);
  });

  it('lists the error of a hidden field once, and focuses the field when its own joiReveal handler shows it', async () => {
    const isOpen = signal(false);
    let isAsked = false;
    const page = await open([GOOD, NO_SEVERITY], {
      html: withForm(`<div [hidden]="!isOpen()">${ROWS}</div>`, 'joiForm (joiReveal)="reveal()"'),
      members: { isOpen, reveal: () => isOpen.set(isAsked) },
    });
    await page.submit();
    await until(() => document.activeElement!.textContent === 'Rows, row 2: Severity is required');
    expect(page.seen().texts).toEqual(['Rows, row 2: Severity is required']);
    isAsked = true;
    await page.submit();
    await until(() => document.activeElement!.id === 'severity1');
    await page.after(nextTask);
    expect(page.seen()).toEqual(SECOND_ROW);
  });

  it('has its error listed by the outer form while it is not rendered, and shows the error itself once it is', async () => {
    const page = await open([GOOD, NO_SEVERITY], { outer: outerForm(`@if (!shown()) {${RULES}}`) });
    await page.submit();
    expect(page.seen().texts).toEqual([IN_ROW_2]);
    await page.after(() => page.fixture.componentInstance.shown.set(false));
    await until(() => document.activeElement!.id === 'severity1');
    await page.after(nextTask);
    expect(page.seen()).toEqual(SECOND_ROW);
  });

  describe('with an error that only the outer control has', () => {
    const inRow2 = { ...SECOND_ROW, texts: [IN_ROW_2] };

    it("names the row, and marks the inner field at the error's path as invalid", async () => {
      const page = await open([GOOD, NO_SEVERITY], { innerRule: null });
      await page.submit();
      expect([page.seen(), page.description('#severity1')]).toEqual([inRow2, [IN_ROW_2]]);
      await page.type('#severity1', 'low');
      await page.type('#key0', '');
      expect(page.seen().blamed).toEqual(['key0']);
    });

    it('marks the inner field as invalid without any joiForm', async () => {
      const outer = `<form [formGroup]="form">${RULES}<p joiError="rules"></p></form>`;
      const page = await open([GOOD, NO_SEVERITY], {
        outer,
        html: withForm(ROWS, ''),
        innerRule: null,
        ours: [],
      });
      await page.submit();
      expect(page.seen()).toEqual({ ...inRow2, focus: '' });
    });

    it("marks the inner field as invalid for a server's error", async () => {
      const page = await open([GOOD, GOOD]);
      await page.refuse({ errors: { 'rules[0].key': ['Taken'] } });
      expect(page.seen()).toEqual({
        texts: ['Rules, row 1: Taken'],
        blamed: ['key0'],
        focus: 'key0',
      });
    });

    for (const path of ['rules.length', 'rules[7].key', 'rules.constructor.name']) {
      it(`shows a server's error for ${path}, which matches no inner field`, async () => {
        const page = await open([GOOD]);
        await page.refuse({ errors: { [path]: ['Odd'] } });
        expect(page.seen().texts).toEqual(['Odd']);
      });
    }

    it('marks the first field for an error of the whole value, unless another field is invalid', async () => {
      const page = await open([GOOD, GOOD], { outerRule: Joi.array().min(3) });
      const TOO_FEW = 'Rules must have at least 3 items';
      await page.submit();
      expect(page.seen()).toEqual({ texts: [TOO_FEW], blamed: ['severity0'], focus: 'severity0' });
      await page.type('#severity1', '');
      await page.submit();
      expect([page.seen(), page.description('#severity1')]).toEqual([
        { ...SECOND_ROW, texts: ['Severity is required', TOO_FEW] },
        jasmine.arrayWithExactContents(['Severity is required', TOO_FEW]),
      ]);
    });

    it('puts the row number in the message for an array of strings, but not for a multi-select', async () => {
      const list = Joi.array().items(Joi.string().min(2));
      const value = () => new FormControl(['ok', 'x']);
      const form = formOf(Joi.object({ tags: list, picks: list }), {
        tags: value(),
        picks: value(),
      });
      const html =
        '@for (row of inner.controls; track row) {<input [id]="$index" [formControl]="row">}';
      const page = await look(
        outerForm(
          '<test-tags formControlName="tags" /><select multiple formControlName="picks"></select>',
        ),
        form,
        [subForm('test-tags', html, controlsFor(['', '']))],
      );
      await page.submit();
      expect(page.seen()).toEqual({
        texts: [
          'Tags, row 2: Tags must be at least 2 characters',
          'Picks must be at least 2 characters',
        ],
        blamed: ['1'],
        focus: '1',
      });
    });

    it('sets the ARIA attributes on the inner input if the custom control wraps a single input', async () => {
      const html = '<input id="only" [formControl]="inner">';
      const page = await look(
        outerForm('<test-text formControlName="a" />'),
        formOf(Joi.object({ a: text }), { a: '' }),
        [subForm('test-text', html, new FormControl(''))],
      );
      await page.submit();
      await page.leave('#only');
      expect([page.seen(), page.one('#only').ariaRequired]).toEqual([
        { texts: ['A is required'], blamed: ['only'], focus: 'only' },
        'true',
      ]);
    });
  });

  describe('nested in another sub-form', () => {
    function openNested(city) {
      const home = { street: 'Via Appia', city };
      const person = Joi.object({ name: text, home: address });
      const inner = subForm(
        'test-address',
        withForm(input('street') + input('city')),
        formOf(address, home),
      );
      const middle = formOf(person, { name: 'Ann', home: new FormControl(home) });
      const html = withForm(`${input('name')}<test-address formControlName="home" />`);
      return look(
        outerForm('<test-person formControlName="owner" />'),
        formOf(Joi.object({ owner: person }), { owner: new FormControl(middle.value) }),
        [subForm('test-person', html, middle, middle, { imports: [inner] })],
      );
    }

    it('shows its error once', async () => {
      const page = await openNested('');
      await page.submit();
      expect(page.seen()).toEqual({ texts: ['City is required'], blamed: ['city'], focus: 'city' });
    });

    it("gets a server's error by its path", async () => {
      const page = await openNested('Rome');
      await page.refuse({ errors: { 'owner.home.city': ['Unknown'] } });
      expect(page.seen()).toEqual({ texts: ['Unknown'], blamed: ['city'], focus: 'city' });
    });
  });

  it('still shows its error and gets the focus after the outer form is replaced', async () => {
    const current = signal(formOf(Joi.object({ home: address }), { home: new FormControl({}) }));
    const inner = formOf(address, { street: 'x', city: '' });
    const page = await render(
      '<form [formGroup]="current()" joiForm><test-address formControlName="home" /></form>',
      { current },
      { imports: [subForm('test-address', withForm(input('street') + input('city')), inner)] },
    );
    await page.after(() =>
      current.set(formOf(Joi.object({ home: address }), { home: new FormControl(inner.value) })),
    );
    await page.submit();
    expect([page.texts('.joi-error'), document.activeElement!.id]).toEqual([
      ['City is required'],
      'city',
    ]);
  });
});
