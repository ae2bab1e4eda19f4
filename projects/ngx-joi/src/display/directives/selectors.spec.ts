import { Directive, signal } from '@angular/core';
import { ControlContainer, FormGroupDirective } from '@angular/forms';
import { By } from '@angular/platform-browser';
import Joi from 'joi';
import { JoiError, JoiForm, JoiFormsModule } from 'ngx-joi';
import { formOf } from '../../testing/forms';
import { componentOf, render } from '../../testing/pages';

const nameForm = (name = '') =>
  formOf(Joi.object({ name: Joi.string().min(3).required() }), { name });
const INPUT = '<input formControlName="name">';
const directiveOf = (metadata) => Directive({ selector: '[testForm]', ...metadata })(class {});

describe('JoiForm', () => {
  it('does not match a form without joiForm or joiShowWhen', async () => {
    const page = await render(`<form [formGroup]="form">${INPUT}</form>`, { form: nameForm() });
    expect(page.fixture.debugElement.queryAll(By.directive(JoiForm)).length).toBe(0);
  });

  const imports = { JoiFormsModule: [JoiFormsModule], 'JoiForm and JoiError': [JoiForm, JoiError] };
  for (const [names, ours] of Object.entries(imports)) {
    it(`with only joiShowWhen applies that rule, inserts no messages and follows a replaced form, by ${names}`, async () => {
      const viewProviders = [{ provide: ControlContainer, useExisting: FormGroupDirective }];
      const child = componentOf(
        'test-child',
        '<p joiError="name"></p>',
        {},
        { ours, viewProviders },
      );
      const form = signal(nameForm());
      const page = await render(
        `<form [formGroup]="form()" joiShowWhen="always">${INPUT}<test-child /></form>`,
        { form },
        { ours, imports: [child] },
      );
      expect([page.texts('p'), page.all('.joi-error')]).toEqual([['Name is required'], []]);
      await page.after(() => form.set(nameForm('x')));
      expect(page.texts('p')).toEqual(['Name must be at least 3 characters']);
    });
  }

  it("takes joiShowWhen from the app's input when used as a host directive", async () => {
    const hostDirectives = [{ directive: JoiForm, inputs: ['joiShowWhen: when'] }];
    const page = await render(
      `<form [formGroup]="form" testForm when="always"><p joiError="name"></p></form>`,
      { form: nameForm() },
      { imports: [directiveOf({ hostDirectives })] },
    );
    expect([page.texts('p'), page.all('.joi-error')]).toEqual([['Name is required'], []]);
  });

  it('inserts messages as a host directive if the host sets the joiForm attribute', async () => {
    const page = await render(
      `<form [formGroup]="form" testForm>${INPUT}</form>`,
      { form: nameForm() },
      { imports: [directiveOf({ hostDirectives: [JoiForm], host: { joiForm: '' } })] },
    );
    await page.submit();
    expect([page.description('input'), document.activeElement]).toEqual([
      ['Name is required'],
      page.one('input'),
    ]);
  });
});
