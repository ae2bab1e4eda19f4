// Generated from docs/recipes.md. Do not edit: run `npm run update:docs`.
// optional-address.ts
import { Component } from '@angular/core';
import { ReactiveFormsModule } from '@angular/forms';
import Joi from 'joi';
import { JoiForm, joiGroup } from 'ngx-joi';

const schema = Joi.object<{ billing?: { street: string; city: string } }>({
  billing: Joi.object({
    street: Joi.string().required(),
    city: Joi.string().required(),
  }).empty({}),
});

@Component({
  selector: 'app-optional-address',
  imports: [ReactiveFormsModule, JoiForm],
  template: `
    <form [formGroup]="form" joiForm>
      <fieldset formGroupName="billing">
        <legend>Billing address, if it differs</legend>
        <label>Street <input formControlName="street" /></label>
        <label>City <input formControlName="city" /></label>
      </fieldset>
    </form>
  `,
})
export class OptionalAddress {
  form = joiGroup(schema);
}
