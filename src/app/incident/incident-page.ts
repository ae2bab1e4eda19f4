import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { NonNullableFormBuilder, ReactiveFormsModule } from '@angular/forms';
import { joiArray, JoiError, JoiForm, joiLimits, joiSubmit, joiValidator } from 'ngx-joi';
import { incidentSchema } from '../../schemas/incident';
import { Api } from '../api';
import { Example } from '../example/example';
import { Outcome } from '../outcome';

@Component({
  selector: 'app-incident-page',
  imports: [Example, JoiError, JoiForm, ReactiveFormsModule],
  templateUrl: './incident-page.html',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export default class IncidentPage {
  private readonly api = inject(Api);
  private readonly fb = inject(NonNullableFormBuilder);

  protected readonly affected = joiArray(() => this.fb.control(''));
  protected readonly form = this.fb.group(
    {
      type: '',
      siteId: '',
      title: '',
      description: '',
      reporter: this.fb.group({ name: '', phone: '', email: '' }),
      affected: this.affected,
    },
    { validators: joiValidator(incidentSchema) },
  );
  protected readonly limits = joiLimits;
  protected readonly outcome = new Outcome(this.form);

  protected submit(): void {
    if (this.outcome.isDone()) return;
    this.outcome.show('');
    joiSubmit<{ title: string }>(this.form, async ({ title }, input) => {
      await this.api.send('incidents', input);
      this.outcome.succeed(`“${title}” is reported.`);
    }).catch((failure) => this.outcome.fail(failure));
  }
}
