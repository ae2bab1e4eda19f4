import { ChangeDetectionStrategy, Component, inject, signal } from '@angular/core';
import { NonNullableFormBuilder, ReactiveFormsModule } from '@angular/forms';
import { JoiError, joiSubmit, joiValidator } from 'ngx-joi';
import { incidentSchema } from '../../schemas/incident';
import { Example } from '../example/example';

@Component({
  selector: 'app-incident-page',
  imports: [Example, JoiError, ReactiveFormsModule],
  templateUrl: './incident-page.html',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export default class IncidentPage {
  private readonly fb = inject(NonNullableFormBuilder);

  protected readonly affected = this.fb.array<string>([]);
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
  protected readonly outcome = signal('');

  protected addPerson(): void {
    this.affected.push(this.fb.control(''));
  }

  protected async submit(): Promise<void> {
    this.outcome.set('');
    await joiSubmit<{ title: string }>(this.form, ({ title }) => {
      this.outcome.set(`“${title}” is reported.`);
    });
  }
}
