// Generated from docs/recipes.md. Do not edit: run `npm run update:docs`.
// owner-select.ts
import { Component } from '@angular/core';
import { FormControl, ReactiveFormsModule } from '@angular/forms';
import Joi from 'joi';
import { JoiForm, joiGroup } from 'ngx-joi';

const schema = Joi.object<{ owner: { id: number } }>({
  owner: Joi.object({ id: Joi.number().required() }).prefs({ stripUnknown: true }).required(),
});

@Component({
  selector: 'app-owner-select',
  imports: [ReactiveFormsModule, JoiForm],
  template: `
    <form [formGroup]="form" joiForm>
      <label for="owner">Owner</label>
      <select id="owner" formControlName="owner">
        @for (team of teams; track team.id) {
          <option [ngValue]="team">{{ team.name }}</option>
        }
      </select>
    </form>
  `,
})
export class OwnerSelect {
  teams = [
    { id: 1, name: 'Sales' },
    { id: 2, name: 'Support' },
  ];
  form = joiGroup(schema, { controls: { owner: new FormControl<{ id: number } | null>(null) } });
}
