import { ChangeDetectionStrategy, Component, computed, effect, input, signal } from '@angular/core';
import { FormArray, FormControl, FormGroup, ReactiveFormsModule, Validators } from '@angular/forms';
import { bootstrapApplication } from '@angular/platform-browser';

/** A small app that already uses forms, signals and control flow. */
@Component({
  selector: 'bench-app',
  imports: [ReactiveFormsModule],
  template: `
    <form [formGroup]="form" (ngSubmit)="count.set(count() + 1)">
      <input formControlName="title" />
      @if (isSent()) {
        <p>{{ note() }}</p>
      }
      <div formArrayName="rows">
        @for (row of form.controls.rows.controls; track row) {
          <input [formControlName]="$index" />
        }
      </div>
    </form>
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
class App {
  readonly note = input('Sent');
  protected readonly count = signal(0);
  protected readonly isSent = computed(() => this.count() > 0);
  protected readonly form = new FormGroup({
    title: new FormControl('', Validators.required),
    rows: new FormArray([new FormControl('')]),
  });

  constructor() {
    effect(() => (document.title = String(this.count())));
  }
}

/** Starts the app. It stores `used` in a global, so that the bundler cannot remove that code. */
export function start(used: unknown): void {
  Object.assign(globalThis, { used });
  void bootstrapApplication(App);
}
