import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { NonNullableFormBuilder, ReactiveFormsModule } from '@angular/forms';
import { JoiFormsModule, joiSubmit, joiValidator, provideJoi } from 'ngx-joi';
import { signUpSchema } from '../../schemas/sign-up';
import { Api } from '../api';
import { Example } from '../example/example';
import { Outcome } from '../outcome';
import { Languages } from './languages';

@Component({
  selector: 'app-sign-up-page',
  imports: [Example, JoiFormsModule, ReactiveFormsModule],
  providers: [
    provideJoi({
      messages: () => inject(Languages).messages(),
      label: (name) => inject(Languages).translate(name),
    }),
  ],
  templateUrl: './sign-up-page.html',
  styleUrl: './sign-up-page.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export default class SignUpPage {
  private readonly api = inject(Api);
  private readonly schema = signUpSchema((name) => this.api.isTaken(name));

  protected readonly languages = inject(Languages);
  protected readonly form = inject(NonNullableFormBuilder).group(
    { userName: '', email: '', password: '', repeatPassword: '', terms: false },
    { validators: joiValidator(this.schema, { debounce: 400 }) },
  );
  protected readonly outcome = new Outcome(this.form);

  protected t(english: string): string {
    return this.languages.translate(english);
  }

  protected async submit(): Promise<void> {
    this.outcome.show('');
    try {
      if (await joiSubmit(this.form, (_account, input) => this.api.signUp(input))) {
        this.form.reset();
        this.outcome.succeed('Your account is ready.');
      }
    } catch (failure) {
      this.outcome.fail(failure);
    }
  }

  /**
   * Ignores the second click of a double click. It would otherwise submit the form that the first
   * click has just reset.
   */
  protected ignoreIfDone(click: Event): void {
    if (this.outcome.isDone()) click.preventDefault();
  }
}
