// Generated from docs/recipes.md. Do not edit: run `npm run update:docs`.
// trip-wizard.ts
import { Component, output, signal } from '@angular/core';
import { ReactiveFormsModule } from '@angular/forms';
import Joi from 'joi';
import { JoiForm, joiGroup, joiSubmit } from 'ngx-joi';

interface Trip {
  party: { people: number };
  stay: { rooms: number };
}

const count = Joi.number().integer().min(1).required();
const schema = Joi.object<Trip>({
  party: Joi.object({ people: count }),
  stay: Joi.object({ rooms: count.max(Joi.ref('...party.people')) }),
});

@Component({
  selector: 'app-trip-wizard',
  imports: [ReactiveFormsModule, JoiForm],
  template: `
    <form [formGroup]="form" joiForm (ngSubmit)="step() === 1 ? next() : book()">
      @if (step() === 1) {
        <label formGroupName="party">People <input type="number" formControlName="people" /></label>
        <button>Next</button>
      } @else {
        <label formGroupName="stay">Rooms <input type="number" formControlName="rooms" /></label>
        <button type="button" (click)="step.set(1)">Back</button>
        <button>Book</button>
      }
    </form>
  `,
})
export class TripWizard {
  booked = output<Trip>();
  form = joiGroup(schema);
  step = signal(1);

  next() {
    return joiSubmit(this.form.controls.party, () => this.step.set(2));
  }

  book() {
    return joiSubmit(this.form, (trip) => this.booked.emit(trip));
  }
}
