import { computed, signal, SkipSelf, ViewEncapsulation } from '@angular/core';
import {
  ControlContainer,
  FormControl,
  FormGroup,
  FormGroupDirective,
  Validators,
} from '@angular/forms';
import Joi from 'joi';
import { joiRequired, joiValidator, provideJoi } from 'ngx-joi';
import { subtreeOf } from '../../controls/traversal';
import { controlsFor, formOf } from '../../testing/forms';
import { componentOf, render } from '../../testing/pages';

const name = Joi.string().min(3).required();
const nameForm = (value: any = '') => formOf(Joi.object({ name }), { name: value });
const inForm = (html, attributes = '') => `<form [formGroup]="form" ${attributes}>${html}</form>`;
const INPUT = '<input formControlName="name">';
const FIELD = `${INPUT}<p joiError="name"></p>`;
const REQUIRED = ['Name is required'];
const SHORT = ['Name must be at least 3 characters'];
const always = { providers: [provideJoi({ showWhen: 'always' })] };

describe('joiError', () => {
  it('writes the first message once the control is touched, and clears it when the control is valid', async () => {
    const page = await render(inForm(FIELD), {
      form: formOf(Joi.object({ name: name.alphanum() }), { name: '' }),
    });
    await page.type('input', '!');
    expect(page.texts('p')).toEqual([]);
    await page.leave('input');
    expect(page.texts('p')).toEqual(SHORT);
    await page.type('input', 'Ann');
    expect(page.one('p').textContent).toBe('');
  });

  it('writes text, never HTML', async () => {
    const form = formOf(Joi.object({ name: name.label('<img src=x>') }), { name: '' });
    const page = await render(inForm(FIELD), { form }, always);
    expect([page.texts('p'), page.all('img')]).toEqual([['<img src=x> is required'], []]);
  });

  describe('its target', () => {
    it('can be a control name, a path, an index, a control, or the enclosing group or array', async () => {
      const schema = Joi.object({
        g: Joi.object({ name, id: name }),
        rows: Joi.array().items(name.optional()).min(2),
        'a.b': name,
      });
      const form = formOf(schema, { g: { name: '' }, rows: ['x'] });
      form.addControl('a.b', new FormControl(''));
      const html = `<p joiError="g.name"></p><p [joiError]="form.get('g.name')"></p><p joiError="a.b"></p>
        <div formGroupName="g"><p joiError="name"></p><p joiError></p></div>
        <div formArrayName="rows"><p [joiError]="0"></p><p joiError></p></div>`;
      expect((await render(inForm(html), { form }, always)).texts('p')).toEqual([
        ...REQUIRED,
        ...REQUIRED,
        'A b is required',
        ...REQUIRED,
        'Id is required',
        'Rows must be at least 3 characters',
        'Rows must have at least 2 items',
      ]);
    });

    const mistakes: [string, RegExp][] = [
      [
        inForm('<div formGroupName="g"><p joiError="nmae"></p></div>'),
        /joiError cannot find a control at "g.nmae"/,
      ],
      [inForm('<p *joiEachError="\'g.x\'"></p>'), /joiEachError cannot find a control at "g.x"/],
      [inForm('<p [joiError]="form.get(\'nmae\')"></p>'), /given null/],
      ['<p joiError="name"></p>', /"name" outside a form/],
      ['<div joiForm></div>', /joiForm must be on the element that has \[formGroup\]/],
      ['<joi-error-summary />', /must be inside/],
    ];
    for (const [html, error] of mistakes) {
      it(`is checked, and a mistake throws ${error}`, () =>
        expectAsync(render(html, { form: controlsFor({ g: { name: '' } }) })).toBeRejectedWithError(
          error,
        ));
    }
  });

  describe('with showWhen', () => {
    const rules: [any, string[]][] = [
      [undefined, ['left', 'submitted']],
      ['dirty', ['typed', 'left', 'submitted']],
      ['submitted', ['submitted']],
      ['always', ['new', 'typed', 'left', 'submitted', 'reset']],
      [(control, submitted) => control.dirty && !submitted, ['typed', 'left']],
    ];
    const places = {
      provideJoi: (showWhen) => [inForm(FIELD), { providers: [provideJoi({ showWhen })] }],
      'the form': () => [inForm(FIELD, '[joiShowWhen]="rule"'), {}],
      'the message': () => [inForm(`${INPUT}<p joiError="name" [joiShowWhen]="rule"></p>`), {}],
    };
    for (const [rule, expected] of rules) {
      for (const [place, setUp] of Object.entries(places)) {
        it(`shows the message only in the states ${expected}, for a rule set on ${place}`, async () => {
          const form = nameForm();
          const [html, options] = setUp(rule) as any;
          const page = await render(html, { form, rule }, options);
          const moments = {
            new: () => undefined,
            typed: () => page.type('input', 'x'),
            left: () => page.leave('input'),
            submitted: () => page.submit(),
            reset: () => page.after(() => form.reset()),
          };
          const shownAt: string[] = [];
          for (const [moment, act] of Object.entries(moments)) {
            await act();
            if (page.texts('p').length) shownAt.push(moment);
          }
          expect([shownAt, page.all('.joi-error')]).toEqual([expected, []]);
        });
      }
    }

    it("prefers the element's joiShowWhen to the form's, and the form's to provideJoi", async () => {
      const html = inForm(
        '<p joiError="name"></p><b joiError="name" joiShowWhen="always"></b>',
        'joiShowWhen="submitted"',
      );
      const page = await render(html, { form: nameForm() }, always);
      expect([page.texts('p'), page.texts('b')]).toEqual([[], REQUIRED]);
    });

    it('shows no message after a reset with emitEvent: false, even if the element is rendered later', async () => {
      const form = nameForm();
      const page = await render(inForm(`${INPUT}@if (shown()) {<p joiError="name"></p>}`), {
        form,
      });
      const { shown } = page.fixture.componentInstance;
      await page.submit();
      await page.after(() => form.reset(undefined, { emitEvent: false }));
      expect(page.texts('p')).toEqual([]);
      await page.after(() => shown.set(false));
      await page.after(() => shown.set(true));
      expect(page.texts('p')).toEqual([]);
    });

    it('shows no message when the submit handler resets the form', async () => {
      const page = await render(inForm(FIELD, '(ngSubmit)="form.reset()"'), {
        form: nameForm('Ann'),
      });
      await page.submit();
      expect(page.texts('p')).toEqual([]);
    });

    it('shows the message if the element is rendered after the submit, inside a nested [formGroup]', async () => {
      const shown = signal(false);
      const form = formOf(Joi.object({ g: Joi.object({ name }) }), { g: { name: '' } });
      const page = await render(
        inForm(`@if (shown()) {<div [formGroup]="form.controls.g">${FIELD}</div>}`),
        { form, shown },
      );
      await page.submit();
      await page.after(() => shown.set(true));
      expect(page.texts('p')).toEqual(REQUIRED);
    });
  });

  describe('as the form changes', () => {
    const layouts = {
      'beside its input': () => [inForm(FIELD), []],
      'in a child component of its own': () => [
        inForm(`${INPUT}<test-child />`),
        [componentOf('test-child', '<p joiError="name"></p>')],
      ],
      'with no input': () => [
        inForm('<test-child />'),
        [componentOf('test-child', '<p joiError="name"></p>')],
      ],
    };
    for (const [layout, setUp] of Object.entries(layouts)) {
      it(`updates the message after calls with emitEvent: false (${layout})`, async () => {
        const form = nameForm(new FormControl('', Validators.maxLength(4)));
        const [html, imports] = setUp() as any;
        const page = await render(html, { form }, { imports });
        const silent = { emitEvent: false };
        const steps: [() => void, string[]][] = [
          [() => form.markAllAsTouched(), REQUIRED],
          [() => form.markAsUntouched(silent), []],
          [() => form.markAllAsTouched(silent), REQUIRED],
          [() => form.setValue({ name: 'x' }, silent), SHORT],
          [() => form.setValue({ name: 'Annie' }, silent), ['Name must be at most 4 characters']],
          [() => form.get('name').disable(silent), []],
          [() => form.reset({ name: { value: 'Ann', disabled: false } }, silent), []],
          [
            () => (form.markAllAsTouched(), form.get('name').setErrors({ odd: true }, silent)),
            ['Name is not valid'],
          ],
          [() => form.get('name').setErrors({ required: true }), REQUIRED],
        ];
        for (const [act, expected] of steps) {
          await page.after(act);
          expect(page.texts('p')).withContext(String(act)).toEqual(expected);
        }
      });

      it(`updates the message when the form or the control is replaced (${layout})`, async () => {
        const current = signal(nameForm());
        const [html, imports] = setUp() as any;
        const page = await render(
          html.replace('"form"', '"current()"'),
          { current },
          { imports, ...always },
        );
        await page.after(() => current.set(nameForm('x')));
        expect(page.texts('p')).toEqual(SHORT);
        await page.after(() => current().setControl('name', new FormControl('')));
        expect(page.texts('p')).toEqual(REQUIRED);
      });
    }

    it('keeps each message with its row when an earlier FormArray row is removed', async () => {
      const form = formOf(Joi.object({ rows: Joi.array().items(Joi.object({ name })) }), {
        rows: [{ name: 'Ann' }, { name: 'x' }, { name: '' }],
      });
      const viewProviders = [
        {
          provide: ControlContainer,
          useFactory: (outer) => outer,
          deps: [[new SkipSelf(), ControlContainer]],
        },
      ];
      const html = `<div formArrayName="rows">@for (row of form.controls.rows.controls; track row) {
        <div [formGroupName]="$index"><test-row /><button type="button" (click)="form.controls.rows.removeAt($index)"></button></div>}</div>`;
      const page = await render(
        inForm(html),
        { form },
        { imports: [componentOf('test-row', FIELD, {}, { viewProviders })], ...always },
      );
      await page.click('button');
      expect(page.all('p').map(({ textContent }) => textContent)).toEqual([...SHORT, ...REQUIRED]);
      expect(page.description('input')).toEqual(SHORT);
    });

    it('keeps the message when the input with formControlName is rendered later by @if', async () => {
      const shown = signal(false);
      const page = await render(
        inForm(`@if (shown()) {${INPUT}}<p joiError="name"></p>`),
        { form: nameForm(), shown },
        always,
      );
      await page.after(() => shown.set(true));
      expect([page.texts('p'), page.description('input')]).toEqual([REQUIRED, REQUIRED]);
    });

    for (const updateOn of ['blur', 'submit'] as const) {
      it(`updates the message only on ${updateOn} under updateOn: '${updateOn}'`, async () => {
        const form = new FormGroup(
          { name: new FormControl('') },
          { validators: joiValidator(Joi.object({ name })), updateOn },
        );
        const page = await render(inForm(FIELD), { form }, always);
        await page.type('input', 'x');
        expect(page.texts('p')).toEqual(REQUIRED);
        await (updateOn === 'blur' ? page.leave('input') : page.submit());
        expect(page.texts('p')).toEqual(SHORT);
      });
    }

    it('does not touch the DOM of a message that has not changed', async () => {
      const form = formOf(Joi.object({ name, other: name.custom((value) => value) }), {
        name: '',
        other: 'x',
      });
      const page = await render(
        inForm(
          `${FIELD}<section><input formControlName="other"><b joiError="other"></b></section>`,
        ),
        { form },
        always,
      );
      const changes: unknown[] = [];
      new MutationObserver((records) => changes.push(...records)).observe(page.one('section'), {
        subtree: true,
        childList: true,
        attributes: true,
        characterData: true,
      });
      await page.type('input', 'x');
      expect([page.texts('p'), changes]).toEqual([SHORT, []]);
    });

    it('removes its subscriptions and validators from the controls when it is destroyed', async () => {
      const form = nameForm();
      const traces = () =>
        subtreeOf(form).map((control: any) => [
          control._events.observers.length,
          control.statusChanges.observers.length,
          [control._rawValidators].flat().length,
        ]);
      const before = traces();
      const page = await render(inForm(`${FIELD}<joi-error-summary />`, 'joiForm'), { form });
      await page.submit();
      page.fixture.destroy();
      expect(traces()).toEqual(before);
    });
  });

  describe('errors from other validators', () => {
    const foreign: [any, any, string][] = [
      [Validators.required, '', 'First name is required'],
      [Validators.minLength(3), 'x', 'First name must be at least 3 characters'],
      [Validators.min(2), 1, 'First name must be at least 2'],
      [Validators.pattern(/\d/), 'x', 'First name is not in the expected format'],
      [
        () => ({ ngbDate: { invalid: 'x' }, required: true }),
        'x',
        'First name must be a valid date',
      ],
      [
        () => ({ ngbDate: { maxDate: { maxDate: { year: 2031, month: 5, day: 6 } } } }),
        'x',
        'First name must be on or before May 6, 2031',
      ],
      [
        () => ({ matEndDateInvalid: { start: new Date(2031, 4, 6) } }),
        'x',
        'First name must be on or after May 6, 2031',
      ],
      [() => ({ constructor: true }), 'x', 'First name is not valid'],
    ];
    for (const [validator, value, expected] of foreign) {
      it(expected, async () => {
        const form = new FormGroup({ firstName: new FormControl(value, validator) });
        expect(
          (await render(inForm('<p joiError="firstName"></p>'), { form }, always)).texts('p'),
        ).toEqual([expected]);
      });
    }

    it("use the schema's label, and are not shown if a Joi error has the same text", async () => {
      const form = formOf(Joi.object({ name: name.label('Who') }), {
        name: new FormControl('', [Validators.required, Validators.minLength(3), Validators.email]),
      });
      const page = await render(
        inForm(`${INPUT}<p *joiEachError="'name'; let issue">{{ issue.message }}</p>`),
        { form },
        always,
      );
      expect(page.texts('p')).toEqual(['Who is required']);
      await page.type('input', 'x');
      expect(page.texts('p')).toEqual([
        'Who must be at least 3 characters',
        'Who must look like name@example.com',
      ]);
    });
  });

  describe('for a screen reader', () => {
    const aria = (element) =>
      ['invalid', 'required'].map((key) => element.getAttribute(`aria-${key}`));

    it("sets aria-invalid and aria-describedby while a message shows, and keeps the app's ids", async () => {
      const hint = signal('a');
      const html =
        '<input formControlName="name" [attr.aria-describedby]="hint()"><i id="a">A</i><i id="b">B</i><p joiError="name"></p>';
      const page = await render(inForm(html), { form: nameForm(), hint });
      expect([aria(page.one('input')), page.description('input'), page.one('p').ariaLive]).toEqual([
        [null, 'true'],
        ['A'],
        'polite',
      ]);
      await page.leave('input');
      expect([aria(page.one('input')), page.description('input')]).toEqual([
        ['true', 'true'],
        ['A', ...REQUIRED],
      ]);
      await page.after(() => hint.set('b'));
      expect(page.description('input')).toEqual(['B', ...REQUIRED]);
      await page.type('input', 'Ann');
      expect([aria(page.one('input')), page.description('input')]).toEqual([[null, 'true'], ['B']]);
    });

    it("keeps the message's id and role, and removes the ARIA attributes when the message is destroyed", async () => {
      const page = await render(
        inForm(`${INPUT}@if (shown()) {<p id="own" role="alert" joiError="name"></p>}`),
        { form: nameForm() },
        always,
      );
      expect([page.one('input').getAttribute('aria-describedby'), page.one('p').ariaLive]).toEqual([
        'own',
        null,
      ]);
      await page.after(() => page.fixture.componentInstance.shown.set(false));
      expect([aria(page.one('input')), page.description('input')]).toEqual([[null, null], []]);
    });

    it('updates aria-required when a when() condition changes', async () => {
      const form = formOf(
        Joi.object({
          on: Joi.boolean(),
          name: Joi.string().when('on', { is: true, then: Joi.required() }),
        }),
        { on: false, name: 'Ann' },
      );
      const page = await render(inForm(`${FIELD}<input type="checkbox" formControlName="on">`), {
        form,
      });
      expect(page.one('input').ariaRequired).toBeNull();
      await page.click('[type=checkbox]');
      expect(page.one('input').ariaRequired).toBe('true');
    });

    it('sets ARIA attributes on a [formControl] outside any form, and updates them', async () => {
      const control = signal(formOf(name.label('Name'), ''));
      const page = await render(
        '<input [formControl]="control()"><p [joiError]="control()"></p>',
        { control },
        always,
      );
      await page.after(() => control.set(new FormControl('x', Validators.minLength(3))));
      expect(page.description('input')).toEqual(['This field must be at least 3 characters']);
    });

    it('finds a field in a shadow root', async () => {
      const viewProviders = [{ provide: ControlContainer, useExisting: FormGroupDirective }];
      const child = componentOf(
        'test-child',
        FIELD,
        {},
        { viewProviders, encapsulation: ViewEncapsulation.ShadowDom },
      );
      const page = await render(
        inForm('<test-child />'),
        { form: nameForm() },
        { imports: [child], ...always },
      );
      expect(page.one('test-child').shadowRoot.querySelector('input').ariaInvalid).toBe('true');
    });
  });
});

