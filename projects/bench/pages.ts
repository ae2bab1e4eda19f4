import {
  ApplicationRef,
  ChangeDetectionStrategy,
  Component,
  createComponent,
  input,
  type ComponentRef,
  type Type,
} from '@angular/core';
import {
  ReactiveFormsModule,
  Validators,
  type AbstractControl,
  type FormArray,
  type FormGroup,
  type ValidatorFn,
} from '@angular/forms';
import { JoiForm, joiValidator } from 'ngx-joi';
import { bookingsSchema } from './schema';
import type { Value } from './cases';
import { controlsOf } from './subjects';

const template = `
  <form [formGroup]="form()" joiForm>
    <input formControlName="title" />
    <div formArrayName="rows">
      @for (row of $any(form().controls['rows']).controls; track row) {
        <div [formGroupName]="$index">
          <input formControlName="code" />
          <input formControlName="email" />
          <input formControlName="guests" type="number" />
          <input formControlName="arrival" />
          <input formControlName="departure" />
        </div>
      }
    </div>
  </form>
`;

@Component({
  selector: 'bench-joi-page',
  imports: [JoiForm, ReactiveFormsModule],
  template,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
class JoiPage {
  readonly form = input.required<FormGroup>();
}

/**
 * The same page without ngx-joi. It does not import the directive, so `joiForm` in the template has
 * no effect.
 */
@Component({
  selector: 'bench-angular-page',
  imports: [ReactiveFormsModule],
  template,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
class AngularPage {
  readonly form = input.required<FormGroup>();
}

const { email, max, min, pattern, required } = Validators;
const isoDate = pattern(/^\d{4}-\d\d-\d\d$/);
const ANGULAR_RULES: Record<string, ValidatorFn[]> = {
  code: [required, pattern(/^[A-Z]{2}-\d+$/)],
  email: [required, email],
  guests: [required, pattern(/^-?\d+$/), min(1), max(9)],
  arrival: [required, isoDate],
  departure: [required, isoDate],
};

function datesInOrder({ value }: AbstractControl<Record<string, string>>): object | null {
  return value['departure'] > value['arrival'] ? null : { order: true };
}

/** Adds Angular's own validators to the form. They first run when the controls are rendered. */
function withAngularValidators(form: AbstractControl): AbstractControl {
  form.get('title')?.setValidators([required, Validators.minLength(3)]);
  for (const row of (form.get('rows') as FormArray<FormGroup>).controls) {
    row.setValidators(datesInOrder);
    for (const key in ANGULAR_RULES) row.controls[key].setValidators(ANGULAR_RULES[key]);
  }
  return form;
}

export interface Rendered {
  readonly form: AbstractControl;
  /** Types a text into a field, and returns whether the form is then valid. */
  readonly type: (text: string) => boolean;
  destroy(): void;
}

/** The pages to compare. Each function builds a form and renders it. */
export const PAGES: Record<string, (value: Value, app: ApplicationRef) => Promise<Rendered>> = {
  joiForm: (value, app) => render(JoiPage, controlsOf(value, joiValidator(bookingsSchema)), app),
  'Angular validators': (value, app) =>
    render(AngularPage, withAngularValidators(controlsOf(value)), app),
};

@Component({
  selector: 'bench-table',
  template: `
    <table>
      @for (row of rows; track row) {
        <tr [class.marked]="(row + turn()) % 2">
          <td>{{ row }}</td>
          <td>{{ row + turn() }}</td>
        </tr>
      }
    </table>
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
class Table {
  readonly turn = input(0);
  protected readonly rows = Array.from({ length: 3000 }, (_, row) => row);
}

/**
 * Returns the milliseconds that it takes to render or update a table that has nothing to do with
 * any form. The browser's layout is not included.
 */
export async function timeTable(act: 'render' | 'update', app: ApplicationRef): Promise<number> {
  let start = performance.now();
  const table = mount(Table, app);
  await settle(app);
  if (act === 'update') {
    start = performance.now();
    for (let turn = 1; turn <= 10; turn++) {
      table.setInput('turn', turn);
      await settle(app);
    }
  }
  const elapsed = performance.now() - start;
  table.destroy();
  return act === 'update' ? elapsed / 10 : elapsed;
}

function mount(page: Type<unknown>, app: ApplicationRef): ComponentRef<unknown> {
  const hostElement = document.body.appendChild(document.createElement('div'));
  const component = createComponent(page, { environmentInjector: app.injector, hostElement });
  component.onDestroy(() => hostElement.remove());
  app.attachView(component.hostView);
  return component;
}

/** Runs change detection twice, so that work which is put off to a microtask is measured too. */
async function settle(app: ApplicationRef): Promise<void> {
  app.tick();
  await Promise.resolve();
  app.tick();
}

async function render(
  page: Type<unknown>,
  form: AbstractControl,
  app: ApplicationRef,
): Promise<Rendered> {
  const component = mount(page, app);
  component.setInput('form', form);
  await settle(app);

  const host = component.location.nativeElement as Element;
  const fields = host.querySelectorAll<HTMLInputElement>('[formcontrolname=email]');
  const field = fields[fields.length >> 1];
  return {
    form,
    type: (text) => {
      field.value = text;
      field.dispatchEvent(new Event('input'));
      app.tick();
      return form.valid;
    },
    destroy: () => component.destroy(),
  };
}
