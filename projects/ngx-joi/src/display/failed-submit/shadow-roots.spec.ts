import { ViewEncapsulation } from '@angular/core';
import { ControlContainer, FormGroupDirective } from '@angular/forms';
import Joi from 'joi';
import { formOf } from '../../testing/forms';
import { componentOf, render } from '../../testing/pages';

const text = Joi.string().required();
const abForm = () => formOf(Joi.object({ b: text, a: text }), { b: '', a: '' });
const joiForm = (html) => `<form [formGroup]="form" joiForm>${html}</form>`;
const LATER = '<input formControlName="b">';
const inputs = new Set<Element>();

function define(name, html, options: Partial<ShadowRootInit> = {}) {
  customElements.define(
    name,
    class extends HTMLElement {
      constructor() {
        super();
        const root = this.attachShadow({ mode: 'open', ...options });
        root.innerHTML = html;
        root.querySelectorAll('input').forEach((input) => inputs.add(input));
      }
    },
  );
}
define('open-field', '<span tabindex="-1">Unit</span><input>');
define('closed-field', '<input>', { mode: 'closed', delegatesFocus: true });
define('nested-field', '<div><open-field></open-field></div>');

const isInShadowInput = () =>
  [...inputs].some((input) => (input.getRootNode() as ShadowRoot).activeElement === input);

describe('an input in a shadow root', () => {
  for (const name of ['open-field', 'closed-field', 'nested-field']) {
    const field = `<${name} formControlName="a" ngDefaultControl></${name}>`;

    it(`of an <${name}> takes the focus after a failed submit, and from the summary`, async () => {
      const page = await render(joiForm(`@if (!shown()) {<joi-error-summary />}${field}${LATER}`), {
        form: abForm(),
      });
      await page.submit();
      expect(isInShadowInput()).toBeTrue();
      await page.after(() => page.fixture.componentInstance.shown.set(false));
      await page.submit();
      expect(isInShadowInput()).toBeFalse();
      await page.click('li:last-child a');
      expect(isInShadowInput()).toBeTrue();
    });
  }

  const field = '<open-field formControlName="a" ngDefaultControl></open-field>';

  it('gets the focus inside a closed <details>, which opens', async () => {
    const page = await render(joiForm(`<details>${field}</details>${LATER}`), { form: abForm() });
    await page.submit();
    expect([page.one('details').open, isInShadowInput()]).toEqual([true, true]);
  });

  it('does not get the focus inside a container without height', async () => {
    const html = `<div style="height: 0; overflow: hidden">${field}</div>${LATER}`;
    const page = await render(joiForm(html), { form: abForm() });
    await page.submit();
    expect(document.activeElement).toBe(page.one('input'));
  });

  for (const message of ['', '<p joiError="a"></p>']) {
    it(`of a child component takes the focus in page order, ${message ? 'with' : 'without'} a message`, async () => {
      const child = componentOf(
        'test-child',
        `<input formControlName="a">${message}`,
        {},
        {
          encapsulation: ViewEncapsulation.ShadowDom,
          viewProviders: [{ provide: ControlContainer, useExisting: FormGroupDirective }],
        },
      );
      const html = `@if (shown()) {<test-child />${LATER}} @else {${LATER}<test-child />}`;
      const page = await render(joiForm(html), { form: abForm() }, { imports: [child] });
      await page.submit();
      expect(page.one('test-child').shadowRoot.activeElement?.localName).toBe('input');
      await page.after(() => page.fixture.componentInstance.shown.set(false));
      await page.submit();
      expect(document.activeElement).toBe(page.one('input'));
    });
  }
});
