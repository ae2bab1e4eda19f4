import { ChangeDetectionStrategy, Component, inject, signal } from '@angular/core';
import { FormBuilder, ReactiveFormsModule, type FormGroup } from '@angular/forms';
import { JoiFormsModule, joiSubmit, joiValidator } from 'ngx-joi';
import { orderSchema, PRODUCTS, STOCK_LIMITS, type Order } from '../../schemas/order';
import { Api, NO_ANSWER } from '../api';
import { Example } from '../example/example';

@Component({
  selector: 'app-order-page',
  imports: [Example, JoiFormsModule, ReactiveFormsModule],
  templateUrl: './order-page.html',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export default class OrderPage {
  private readonly api = inject(Api);
  private readonly fb = inject(FormBuilder);

  protected readonly products = PRODUCTS;
  protected readonly limits = STOCK_LIMITS;
  protected readonly depots = ['warehouse', 'shop'] as const;
  protected readonly depot = signal<keyof typeof STOCK_LIMITS>('warehouse');
  protected readonly rows = this.fb.array([this.newRow()]);
  protected readonly form = this.fb.group(
    {
      customer: this.fb.group({ name: '', email: '' }),
      shipping: this.fb.group({ street: '', postcode: '', city: '' }),
      rows: this.rows,
    },
    {
      validators: joiValidator(orderSchema, {
        context: () => ({ stockLimit: STOCK_LIMITS[this.depot()] }),
      }),
    },
  );
  protected readonly outcome = signal('');

  protected newRow(): FormGroup {
    return this.fb.group({ product: '', quantity: 1, price: null });
  }

  protected submit(): void {
    this.outcome.set('');
    joiSubmit<Order>(this.form, async (order) => {
      const { number } = await this.api.order(this.depot(), order);
      this.form.reset();
      this.outcome.set(`Order ${number} is placed.`);
    }).catch(() => this.outcome.set(NO_ANSWER));
  }
}
