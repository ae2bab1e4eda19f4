import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { NonNullableFormBuilder, ReactiveFormsModule } from '@angular/forms';
import { JoiForm, joiSubmit, joiValidator } from 'ngx-joi';
import { bookingsSchema } from '../../schemas/bookings';
import { Example } from '../example/example';
import { Outcome } from '../outcome';
import { BookingRow } from './booking-row';
import { sampleBooking } from './sample-booking';

@Component({
  selector: 'app-bookings-page',
  imports: [BookingRow, Example, JoiForm, ReactiveFormsModule],
  templateUrl: './bookings-page.html',
  styleUrl: './bookings-page.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export default class BookingsPage {
  private readonly fb = inject(NonNullableFormBuilder);

  protected readonly rows = this.fb.array(
    Array.from({ length: 1000 }, (_, index) => this.fb.group(sampleBooking(index))),
  );
  protected readonly form = this.fb.group(
    { title: 'May 2031', rows: this.rows },
    { validators: joiValidator(bookingsSchema) },
  );
  protected readonly outcome = new Outcome(this.form);

  protected fill(spoilEvery?: number): void {
    this.rows.patchValue(
      this.rows.controls.map((_, index) => ({
        ...sampleBooking(index),
        ...(spoilEvery && (index + 1) % spoilEvery === 0 && { email: 'unknown' }),
      })),
    );
  }

  protected async submit(): Promise<void> {
    this.outcome.show('');
    await joiSubmit<{ rows: unknown[] }>(this.form, ({ rows }) => {
      this.outcome.succeed(`All ${rows.length} bookings are valid.`);
    });
  }
}
