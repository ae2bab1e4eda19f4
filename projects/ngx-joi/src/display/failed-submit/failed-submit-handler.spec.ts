import { ScrollingModule } from '@angular/cdk/scrolling';
import { signal } from '@angular/core';
import { Validators, FormControl } from '@angular/forms';
import { MATERIAL_ANIMATIONS } from '@angular/material/core';
import { MatExpansionModule } from '@angular/material/expansion';
import { MatTabsModule } from '@angular/material/tabs';
import { TestBed } from '@angular/core/testing';
import fc from 'fast-check';
import Joi from 'joi';
import { joiSubmit, joiSubmitting, provideJoi } from 'ngx-joi';
import { de } from 'ngx-joi/locales';
import { controlsFor, deferredRule, formOf, nextTask } from '../../testing/forms';
import { render, SUBMIT_WAYS, until } from '../../testing/pages';

const text = Joi.string().required();
const joiForm = (html, attributes = '') =>
  `<form [formGroup]="form" joiForm ${attributes}>${html}</form>`;
const input = (key) => `<input id="${key}" formControlName="${key}">`;
const abForm = (value = {}) =>
  formOf(Joi.object({ a: text, b: text }), { a: 'ok', b: '', ...value });
const focused = () =>
  document.activeElement!.id.replace(/^joi-message.*/, '') || document.activeElement!.className;
const LISTED = 'form > .joi-error:last-child a';
const material = {
  imports: [MatTabsModule, MatExpansionModule, ScrollingModule],
  providers: [{ provide: MATERIAL_ANIMATIONS, useValue: { animationsDisabled: true } }],
};
const tabs = `<mat-tab-group [selectedIndex]="tab()"><mat-tab label="1">${input('a')}</mat-tab><mat-tab label="2">${input('b')}</mat-tab></mat-tab-group>`;

