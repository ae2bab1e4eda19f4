import { JsonPipe } from '@angular/common';
import { Component, Directive, signal } from '@angular/core';
import { ReactiveFormsModule } from '@angular/forms';
import Joi from 'joi';
import { JoiForm, JoiFormsModule, joiGroup, joiSubmit } from 'ngx-joi';

interface Order {
  customer: { name: string };
  rows: { quantity: number }[];
}

const keys = {
  customer: Joi.object({ name: Joi.string().required() }),
  rows: Joi.array().items(Joi.object({ quantity: Joi.number().min(1).default(1) })),
};

/**
 * The data has a `__proto__` key, because Angular 19 would mistake that for the name of a control.
 */
const SAVED = '{"customer":{"name":"Ada","__proto__":{}},"rows":[{"quantity":2},{"quantity":0}]}';

/**
 * Uses `JoiForm` as a host directive. Before Angular 22, this would throw if `JoiForm`'s own
 * selector matched the form too.
 */
@Directive({ selector: '[appForm]', hostDirectives: [JoiForm], host: { joiForm: '' } })
export class AppForm {}

/** Checks that both a typed and an untyped `joiGroup` compile under `strictTemplates`. */
@Component({
  selector: 'app-order',
  imports: [AppForm, JoiFormsModule, JsonPipe, ReactiveFormsModule],
  template: `
    <form [formGroup]="form" appForm (ngSubmit)="save()">
      <label>Name <input [formControl]="form.controls.customer.controls.name" /></label>
      @for (row of form.controls.rows.controls; track row) {
        <label
          >Row {{ $index + 1 }} <input type="number" [formControl]="row.controls.quantity"
        /></label>
      }
      <button type="button" (click)="load()">Load</button>
      <button type="button" (click)="form.controls.rows.move(1, 0)">Move</button>
      <button>Save</button>
      <output>{{ saved() }}</output>
    </form>

    <form [formGroup]="untyped" joiForm>
      @for (row of untyped.controls.rows.controls; track row) {
        <label>Untyped <input type="number" [formControl]="row.controls.quantity" /></label>
      }
      <button type="button" (click)="untyped.controls.rows.add({ quantity: 7 })">Add</button>
    </form>

    <form [formGroup]="edited">
      <label>Due <input type="date" joiDate formControlName="due" /></label>
      <button type="button" (click)="edited.reset()">Undo</button>
      <samp>{{ edited.status }} {{ edited.changes() | json }}</samp>
    </form>
  `,
})
export class OrderPage {
  readonly form = joiGroup(Joi.object<Order>(keys), { value: { rows: [{}] } });
  readonly untyped = joiGroup(Joi.object(keys));
  readonly edited = joiGroup(Joi.object({ ...keys, due: Joi.date().min('2031-01-01') }));
  readonly saved = signal('');

  constructor() {
    this.edited.load({ due: '2031-03-04T10:00:00Z' });
  }

  load(): void {
    this.form.patchValue(JSON.parse(SAVED) as Order);
  }

  async save(): Promise<void> {
    await joiSubmit(this.form, (order) => {
      // @ts-expect-error: the order is typed, and has no such key
      void order.total;
      this.saved.set(`${order.customer.name}: ${order.rows.map((row) => row.quantity).join()}`);
      this.form.reset();
    });
  }
}
