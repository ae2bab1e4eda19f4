import {
  ChangeDetectionStrategy,
  Component,
  inject,
  signal,
  ViewEncapsulation,
} from '@angular/core';
import { NonNullableFormBuilder, ReactiveFormsModule, type AbstractControl } from '@angular/forms';
import {
  NgbDateAdapter,
  NgbDateNativeUTCAdapter,
  NgbInputDatepicker,
} from '@ng-bootstrap/ng-bootstrap/datepicker';
import { NgbNavModule } from '@ng-bootstrap/ng-bootstrap/nav';
import { NgSelectComponent } from '@ng-select/ng-select';
import { JoiForm, joiSubmit, joiValidator, provideJoi } from 'ngx-joi';
import { CITIES, EXTRAS, tripSchema } from '../../schemas/trip';
import { Example } from '../example/example';
import { Outcome } from '../outcome';

@Component({
  selector: 'app-trip-page',
  imports: [
    Example,
    JoiForm,
    NgbInputDatepicker,
    NgbNavModule,
    NgSelectComponent,
    ReactiveFormsModule,
  ],
  providers: [
    provideJoi({ classes: { message: 'invalid-feedback d-block', invalid: 'is-invalid' } }),
    { provide: NgbDateAdapter, useClass: NgbDateNativeUTCAdapter },
  ],
  templateUrl: './trip-page.html',
  // Bootstrap's styles must be global. Angular removes them again when this component is destroyed.
  styleUrl: './trip-page.css',
  encapsulation: ViewEncapsulation.None,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export default class TripPage {
  private readonly fb = inject(NonNullableFormBuilder);

  protected readonly cities = CITIES;
  protected readonly extras = EXTRAS;
  protected readonly theme = matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light';
  protected readonly form = this.fb.group(
    {
      traveller: this.fb.group({ name: '', email: '' }),
      trip: this.fb.group({ city: null, departure: null, extras: this.fb.control<string[]>([]) }),
      payment: this.fb.group({ budget: null, method: '', terms: false }),
    },
    { validators: joiValidator(tripSchema) },
  );
  /** The name of the group on the open tab. */
  protected readonly tab = signal('traveller');
  protected readonly outcome = new Outcome(this.form);

  protected reveal(control: AbstractControl): void {
    for (const [name, group] of Object.entries(this.form.controls)) {
      if (group === control.parent) this.tab.set(name);
    }
  }

  protected async submit(): Promise<void> {
    if (this.outcome.isDone()) return;
    this.outcome.show('');
    await joiSubmit(this.form, () => this.outcome.succeed('Your trip is booked.'));
  }

  protected cancel(): void {
    this.form.reset();
    this.outcome.show('Nothing was booked.');
  }
}