for (const way of SUBMIT_WAYS)
  describe(`after a failed submit by ${way}, an error that is hidden`, () => {
    const hidden = {
      'on another tab': tabs,
      'in a collapsed panel': `${input('a')}<mat-expansion-panel>${input('b')}</mat-expansion-panel>`,
      'in a box without height': `${input('a')}<div style="height: 0; overflow: hidden">${input('b')}</div>`,
      'bound to no element': input('a'),
      'with a message that the app keeps hidden': `${input('a')}<p joiError="b" hidden></p>`,
      "beside the app's own message for the form": `${input('a')}<p joiError></p>`,
    };
    for (const [where, html] of Object.entries(hidden)) {
      it(`${where} is listed in the form's own message, which gets the focus`, async () => {
        const form = abForm();
        const page = await render(joiForm(html), { form, tab: signal(0) }, material);
        expect(page.texts(LISTED)).toEqual([]);
        await page.submitBy(way);
        expect([page.texts(LISTED), focused()]).toEqual([['B is required'], 'joi-error']);
        await page.after(() => form.get('b').setValue('x'));
        expect(page.one('form > .joi-error:last-child').matches(':empty')).toBeTrue();
      });
    }

    it('is listed by the summary, which gets the focus', async () => {
      const page = await render(joiForm(`<joi-error-summary />${input('a')}`), { form: abForm() });
      await page.submitBy(way);
      expect([page.texts('li'), document.activeElement]).toEqual([
        ['B is required'],
        page.one('joi-error-summary'),
      ]);
    });

    const clipped = {
      'an inline box': `<span style="overflow: hidden">${input('b')}</span>`,
      'a flat box that it is positioned out of': `<div style="height: 0; overflow: hidden"><div style="position: absolute">${input('b')}</div></div>`,
    };
    for (const [box, html] of Object.entries(clipped)) {
      it(`is not reported for a field in ${box}, where overflow: hidden clips nothing`, async () => {
        const page = await render(joiForm(html), { form: abForm() });
        await page.submitBy(way);
        expect([page.texts(LISTED), focused()]).toEqual([[], 'b']);
      });
    }

    it('is listed only while it is hidden', async () => {
      const page = await render(joiForm(`${input('a')}<div>${input('b')}</div>`), {
        form: abForm({ a: '' }),
      });
      await page.submitBy(way);
      for (const isHidden of [true, false]) {
        await page.after(() => ((page.one('div:has(#b)').hidden = isHidden), nextTask()));
        expect([page.texts(LISTED), focused()]).toEqual([isHidden ? ['B is required'] : [], 'a']);
      }
    });

    it('is listed only by the summary, unless the summary is hidden too', async () => {
      const isAway = signal(false);
      const page = await render(
        joiForm(`<div [hidden]="isAway()"><joi-error-summary /></div>${input('a')}`),
        { form: abForm(), isAway },
      );
      await page.submitBy(way);
      expect([page.texts('li'), page.texts(LISTED)]).toEqual([['B is required'], []]);
      await page.after(() => isAway.set(true));
      await page.submitBy(way);
      expect([page.texts(LISTED), focused()]).toEqual([['B is required'], 'joi-error']);
    });

    for (const summary of ['', '<joi-error-summary />']) {
      it(`is revealed by the app, and then focused${summary && ', from the summary'}`, async () => {
        const [form, tab, revealed] = [abForm(), signal(0), [] as unknown[]];
        const reveal = (control) => (revealed.push(control), tab.set(1));
        const page = await render(
          joiForm(summary + tabs, '(joiReveal)="reveal($event)"'),
          { form, tab, reveal },
          material,
        );
        await page.submitBy(way);
        if (summary) await page.click('li a');
        await until(() => focused() === 'b');
        await page.after(nextTask);
        expect([revealed, page.description('#b'), page.texts(LISTED)]).toEqual([
          [form.get('b')],
          ['B is required'],
          [],
        ]);
      });
    }

    it('in a virtual scroll is listed with its row number, and unrendered rows get no message element', async () => {
      const rows = Array.from({ length: 300 }, (_, i) => ({
        quantity: i === 199 ? '' : 'x',
        more: {},
      }));
      const schema = Joi.object({
        products: Joi.array().items(Joi.object({ quantity: text, more: Joi.object() })),
      });
      const form = formOf(schema, { products: rows });
      const html = `<cdk-virtual-scroll-viewport #list formArrayName="products" itemSize="40" style="height: 200px">
      <div *cdkVirtualFor="let row of form.controls.products.controls; let i = index" [formGroup]="row" style="height: 40px">
        <input [id]="'row' + i" formControlName="quantity"></div></cdk-virtual-scroll-viewport>`;
      let isAsked = false;
      const page = await render(
        joiForm(html, '(joiReveal)="asked() && list.scrollToIndex(199)"'),
        { form, asked: () => isAsked },
        material,
      );
      await until(() => page.all('input').length);
      await page.submitBy(way);
      expect(page.texts(LISTED)).toEqual(['Products, row 200: Quantity is required']);
      expect(page.all('.joi-error').length).toBe(page.all('input').length * 2 + 2);
      // Wait two frames, because Firefox scrolls to the focused field with a delay.
      await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
      isAsked = true;
      await page.click(LISTED);
      await until(() => focused() === 'row199');
      await page.after(nextTask);
      expect([page.description('#row199'), page.texts(LISTED)]).toEqual([
        ['Quantity is required'],
        [],
      ]);
    });
  });

