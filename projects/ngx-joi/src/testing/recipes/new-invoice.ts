// Generated from docs/getting-started.md. Do not edit: run `npm run update:docs`.
// new-invoice.ts
import { HttpClient } from '@angular/common/http';
import { Component, inject } from '@angular/core';
import { NonNullableFormBuilder, ReactiveFormsModule } from '@angular/forms';
import Joi from 'joi';
import { JoiFormsModule, joiSubmit, joiValidator } from 'ngx-joi';

const lineSchema = Joi.object({
  product: Joi.string().required(),
  quantity: Joi.number().integer().min(1).required(),
});

const schema = Joi.object({
  customer: Joi.string().min(3).required(),
  note: Joi.string(),
  lines: Joi.array().items(lineSchema).min(1).unique('product'),
});

@Component({
  selector: 'app-new-invoice',
  imports: [ReactiveFormsModule, JoiFormsModule],
  template: `
    <form [formGroup]="form" joiForm (ngSubmit)="save()">
      <label>Customer <input formControlName="customer" /></label>
      <label>Note <input formControlName="note" /></label>

      <div formArrayName="lines">
        @for (line of lines.controls; track line) {
          <div [formGroupName]="$index">
            <label>Product <input formControlName="product" /></label>
            <label>Quantity <input formControlName="quantity" type="number" /></label>
            <button type="button" (click)="lines.removeAt($index)">Remove</button>
          </div>
        }
      </div>
      <p joiError="lines"></p>

      <button type="button" (click)="addLine()">Add a line</button>
      <button>Save</button>
    </form>
  `,
  styles: 'label { display: block }',
})
export class NewInvoice {
  private fb = inject(NonNullableFormBuilder);
  private http = inject(HttpClient);

  lines = this.fb.array([this.newLine()]);
  form = this.fb.group(
    { customer: '', note: '', lines: this.lines },
    { validators: joiValidator(schema) },
  );

  addLine() {
    this.lines.push(this.newLine());
  }

  save() {
    return joiSubmit(this.form, (_value, input) => this.http.post('/api/invoices', input));
  }

  private newLine() {
    return this.fb.group({ product: '', quantity: 1 });
  }
}