describe('*joiEachError', () => {
  const password = Joi.string()
    .min(4)
    .message('Longer')
    .pattern(/\d/)
    .message('A digit')
    .pattern(/[A-Z]/)
    .message('A capital');

  it('renders its template once per message, and reuses the views of unchanged messages', async () => {
    const html = `<input formControlName="password"><ul><li *joiEachError="'password'; showWhen: 'dirty'; let issue" [title]="issue.type">{{ issue.message }}</li></ul>`;
    const page = await render(inForm(html), {
      form: formOf(Joi.object({ password }), { password: '' }),
    });
    expect(page.one('ul').ariaLive).toBe('polite');
    await page.type('input', 'xxxx');
    const [, capital] = page.all('li');
    await page.type('input', 'x');
    expect([page.texts('li'), page.one('li').title]).toEqual([
      ['Longer', 'A digit', 'A capital'],
      'string.min',
    ]);
    await page.type('input', 'x1');
    expect(page.description('input')).toEqual(['Longer', 'A capital']);
    expect(page.all('li')[1]).toBe(capital);
  });
});

describe('joiWarning', () => {
  it('shows the first warning, and sets aria-describedby but not aria-invalid', async () => {
    const form = formOf(Joi.object({ name: Joi.string().min(3).warn() }), { name: 'x' });
    const page = await render(inForm(`${FIELD}<b joiWarning="name"></b>`), { form });
    await page.leave('input');
    expect([page.texts('p'), page.description('input'), page.one('input').ariaInvalid]).toEqual([
      [],
      SHORT,
      null,
    ]);
  });
});

describe('joiRequired', () => {
  it('returns whether the control is required now, and updates a template that calls it', () => {
    const text = Joi.string();
    const schema = Joi.object({
      on: Joi.boolean(),
      when: text.when('on', { is: true, then: Joi.required() }),
      conditional: Joi.alternatives().conditional('on', {
        is: true,
        then: text.required(),
        otherwise: text,
      }),
      mayBeBlank: text.allow('').required(),
      rows: Joi.array().items(text),
    });
    const form = formOf(schema, {
      on: false,
      when: 'x',
      conditional: '',
      mayBeBlank: 'x',
      rows: ['x'],
    });
    const required = computed(() =>
      ['on', 'when', 'conditional', 'mayBeBlank', 'rows.0'].filter((path) =>
        joiRequired(form.get(path)),
      ),
    );
    expect(required()).toEqual(['rows.0']);
    form.get('on').setValue(true);
    expect(required()).toEqual(['when', 'conditional', 'rows.0']);
    expect([
      joiRequired(new FormControl()),
      joiRequired(formOf(text, '', { prefs: { presence: 'required' } })),
    ]).toEqual([false, true]);
  });
});
