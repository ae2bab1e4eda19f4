import Joi from 'joi';
import { formOf } from '../../testing/forms';
import { render } from '../../testing/pages';
import ours from '../../../styles.css' with { loader: 'text' };

describe('the stylesheet', () => {
  const style = Object.assign(document.createElement('style'), { textContent: ours });
  beforeEach(() => document.head.append(style));
  afterEach(() => style.remove());

  const schemas = { joiError: Joi.string().min(2), joiWarning: Joi.string().min(2).warn() };
  for (const [name, a] of Object.entries(schemas)) {
    it(`styles ${name} the same whether it is a binding or a static attribute`, async () => {
      const page = await render(
        `<form [formGroup]="form"><input formControlName="a"><p ${name}="a"></p><p [${name}]="'a'"></p><p>Plain</p></form>`,
        { form: formOf(Joi.object({ a }), { a: 'x' }) },
      );
      const looks = () =>
        page
          .all('p')
          .map((each) => getComputedStyle(each))
          .map(({ color, fontSize, position }) => ({ color, fontSize, position }));
      expect(looks().map(({ position }) => position)).toEqual(['absolute', 'absolute', 'static']);
      await page.submit();
      const [written, bound, plain] = looks();
      expect([page.texts('p').length, bound]).toEqual([3, written]);
      expect(bound.color).not.toBe(plain.color);
    });
  }
});
