// Generated from docs/sub-forms.md. Do not edit: run `npm run update:docs`.
// rules.ts
import { Component, forwardRef } from '@angular/core';
import { NG_VALUE_ACCESSOR, ReactiveFormsModule } from '@angular/forms';
import Joi from 'joi';
import { JoiForm, joiGroup } from 'ngx-joi';

type Rule = { key: string };
export const rules = Joi.array().items(Joi.object({ key: Joi.string().required() }));

@Component({
  selector: 'app-rules',
  imports: [ReactiveFormsModule, JoiForm],
  providers: [{ provide: NG_VALUE_ACCESSOR, useExisting: forwardRef(() => Rules), multi: true }],
  template: `
    <div [formGroup]="form" joiForm (focusout)="onTouched()">
      @for (row of rows.controls; track row) {
        <label>Key <input [formControl]="row.controls.key" /></label>
      }
      <button type="button" (click)="rows.add()">Add</button>
    </div>
  `,
})
export class Rules {
  form = joiGroup(Joi.object<{ rules: Rule[] }>({ rules }));
  rows = this.form.controls.rules;
  onChange: (value: unknown) => void = () => {};
  onTouched = () => {};

  constructor() {
    // Subscribe once. Angular calls registerOnChange again whenever it binds another control.
    this.rows.valueChanges.subscribe((value) => this.onChange(value));
  }

  writeValue(value: Rule[] | null) {
    this.rows.reset(value ?? [], { emitEvent: false });
  }
  registerOnChange(onChange: (value: unknown) => void) {
    this.onChange = onChange;
  }
  registerOnTouched(onTouched: () => void) {
    this.onTouched = onTouched;
  }
  setDisabledState(isDisabled: boolean) {
    this.form[isDisabled ? 'disable' : 'enable']({ emitEvent: false });
  }
}
