// Generated from docs/recipes.md. Do not edit: run `npm run update:docs`.
// table-booking.ts
import { Component } from '@angular/core';
import { ReactiveFormsModule } from '@angular/forms';
import Joi from 'joi';
import { JoiForm, joiGroup } from 'ngx-joi';

const schema = Joi.object<{ outside: boolean | null; seats: number }>({
  outside: Joi.valid(true, false).required(),
  seats: Joi.valid(2, 4).required(),
});

@Component({
  selector: 'app-table-booking',
  imports: [ReactiveFormsModule, JoiForm],
  template: `
    <form [formGroup]="form" joiForm>
      <fieldset>
        <legend>Outside?</legend>
        <label><input type="radio" formControlName="outside" [value]="true" /> Yes</label>
        <label><input type="radio" formControlName="outside" [value]="false" /> No</label>
      </fieldset>
      <label for="seats">Seats</label>
      <select id="seats" formControlName="seats">
        <option [ngValue]="2">Two</option>
        <option [ngValue]="4">Four</option>
      </select>
    </form>
  `,
})
export class TableBooking {
  form = joiGroup(schema);
}
