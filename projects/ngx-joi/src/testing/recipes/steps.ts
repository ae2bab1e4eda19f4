// Generated from docs/showing-errors.md. Do not edit: run `npm run update:docs`.
// steps.ts
import { Component, viewChild } from '@angular/core';
import { ReactiveFormsModule, type AbstractControl } from '@angular/forms';
import { MatStepper, MatStepperModule } from '@angular/material/stepper';
import Joi from 'joi';
import { JoiForm, joiGroup, joiSubmit } from 'ngx-joi';

@Component({
  selector: 'app-steps',
  imports: [ReactiveFormsModule, MatStepperModule, JoiForm],
  template: `
    <form [formGroup]="form" joiForm (ngSubmit)="submit()" (joiReveal)="reveal($event)">
      <mat-stepper>
        <mat-step label="Name"><input formControlName="name" aria-label="Name" /></mat-step>
        <mat-step label="Phone"><input formControlName="phone" aria-label="Phone" /></mat-step>
      </mat-stepper>
      <button>Next</button>
    </form>
  `,
})
export class Steps {
  form = joiGroup(Joi.object({ name: Joi.string().required(), phone: Joi.string().required() }));
  steps: AbstractControl[] = Object.values(this.form.controls);
  stepper = viewChild.required(MatStepper);

  submit() {
    const index = this.stepper().selectedIndex;
    return index < this.steps.length - 1
      ? joiSubmit(this.steps[index], () => this.stepper().next())
      : joiSubmit(this.form, console.log);
  }

  reveal(control: AbstractControl) {
    if (this.steps.includes(control)) this.stepper().selectedIndex = this.steps.indexOf(control);
    else if (control.parent) this.reveal(control.parent);
  }
}
