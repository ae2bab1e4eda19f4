import { ChangeDetectionStrategy, Component, inject, signal } from '@angular/core';
import { NonNullableFormBuilder, ReactiveFormsModule } from '@angular/forms';
import { joiArray, JoiError, JoiForm, joiLimits, joiSubmit, joiValidator } from 'ngx-joi';
import { incidentSchema } from '../../schemas/incident';
import { Api, NO_ANSWER } from '../api';
import { Example } from '../example/example';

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
  protected readonly outcome = signal('');

  protected submit(): void {
    this.outcome.set('');
    joiSubmit<{ title: string }>(this.form, async ({ title }, input) => {
      await this.api.send('incidents', input);
      this.outcome.set(`“${title}” is reported.`);
    }).catch(() => this.outcome.set(NO_ANSWER));
  }
}
