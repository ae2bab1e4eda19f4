import Joi from 'joi';
import { formOf } from '../../testing/forms';
import { render } from '../../testing/pages';

const each = (content) => `<li *joiEachError="'a'; showWhen: 'always'; let issue">${content}</li>`;
const open = (html, a) =>
  render(`<form [formGroup]="form"><input formControlName="a">${html}</form>`, {
    form: formOf(Joi.object({ a }), { a: 'x' }),
  });

describe('*joiEachError', () => {
  it('shows a message again when its error returns', async () => {
    const page = await open(`<ul>${each('{{ issue.message }}')}</ul>`, Joi.string().min(2));
    await page.type('input', 'xx');
    expect(page.texts('li')).toEqual([]);
    await page.type('input', 'y');
    expect(page.texts('li')).toEqual(['A must be at least 2 characters']);
  });

  it("updates the template's issue when the message text is unchanged", async () => {
    const page = await open(`<ul>${each('{{ issue.context.value }}')}</ul>`, Joi.string().min(3));
    await page.type('input', 'yz');
    expect(page.texts('li')).toEqual(['yz']);
  });

  it('reorders its views when Joi reports the errors in another order', async () => {
    const [long, digit] = [
      (s) => s.min(3).message('Long'),
      (s) => s.pattern(/\d/).message('Digit'),
    ];
    const a = Joi.any().when('.', {
      is: 'x',
      then: digit(long(Joi.string())),
      otherwise: long(digit(Joi.string())),
    });
    const page = await open(`<ul>${each('{{ issue.message }}')}</ul>`, a);
    for (const value of ['y', 'x']) {
      await page.type('input', value);
      const { error } = a.validate(value, { abortEarly: false });
      expect(page.texts('li')).toEqual(error!.details.map(({ message }) => message));
    }
  });

  it('shows a text once when two rules have the same message', async () => {
    const a = Joi.string().$.min(3).pattern(/\d/).rule({ message: 'Too weak' });
    const page = await open(`<ul>${each('{{ issue.message }}')}</ul>`, a);
    expect(page.texts('li')).toEqual(['Too weak']);
  });

  it('does not set aria-live on its parent if the parent contains fields', async () => {
    const page = await open(each('{{ issue.message }}'), Joi.string().min(2));
    expect(page.all('[aria-live]')).toEqual([page.one('li')]);
  });
});