describe('after a failed submit, an error', () => {
  it('from an Angular validator in a nested row is listed with translated labels and row numbers', async () => {
    const form = formOf(Joi.object(), {
      teams: [{ people: ['x', new FormControl('', Validators.required)] }],
    });
    const names = { Teams: 'Gruppen', People: 'Leute' };
    const page = await render(
      joiForm(''),
      { form },
      { providers: [provideJoi({ messages: de, label: (name) => names[name] })] },
    );
    await page.submit();
    expect(page.texts(LISTED)).toEqual([
      'Gruppen, Zeile 1, Leute, Zeile 2: Leute ist erforderlich',
    ]);
  });

  it('of a group puts the focus on its message, and not on a valid field of the group', async () => {
    const form = formOf(Joi.object({ rows: Joi.array().min(2) }), { rows: ['ok'] });
    const page = await render(joiForm(`<div formArrayName="rows">${input(0)}</div>`), { form });
    await page.submit();
    expect(document.activeElement!.textContent).toBe('Rows must have at least 2 items');
  });

  it('is visible whichever fields are hidden or not rendered', async () => {
    const ways = {
      shown: (html) => html,
      absent: () => '',
      hidden: (html) => `<div hidden>${html}</div>`,
      invisible: (html) => `<div style="visibility: hidden">${html}</div>`,
      closed: (html) => `<details><summary>More</summary>${html}</details>`,
    };
    const way = fc.constantFrom(...Object.keys(ways));
    const field = fc.record({ way, isBad: fc.boolean(), hasOwnMessage: fc.boolean() });
    const groups = fc.array(
      fc.record({
        way,
        isBad: fc.boolean(),
        fields: fc.array(field, { minLength: 1, maxLength: 3 }),
      }),
      { minLength: 1, maxLength: 3 },
    );
    let refusals = 0;
    const property = fc.asyncProperty(
      groups,
      fc.boolean(),
      fc.constantFrom(...SUBMIT_WAYS, undefined),
      async (plan, hasSummary, by) => {
        TestBed.resetTestingModule();
        const byKey = (list, prefix, make) =>
          Object.fromEntries(list.map((each, i) => [prefix + i, make(each, prefix + i)]));
        const schema = Joi.object(
          byKey(plan, 'g', (group, name) =>
            Joi.object(byKey(group.fields, `${name}f`, () => text)).custom((value, { error }) =>
              group.isBad ? error('any.invalid') : value,
            ),
          ),
        );
        const form = formOf(
          schema,
          byKey(plan, 'g', (group, name) =>
            byKey(group.fields, `${name}f`, ({ isBad }) => (isBad ? '' : 'x')),
          ),
        );
        const html = byKey(plan, 'g', (group, name) => {
          const fields = byKey(group.fields, `${name}f`, (each, key) =>
            ways[each.way](input(key) + (each.hasOwnMessage ? `<p joiError="${key}"></p>` : '')),
          );
          return ways[group.way](
            `<div formGroupName="${name}">${Object.values(fields).join('')}</div>`,
          );
        });
        const page = await render(
          joiForm((hasSummary ? '<joi-error-summary />' : '') + Object.values(html).join('')),
          { form },
        );
        await (by ? page.submitBy(by) : page.after(() => joiSubmit(form, () => null)));
        await page.after(nextTask);
        if (form.valid) return;
        refusals++;
        const onScreen = page.one('form').innerText;
        for (const { message } of form.errors.joi)
          if (!onScreen.includes(message)) throw new Error(`"${message}" is not in "${onScreen}"`);
        if (
          !document.activeElement!.matches(
            'joi-error-summary, .joi-error:not(:empty), input.ng-invalid',
          )
        )
          throw new Error(`The focus is on ${document.activeElement!.outerHTML.slice(0, 99)}`);
      },
    );
    await fc.assert(property, { seed: 20261220, numRuns: 60, includeErrorInReport: true });
    expect(refusals).toBeGreaterThan(40);
  }, 60_000);
});

describe('a submit that fails while the mouse button is down', () => {
  it('moves the focus after the button is released', async () => {
    const form = abForm();
    const page = await render(joiForm(`<joi-error-summary />${input('a')}<b></b>`), { form });
    page.one('#a').dispatchEvent(new Event('focus'));
    page.one('b').dispatchEvent(new Event('mousedown'));
    await page.after(() => joiSubmit(form, fail));
    await page.after(() => (page.one('b').dispatchEvent(new Event('mouseup')), nextTask()));
    expect(document.activeElement).toBe(page.one('joi-error-summary'));
  });
});

