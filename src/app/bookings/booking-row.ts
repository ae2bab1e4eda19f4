import { ChangeDetectionStrategy, Component, input } from '@angular/core';
import { ReactiveFormsModule, type FormGroup } from '@angular/forms';

/**
 * One row of the bookings form. It is a separate OnPush component, so that Angular checks only the
 * row that the user types in.
 */
@Component({
  selector: 'app-booking-row',
  imports: [ReactiveFormsModule],
  template: `
    <div class="row" role="group" [attr.aria-label]="'Booking ' + number()" [formGroup]="group()">
      <div>
        <label>Code <input formControlName="code" /></label>
      </div>
      <div class="wide">
        <label>Email <input formControlName="email" /></label>
      </div>
      <div>
        <label>Guests <input formControlName="guests" type="number" /></label>
      </div>
      <div>
        <label>Arrival <input formControlName="arrival" /></label>
      </div>
      <div>
        <label>Departure <input formControlName="departure" /></label>
      </div>
    </div>
  `,
  styles: `
    :host {
      display: block;
      padding-inline: 0.25rem;
      /* The browser lays out only the rows in view. */
      content-visibility: auto;
      contain-intrinsic-height: auto 5.6rem;
    }
    .row > .wide {
      flex: 2 1 14rem;
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class BookingRow {
  readonly group = input.required<FormGroup>();
  readonly number = input.required<number>();
}
