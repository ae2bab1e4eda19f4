// Generated from docs/ui-kits.md. Do not edit: run `npm run update:docs`.
// leave-dates.ts
import { Component } from '@angular/core';
import { ReactiveFormsModule } from '@angular/forms';
import { MatDatepickerModule } from '@angular/material/datepicker';
import { MatFormFieldModule } from '@angular/material/form-field';
import Joi from 'joi';
import { JoiFormsModule, joiGroup } from 'ngx-joi';
import { provideUtcDateAdapter } from './utc-date-adapter';

const schema = Joi.object<{ leave: { start: Date; end: Date } }>({
  leave: Joi.object({
    start: Joi.date().required(),
    end: Joi.date().min(Joi.ref('start')).required(),
  }).required(),
});

@Component({
  selector: 'app-leave-dates',
  imports: [ReactiveFormsModule, JoiFormsModule, MatDatepickerModule, MatFormFieldModule],
  providers: [provideUtcDateAdapter()],
  template: `
    <form [formGroup]="form" joiForm>
      <mat-form-field subscriptSizing="dynamic">
        <mat-label>Leave</mat-label>
        <mat-date-range-input formGroupName="leave" [rangePicker]="picker">
          <input matStartDate formControlName="start" aria-label="Start" />
          <input matEndDate formControlName="end" aria-label="End" />
        </mat-date-range-input>
        <mat-datepicker-toggle matIconSuffix [for]="picker" />
        <mat-date-range-picker #picker />
        <mat-error joiError="leave.start" />
        <mat-error joiError="leave.end" />
      </mat-form-field>
    </form>
  `,
  // Material reserves a line for each mat-error, even an empty one.
  styles: 'mat-error:empty::before { display: none; }',
})
export class LeaveDates {
  form = joiGroup(schema);
}
