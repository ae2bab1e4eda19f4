// Generated from docs/recipes.md. Do not edit: run `npm run update:docs`.
// contact-channels.ts
import { Component } from '@angular/core';
import { ReactiveFormsModule } from '@angular/forms';
import Joi from 'joi';
import { JoiForm, joiGroup } from 'ngx-joi';

const schema = Joi.object<{ channels: { email: boolean; post: boolean } }>({
  channels: Joi.object({ email: Joi.boolean(), post: Joi.boolean() }).custom(
    (boxes: object, helpers) =>
      Object.values(boxes).includes(true)
        ? boxes
        : helpers.message({ custom: 'Tick at least one' }),
  ),
});

@Component({
  selector: 'app-contact-channels',
  imports: [ReactiveFormsModule, JoiForm],
  template: `
    <form [formGroup]="form" joiForm>
      <fieldset formGroupName="channels">
        <legend>How may we reach you?</legend>
        <label><input type="checkbox" formControlName="email" /> Email</label>
        <label><input type="checkbox" formControlName="post" /> Post</label>
      </fieldset>
    </form>
  `,
})
export class ContactChannels {
  form = joiGroup(schema);
}
