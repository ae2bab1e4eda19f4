// Generated from docs/sub-forms.md. Do not edit: run `npm run update:docs`.
// phone.ts
import { Component, inject } from '@angular/core';
import { ControlContainer, ReactiveFormsModule } from '@angular/forms';

@Component({
  selector: 'app-phone',
  imports: [ReactiveFormsModule],
  viewProviders: [
    { provide: ControlContainer, useFactory: () => inject(ControlContainer, { skipSelf: true }) },
  ],
  template: `<label>Phone <input formControlName="phone" /></label>`,
})
export class Phone {}
