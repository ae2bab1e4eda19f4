import { ChangeDetectionStrategy, Component, inject, signal } from '@angular/core';
import { FormBuilder, ReactiveFormsModule, type FormGroup } from '@angular/forms';
import { MatButtonModule } from '@angular/material/button';
import { MatCheckboxModule } from '@angular/material/checkbox';
import { provideNativeDateAdapter } from '@angular/material/core';
import { MatDatepickerModule } from '@angular/material/datepicker';
import { MatInputModule } from '@angular/material/input';
import { MatSelectModule } from '@angular/material/select';
import { JoiFormsModule, joiSubmit, joiValidator } from 'ngx-joi';
import { loanSchema } from '../../schemas/loan';
import { Example } from '../example/example';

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
    ReactiveFormsModule,
  ],
  providers: [provideNativeDateAdapter()],
  templateUrl: './loan-page.html',
  styles: `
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
  private readonly fb = inject(FormBuilder);

  protected readonly cards = this.fb.array<FormGroup>([]);
  protected readonly form = this.fb.group(
    {
      totalWealth: null as number | null,
      savings: null as number | null,
      start: null as Date | null,
      end: null as Date | null,
      hasCreditCards: false,
      creditCards: this.cards,
    },
    { validators: joiValidator(loanSchema) },
  );
  protected readonly outcome = signal('');

  protected addCard(): void {
    this.cards.push(this.fb.group({ type: '', balance: null, payment: null }));
  }

  /** Disabled cards keep what was typed and block nothing. */
  protected useCards(hasCards: boolean): void {
    if (hasCards) this.cards.enable();
    else this.cards.disable();
  }

  protected async submit(): Promise<void> {
    this.outcome.set('');
    await joiSubmit(this.form, () => this.outcome.set('Your application is complete.'));
  }
}
