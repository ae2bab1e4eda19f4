// Generated from docs/recipes.md. Do not edit: run `npm run update:docs`.
// new-password.ts
import { Component, inject } from '@angular/core';
import { FormBuilder, ReactiveFormsModule } from '@angular/forms';
import Joi from 'joi';
import { JoiForm, joiValidator } from 'ngx-joi';

const shared = Joi.object({ password: Joi.string().min(8).required() });
const schema = shared.keys({
  again: Joi.valid(Joi.ref('password')).strip(),
  visible: Joi.any().strip(),
});

@Component({
  selector: 'app-new-password',
  imports: [ReactiveFormsModule, JoiForm],
  template: `
    @let type = form.value.visible ? 'text' : 'password';
    <form [formGroup]="form" joiForm>
      <label>Password <input [type]="type" formControlName="password" /></label>
      <label>Again <input [type]="type" formControlName="again" /></label>
      <label><input type="checkbox" formControlName="visible" /> Show</label>
    </form>
  `,
})
export class NewPassword {
  form = inject(FormBuilder).group(
    { password: '', again: '', visible: false },
    { validators: joiValidator(schema) },
  );
}
