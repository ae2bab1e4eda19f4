import Joi from 'joi';
import { formOf, nextTask } from '../../testing/forms';
import { render } from '../../testing/pages';

const text = Joi.string().required();
const formFor = () => formOf(Joi.object({ a: text, b: text, c: text }), { a: '', b: '', c: '' });
const joiForm = (html) =>
  `<form [formGroup]="form" joiForm (joiReveal)="reveal($event)">${html}</form>`;

describe("the list in a form's own message", () => {
  it('lists errors in the order of the controls, and drops each when it is fixed', async () => {
    const form = formFor();
    const page = await render(joiForm(''), { form, reveal: () => null });
    await page.submit();
    expect(page.texts('a')).toEqual(['A is required', 'B is required', 'C is required']);
    await page.after(() => form.controls.b.setValue('x'));
    expect(page.texts('a')).toEqual(['A is required', 'C is required']);
  });

  it('has links that do not change the URL', async () => {
    const page = await render(joiForm(''), { form: formFor(), reveal: () => null });
    await page.submit();
    const click = new MouseEvent('click', { cancelable: true });
    await page.after(() => page.one('a').dispatchEvent(click));
    expect(click.defaultPrevented).toBeTrue();
  });

  it('adds the error of a field that a :checked rule hides', async () => {
    const html = `<input type="checkbox"><div><input formControlName="a"></div>`;
    const page = await render(
      joiForm(html),
      { form: formOf(Joi.object({ a: text }), { a: '' }), reveal: () => null },
      { styles: ':checked + div { display: none }' },
    );
    await page.submit();
    await page.after(nextTask);
    expect(page.texts('a')).toEqual([]);
    await page.click('[type=checkbox]');
    expect(page.texts('a')).toEqual(['A is required']);
  });
});

describe('joiReveal', () => {
  it('does not emit for a link to a field that is visible', async () => {
    const reveal = jasmine.createSpy();
    const html = '<joi-error-summary /><input formControlName="a">';
    const page = await render(joiForm(html), { form: formFor(), reveal });
    await page.submit();
    await page.click('joi-error-summary a');
    expect([document.activeElement, reveal.calls.count()]).toEqual([page.one('input'), 0]);
  });
});
