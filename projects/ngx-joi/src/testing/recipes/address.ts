// Generated from docs/sub-forms.md. Do not edit: run `npm run update:docs`.
// address.ts
import { Component, input } from '@angular/core';
import { FormGroup, ReactiveFormsModule } from '@angular/forms';

@Component({
  selector: 'app-address',
  imports: [ReactiveFormsModule],
  template: `<label [formGroup]="group()">Street <input formControlName="street" /></label>`,
})
export class Address {
  group = input.required<FormGroup>();
}
