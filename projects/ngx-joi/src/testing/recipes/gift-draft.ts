// Generated from docs/recipes.md. Do not edit: run `npm run update:docs`.
// gift-draft.ts
import { Component } from '@angular/core';
import { ReactiveFormsModule } from '@angular/forms';
import Joi from 'joi';
import { JoiForm, joiGroup } from 'ngx-joi';

const schema = Joi.object<{ isGift: boolean; card?: { greeting: string } }>({
  isGift: Joi.boolean(),
  card: Joi.object({ greeting: Joi.string().min(5).required() }).when('isGift', {
    is: true,
    otherwise: Joi.forbidden(),
  }),
});

@Component({
  selector: 'app-gift-draft',
  imports: [ReactiveFormsModule, JoiForm],
  template: `
    <form [formGroup]="form" joiForm>
      <label><input type="checkbox" formControlName="isGift" /> This is a gift</label>
      <label formGroupName="card">Greeting <input formControlName="greeting" /></label>
    </form>
  `,
})
export class GiftDraft {
  form = joiGroup(schema);

  constructor() {
    const { isGift, card } = this.form.controls;
    card.disable();
    isGift.valueChanges.subscribe((isOn) => (isOn ? card.enable() : card.disable()));

    try {
      this.form.patchValue(JSON.parse(localStorage.getItem('gift') ?? '{}'));
    } catch {
      // Start empty if the draft is corrupt.
    }
    this.form.valueChanges.subscribe(() =>
      localStorage.setItem('gift', JSON.stringify(this.form.getRawValue())),
    );
  }
}
