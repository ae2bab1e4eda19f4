import { FormControl, FormGroup } from '@angular/forms';
import Joi from 'joi';
import { formOf } from '../../testing/forms';
import { render } from '../../testing/pages';

const fire = (target, type) => target.dispatchEvent(new Event(type, { composed: true }));

describe("a keydown under updateOn: 'blur'", () => {
  const keys: [string, string, KeyboardEventInit, boolean][] = [
    ['Enter', 'input', { key: 'Enter' }, true],
    ['Command+Enter in a text area', 'textarea', { key: 'Enter', metaKey: true }, true],
    ['a letter', 'input', { key: 'a' }, false],
    ['the Enter that ends a composition', 'input', { key: 'Enter', isComposing: true }, false],
  ];
  for (const [name, tag, init, commits] of keys) {
    it(`${commits ? 'writes' : 'does not write'} the typed text to the control for ${name}`, async () => {
      const form = new FormGroup({ a: new FormControl('') }, { updateOn: 'blur' });
      const field = `<${tag} id="a" formControlName="a">${tag === 'input' ? '' : `</${tag}>`}`;
      const page = await render(`<form [formGroup]="form" joiForm>${field}</form>`, { form });
      await page.type('#a', 'typed');
      await page.after(() => page.one('#a').dispatchEvent(new KeyboardEvent('keydown', init)));
      expect(form.value.a).toBe(commits ? 'typed' : '');
    });
  }
});

describe('a blurred field shows its message without waiting for a click, if the mousedown was', () => {
  for (const [where, selector] of [
    ['in the field itself', 'input'],
    ['on a <select>, whose list swallows it', 'select'],
  ]) {
    it(where, async () => {
      const form = formOf(Joi.object({ a: Joi.string().required() }), { a: '' });
      const page = await render(
        '<form [formGroup]="form" joiForm><input formControlName="a"><select></select></form>',
        { form },
      );
      fire(page.one('input'), 'focus');
      fire(page.one(selector), 'mousedown');
      await page.leave('input');
      expect(page.texts('.joi-error')).toEqual(['A is required']);
    });
  }
});
