import Joi from 'joi';
import { joiSubmit } from 'ngx-joi';
import { formOf } from '../../testing/forms';
import { render, SUBMIT_WAYS } from '../../testing/pages';

const text = Joi.string().required();
const formFor = () => formOf(Joi.object({ a: text, b: text }), { a: 'x', b: '' });
const FIELDS = '<input id="a" formControlName="a"><input id="b" formControlName="b">';

describe('<joi-error-summary>', () => {
  for (const attribute of ['joiForm', '']) {
    for (const way of SUBMIT_WAYS) {
      it(`focuses a field from its link ${attribute ? 'under' : 'without'} joiForm, after ${way}`, async () => {
        const html = `<form [formGroup]="form" ${attribute}><joi-error-summary />${FIELDS}</form>`;
        const page = await render(html, { form: formFor() });
        await page.submitBy(way);
        expect(document.activeElement).toBe(page.one('joi-error-summary'));
        const click = new MouseEvent('click', { cancelable: true });
        await page.after(() => page.one('joi-error-summary a').dispatchEvent(click));
        expect([document.activeElement?.id, click.defaultPrevented]).toEqual(['b', true]);
      });
    }
  }

  it('focuses a field that was rendered after the summary, without joiForm', async () => {
    const html = `<form [formGroup]="form"><joi-error-summary />@if (!shown()) {${FIELDS}}</form>`;
    const page = await render(html, { form: formFor() });
    await page.after(() => page.fixture.componentInstance.shown.set(false));
    await page.submit();
    await page.click('joi-error-summary a');
    expect(document.activeElement?.id).toBe('b');
  });

  for (const [attribute, id] of [
    ['joiForm', 'b'],
    ['', 'a'],
  ]) {
    it(`takes no focus while it is hidden, ${attribute ? 'under' : 'without'} joiForm`, async () => {
      const closed = '<div style="height: 0; overflow: hidden"><joi-error-summary /></div>';
      const page = await render(`<form [formGroup]="form" ${attribute}>${closed}${FIELDS}</form>`, {
        form: formFor(),
      });
      await page.submitBy('Enter');
      expect(document.activeElement?.id).toBe(id);
    });
  }

  it('takes the focus inside a dialog', async () => {
    const form = formFor();
    const page = await render(
      `<div role="dialog"><form [formGroup]="form" joiForm><joi-error-summary />${FIELDS}</form></div>`,
      { form },
    );
    page.one('#a').focus();
    await page.after(() => joiSubmit(form, fail));
    expect(document.activeElement).toBe(page.one('joi-error-summary'));
  });

  it("links a form-level error to the form's own message, and not to an invalid field", async () => {
    const schema = Joi.object({ a: text, b: text, id: text });
    const html = `<form [formGroup]="form" joiForm><joi-error-summary />${FIELDS}</form>`;
    const page = await render(html, { form: formOf(schema, { a: 'x', b: '' }) });
    await page.submit();
    await page.after(() =>
      page
        .all('a')
        .find((a) => a.textContent === 'Id is required')
        .click(),
    );
    expect(document.activeElement?.textContent).toBe('Id is required');
  });
});
