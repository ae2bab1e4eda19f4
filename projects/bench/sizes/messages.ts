import { ChangeDetectionStrategy, Component } from '@angular/core';
import { FormControl, FormGroup, ReactiveFormsModule } from '@angular/forms';
import { JoiFormsModule, joiValidator } from 'ngx-joi';
import { start } from './app';

/** Imports the whole module, and uses one of its directives. */
@Component({
  selector: 'bench-messages',
  imports: [JoiFormsModule, ReactiveFormsModule],
  template: `
    <form [formGroup]="form">
      <input formControlName="title" />
      <p joiError="title"></p>
    </form>
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
class Messages {
  protected readonly form = new FormGroup({ title: new FormControl('') });
}

start([joiValidator, Messages]);
