import { Component, NgModule, signal } from '@angular/core';
import { FormArray, FormControl, FormGroup, ReactiveFormsModule } from '@angular/forms';
import { RouterModule } from '@angular/router';
import Joi from 'joi';
import { JoiFormsModule, joiSubmit, joiValidator } from 'ngx-joi';

const schema = Joi.object({
  name: Joi.string()
    .required()
    .external((name: string, helpers) =>
      Promise.resolve(name === 'taken' ? helpers.message({ external: 'Taken' }) : name),
    ),
  motto: Joi.string().min(5).warn(),
  code: Joi.string().min(3).alphanum(),
  members: Joi.array().items(Joi.string().min(2)).max(1),
});

/**
 * Uses every directive in a component that is declared in an NgModule. Some messages show
 * immediately, so that server-side rendering includes them.
 */
@Component({
  selector: 'app-team',
  // eslint-disable-next-line @angular-eslint/prefer-standalone
  standalone: false,
  template: `
    <form [formGroup]="form" joiForm joiShowWhen="always" (ngSubmit)="save()">
      <joi-error-summary />
      <label>Name <input formControlName="name" /></label>
      <label>Motto <input formControlName="motto" /></label>
      <p joiWarning="motto"></p>
      <label>Code <input formControlName="code" /></label>
      <ul>
        <li *joiEachError="'code'; let issue">{{ issue.message }}</li>
      </ul>
      <div formArrayName="members">
        @for (member of members.controls; track member) {
          <label>Member {{ $index + 1 }} <input [formControlName]="$index" /></label>
          <p [joiError]="$index"></p>
        }
      </div>
      <button type="button" (click)="members.removeAt(0)">Remove</button>
      <button>Save</button>
      <output>{{ saved() }}</output>
    </form>
  `,
})
export class Team {
  readonly members = new FormArray([new FormControl('Ada'), new FormControl('X')]);
  readonly form = new FormGroup(
    {
      name: new FormControl(''),
      motto: new FormControl('Go'),
      code: new FormControl('!'),
      members: this.members,
    },
    joiValidator(schema),
  );
  readonly saved = signal('');

  async save(): Promise<void> {
    await joiSubmit(this.form, (value) => this.saved.set(JSON.stringify(value)));
  }
}

@NgModule({
  declarations: [Team],
  imports: [
    JoiFormsModule,
    ReactiveFormsModule,
    RouterModule.forChild([{ path: '', component: Team }]),
  ],
})
export class TeamModule {}
