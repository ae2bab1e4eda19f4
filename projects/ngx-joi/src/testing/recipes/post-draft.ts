// Generated from docs/recipes.md. Do not edit: run `npm run update:docs`.
// post-draft.ts
import { Component } from '@angular/core';
import { ReactiveFormsModule } from '@angular/forms';
import Joi from 'joi';
import { JoiForm, joiGroup } from 'ngx-joi';

const schema = Joi.object<{ title: string; text: string }>({
  title: Joi.string().trim().min(5).required(),
  text: Joi.string().required(),
});

@Component({
  selector: 'app-post-draft',
  imports: [ReactiveFormsModule, JoiForm],
  template: `
    <form [formGroup]="form" joiForm>
      <label>Title <input formControlName="title" /></label>
      <label>Text <textarea formControlName="text"></textarea></label>
    </form>
  `,
})
export class PostDraft {
  form = joiGroup(schema);

  constructor() {
    try {
      this.form.patchValue(JSON.parse(localStorage.getItem('draft') ?? '{}'));
    } catch {
      // Start empty if the draft is corrupt.
    }
    this.form.valueChanges.subscribe(() =>
      localStorage.setItem('draft', JSON.stringify(this.form.getRawValue())),
    );
  }
}
