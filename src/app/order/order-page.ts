import { HttpErrorResponse } from '@angular/common/http';
import {
  afterNextRender,
  ChangeDetectionStrategy,
  Component,
  inject,
  Injector,
  signal,
} from '@angular/core';
import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import { ReactiveFormsModule } from '@angular/forms';
import {
  JoiFormsModule,
  joiGroup,
  joiInput,
  joiLimits,
  joiSubmitting,
  type JoiSaveRequest,
  type JoiSubmitOptions,
} from 'ngx-joi';
import { debounceTime, filter } from 'rxjs';
import {
  orderSchema,
  STOCK_LIMITS,
  type Depot,
  type Order,
  type SavedOrder,
} from '../../schemas/order';
import { Api, type OrderVersion } from '../api';
import { Example } from '../example/example';
import { failureText } from '../outcome';

const MOST_ATTEMPTS = 3;
const KEEPS_CHANGING = 'Someone else keeps changing this order. Please try again.';

@Component({
  selector: 'app-order-page',
  imports: [Example, JoiFormsModule, ReactiveFormsModule],
  templateUrl: './order-page.html',
  styleUrl: './order-page.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export default class OrderPage {
  protected readonly api = inject(Api);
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
  /** The id of the saved order that is being edited. A new order has none. */
  protected readonly id = signal<number | undefined>(undefined);
  protected readonly loadOutcome = signal('');
  protected readonly autosaves = signal(false);
  private readonly failure = signal('');
  /** The number of 409 conflicts that are being resolved. */
  private readonly conflicts = signal(0);

  constructor() {
    void this.open(1);
    this.form.valueChanges
      .pipe(
        debounceTime(500),
        filter(() => this.autosaves()),
        takeUntilDestroyed(),
      )
      .subscribe(() => void this.save({ quiet: true }));
  }

  protected async open(id: number): Promise<void> {
    try {
      this.show(await this.api.order(id));
    } catch (failure) {
      const isMissing = failure instanceof HttpErrorResponse && failure.status === 404;
      this.loadOutcome.set(isMissing ? `There is no order ${id}.` : failureText(failure));
    }
  }

  /** Opens a saved order in the form, or starts a new order if none is given. */
  protected show(order?: SavedOrder): void {
    this.id.set(order?.id);
    this.depot.set(order?.depot ?? 'warehouse');
    this.form.load(order ?? { rows: [{}] });
    this.loadOutcome.set('');
    this.failure.set('');
  }

  protected move(from: number, to: number, button: HTMLElement): void {
    if (to < 0 || to >= this.rows.length) return;
    this.rows.move(from, to);
    // Focus the button again, because it loses the focus when its row moves in the DOM.
    afterNextRender(() => button.focus(), { injector: this.injector });
  }

  protected submit(): void {
    // Send no request for a saved order without changes. That also ignores the second click of a
    // double click.
    if (!this.id() || this.form.changes()) void this.save({ quiet: false });
  }

  protected setAutosave(isOn: boolean): void {
    this.autosaves.set(isOn);
    if (isOn) void this.save({ quiet: true });
  }

  /**
   * The status text. It is computed from the form each time, so that it never says "Saved" while
   * there are unsaved edits.
   */
  protected status(): string {
    if (joiSubmitting(this.form) || this.conflicts()) return 'Saving…';
    // A half-typed date may be missing from `changes()`, but it makes the form dirty and invalid.
    const hasEdits = !!this.form.changes() || (this.form.dirty && this.form.invalid);
    if (this.id() && !hasEdits) return 'Saved';
    return this.failure() ? `Not saved. ${this.failure()}` : 'Not saved';
  }

  private async save(options: JoiSubmitOptions, attemptsLeft = MOST_ATTEMPTS): Promise<void> {
    this.failure.set('');
    try {
      await this.form.save((request) => this.send(request), options);
      this.id.set(this.loadedVersion()?.id);
    } catch (failure) {
      const isConflict = failure instanceof HttpErrorResponse && failure.status === 409;
      if (isConflict && attemptsLeft > 1) await this.resolveConflict(options, attemptsLeft - 1);
      else this.failure.set(isConflict ? KEEPS_CHANGING : failureText(failure));
    }
  }

  private send({ changes, input }: JoiSaveRequest<Order>): Promise<SavedOrder> {
    const loaded = this.loadedVersion();
    return loaded
      ? this.api.changeOrder(loaded, changes)
      : this.api.placeOrder(this.depot(), input);
  }

  /** Another user has saved the order. Fetches their version, keeps our edits on top, and saves again. */
  private async resolveConflict(options: JoiSubmitOptions, attemptsLeft: number): Promise<void> {
    const id = this.id();
    if (!id) return;
    this.conflicts.update((count) => count + 1);
    try {
      const latest = await this.api.order(id);
      const loaded = this.loadedVersion();
      // While we were fetching, the user may have opened another order, or an autosave may have
      // loaded a newer version.
      if (loaded?.id !== id) return;
      if (latest.version > loaded.version) this.form.load(latest, { keepEdits: true });
      await this.save(options, attemptsLeft);
    } catch (failure) {
      this.failure.set(failureText(failure));
    } finally {
      this.conflicts.update((count) => count - 1);
    }
  }

  /** The id and the version have no control, so the form keeps them from the record that it has loaded. */
  private loadedVersion(): OrderVersion | undefined {
    const { id, version } = joiInput(this.form) as Partial<OrderVersion>;
    return id && version ? { id, version } : undefined;
  }
}
