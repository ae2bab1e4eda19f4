import { HttpErrorResponse } from '@angular/common/http';
import {
  afterNextRender,
  ChangeDetectionStrategy,
  Component,
  inject,
  Injector,
  signal,
} from '@angular/core';
import { ReactiveFormsModule } from '@angular/forms';
import { JoiFormsModule, joiGroup, joiLimits, joiSubmit, joiSubmitting } from 'ngx-joi';
import { orderSchema, STOCK_LIMITS, type Depot, type SavedOrder } from '../../schemas/order';
import { Api } from '../api';
import { Example } from '../example/example';
import { failureText } from '../outcome';

@Component({
  selector: 'app-order-page',
  imports: [Example, JoiFormsModule, ReactiveFormsModule],
  templateUrl: './order-page.html',
  styleUrl: './order-page.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export default class OrderPage {
  private readonly api = inject(Api);
  private readonly injector = inject(Injector);

  protected readonly addresses = [
    { name: 'shipping', legend: 'Shipping address' },
    { name: 'billing', legend: 'Billing address, if it is another' },
  ];
  protected readonly stock = STOCK_LIMITS;
  protected readonly depots = ['warehouse', 'shop'] as const;
  protected readonly depot = signal<Depot>('warehouse');
  protected readonly form = joiGroup(orderSchema, {
    context: () => ({ stockLimit: STOCK_LIMITS[this.depot()] }),
  });
  protected readonly rows = this.form.controls.rows;
  protected readonly limits = joiLimits;
  protected readonly submitting = joiSubmitting;
  /** Of the saved order that is being edited. */
  protected readonly id = signal<number | undefined>(undefined);
  protected readonly loadOutcome = signal('');
  protected readonly outcome = signal('');

  constructor() {
    void this.open(1);
  }

  protected async open(id: number): Promise<void> {
    try {
      this.show(await this.api.order(id));
    } catch (failure) {
      const isMissing = failure instanceof HttpErrorResponse && failure.status === 404;
      this.loadOutcome.set(isMissing ? `There is no order ${id}.` : failureText(failure));
    }
  }

  /** Without an order, it starts a new one. */
  protected show(order?: SavedOrder): void {
    this.id.set(order?.id);
    this.depot.set(order?.depot ?? 'warehouse');
    this.form.load(order ?? { rows: [{}] });
    this.loadOutcome.set('');
    this.outcome.set('');
  }

  protected move(from: number, to: number, button: HTMLElement): void {
    if (to < 0 || to >= this.rows.length) return;
    this.rows.move(from, to);
    // An element loses the focus when it is moved.
    afterNextRender(() => button.focus(), { injector: this.injector });
  }

  protected submit(): void {
    const id = this.id();
    if (id && !this.form.changes()) return;
    this.outcome.set('');
    joiSubmit(this.form, async (_order, input) => {
      const saved = await (id
        ? this.api.changeOrder(id, this.form.changes())
        : this.api.placeOrder(this.depot(), input));
      this.show(saved);
      this.outcome.set(`Order ${saved.id} is ${id ? 'saved' : 'placed'}.`);
    }).catch((failure) => this.outcome.set(failureText(failure)));
  }
}