describe('joiSubmit on one step of a form', () => {
  const schema = Joi.object({
    one: Joi.object({ a: text }),
    two: Joi.object({ b: text.invalid(Joi.ref('/one.a')) }),
  });
  const steps = `<div formGroupName="one">${input('a')}</div><div formGroupName="two">${input('b')}</div>`;

  for (const [how, act] of Object.entries({
    'a submit event': (page) => page.submit(),
    'a click': (page) => page.click('button'),
  })) {
    it(`marks as touched and shows the errors of that step only, on ${how}`, async () => {
      const form = formOf(schema, { one: { a: '' }, two: { b: '' } });
      const action = jasmine.createSpy();
      const next = () => joiSubmit(form.get('one'), action);
      const page = await render(
        joiForm(
          `<joi-error-summary />${steps}<button type="button" (click)="next()"></button>`,
          '(ngSubmit)="next()"',
        ),
        { form, next },
      );
      await act(page);
      await page.after(nextTask);
      expect([page.texts('li'), page.texts('.joi-error'), form.get('two').touched]).toEqual([
        ['A is required'],
        ['A is required'],
        false,
      ]);
      await page.type('#a', 'x');
      await act(page);
      await page.after(nextTask);
      expect([action.calls.allArgs(), page.texts('li, .joi-error')]).toEqual([
        [[{ a: 'x' }, { a: 'x' }]],
        [],
      ]);
    });
  }

  it('validates references to other steps, does not wait for their async rules, and resolves server error paths from the step', async () => {
    const form = formOf(
      schema.fork('one.a', (a) => a.external(deferredRule())),
      { one: { a: 'x' }, two: { b: 'x' } },
    );
    const page = await render(joiForm(steps), { form });
    const two = form.get('two');
    expect(await joiSubmit(two, fail)).toBeFalse();
    await page.type('#b', 'y');
    await page.after(() =>
      joiSubmit(two, () => Promise.reject({ status: 422, error: { b: 'Taken' } })),
    );
    expect([page.texts('.joi-error'), focused()]).toEqual([['Taken'], 'b']);
  });

  it('makes joiSubmitting true until the submit ends, in success or failure', async () => {
    const form = abForm({ b: 'x' });
    const page = await render(joiForm('<output>{{ joiSubmitting(form) }}</output>'), {
      form,
      joiSubmitting,
    });
    const send = deferredRule();
    let submit;
    await page.after(() => ((submit = joiSubmit(form, send as any)), nextTask()));
    expect([page.texts('output'), joiSubmitting(form.get('a'))]).toEqual([['true'], false]);
    await page.after(() => (send.calls[0].reject(new Error('Down')), submit.catch(() => null)));
    expect(page.texts('output')).toEqual(['false']);
  });
});

describe('a control that is added after a submit', () => {
  it('shows no error until it is touched or the form is submitted again', async () => {
    const form = formOf(Joi.object({ rows: Joi.array().items(Joi.string()) }), { rows: [''] });
    const list = signal([...form.controls.rows.controls]);
    const html =
      '<joi-error-summary /><div formArrayName="rows">@for (row of list(); track row) {<input [formControlName]="$index">}</div>';
    const page = await render(joiForm(html), { form, list });
    const counts = () => ['li', '.joi-error'].map((selector) => page.texts(selector).length);
    await page.submit();
    await page.after(() => {
      for (const value of ['', '']) form.controls.rows.push(controlsFor(value));
      list.set([...form.controls.rows.controls]);
    });
    expect(counts()).toEqual([1, 1]);
    await page.leave('input:last-of-type');
    expect(counts()).toEqual([2, 2]);
    await page.submit();
    expect(counts()).toEqual([3, 3]);
  });
});
