import { ChangeDetectionStrategy, Component, inject, viewChild } from '@angular/core';
import { ReactiveFormsModule, type AbstractControl } from '@angular/forms';
import { MatButtonModule } from '@angular/material/button';
import { MatCheckboxModule } from '@angular/material/checkbox';
import { MatDatepickerModule } from '@angular/material/datepicker';
import { MatInputModule } from '@angular/material/input';
import { MatSelectModule } from '@angular/material/select';
import { MatStepper, MatStepperModule } from '@angular/material/stepper';
import { JoiFormsModule, joiGroup, joiSubmit } from 'ngx-joi';
import { loanSchema } from '../../schemas/loan';
import { Api } from '../api';
import { Example } from '../example/example';
import { Outcome } from '../outcome';
import { provideUtcDateAdapter } from '../utc-date-adapter';
import { loadDraft, saveDraft } from './draft';

@Component({
  selector: 'app-loan-page',
  imports: [
    Example,
    JoiFormsModule,
    MatButtonModule,
    MatCheckboxModule,
    MatDatepickerModule,
    MatInputModule,
    MatSelectModule,
    MatStepperModule,
    ReactiveFormsModule,
  ],
  providers: [provideUtcDateAdapter()],
  templateUrl: './loan-page.html',
  styles: `
    mat-stepper {
      margin: -1rem -1.25rem 0;
      background: none;
    }
    .row {
      padding-top: 0.5rem;
    }
    .row > mat-form-field {
      flex-basis: 13rem;
      margin-bottom: 1.4rem;
    }
    .row > button {
      margin: 0.5rem 0 1rem;
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export default class LoanPage {
  private readonly api = inject(Api);
  private readonly stepper = viewChild.required(MatStepper);

  protected readonly form = joiGroup(loanSchema);
  protected readonly cards = this.form.controls.debts.controls.creditCards;
  protected readonly outcome = new Outcome(this.form);
  private readonly steps: AbstractControl[] = Object.values(this.form.controls);

  constructor() {
    // Disable the cards when the user says that there are none. They then keep their text, but are
    // not validated or sent.
    this.form.controls.debts.controls.hasCreditCards.valueChanges.subscribe((hasCards) =>
      hasCards ? this.cards.enable() : this.cards.disable(),
    );
    this.form.reset(loadDraft());
    this.form.valueChanges.subscribe(() => saveDraft(this.form.getRawValue()));
  }

  /** Submits the current step. On the last step, submits the whole form. */
  protected submit(): void {
    const stepper = this.stepper();
    if (stepper.selectedIndex < this.steps.length - 1) {
      void joiSubmit(this.steps[stepper.selectedIndex], () => stepper.next());
    } else if (!this.outcome.isDone()) {
      this.apply();
    }
  }

  private apply(): void {
    this.outcome.show('');
    joiSubmit(this.form, async (_application, input) => {
      await this.api.send('loans', input);
      saveDraft({});
      this.outcome.succeed('Your application is complete.');
    }).catch((failure) => this.outcome.fail(failure));
  }

  protected reveal(control: AbstractControl): void {
    const index = this.steps.indexOf(control);
    if (index >= 0) this.stepper().selectedIndex = index;
    else if (control.parent) this.reveal(control.parent);
  }
}
