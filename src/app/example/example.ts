import { httpResource } from '@angular/common/http';
import { ChangeDetectionStrategy, Component, computed, input, signal } from '@angular/core';
import { toObservable, toSignal } from '@angular/core/rxjs-interop';
import type { AbstractControl } from '@angular/forms';
import { joiErrors } from 'ngx-joi';
import { switchMap } from 'rxjs';

const MOST_ITEMS = 12;

/** The source files that each demo page shows, relative to `src`. */
const FILES = {
  Schema: (name: string) => `schemas/${name}.ts`,
  Component: (name: string) => `app/${name}/${name}-page.ts`,
  Template: (name: string) => `app/${name}/${name}-page.html`,
};
type Kind = keyof typeof FILES;

/** Shows a form beside its source, and its value and errors as they change. */
@Component({
  selector: 'app-example',
  templateUrl: './example.html',
  styleUrl: './example.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class Example {
  readonly heading = input.required<string>();
  readonly form = input.required<AbstractControl>();
  /**
   * The name of the demo page, such as `order`. It is also the name of the page's folder and schema
   * file.
   */
  readonly name = input.required<string>();

  protected readonly kinds = Object.keys(FILES) as Kind[];
  protected readonly kind = signal<Kind>('Schema');
  protected readonly file = computed(() => FILES[this.kind()](this.name()));
  protected readonly source = httpResource.text(() => `source/${this.file()}`);
  private readonly lastEvent = toSignal(
    toObservable(this.form).pipe(switchMap((form) => form.events)),
  );

  protected readonly state = computed(() => {
    this.lastEvent();
    const { status, value } = this.form() as AbstractControl<unknown>;
    return { status, value: JSON.stringify(value, abridge, 2) };
  });

  protected readonly errors = computed(() => {
    const issues = joiErrors(this.form(), { deep: true });
    const lines = issues.map(({ path, type }) => `${path.join('.') || '(form)'}: ${type}`);
    return shortened(lines).join('\n') || 'None';
  });
}

function abridge(key: string, value: unknown): unknown {
  if (/password/i.test(key) && typeof value === 'string') return '•'.repeat(value.length);
  return Array.isArray(value) ? shortened(value) : value;
}

function shortened(items: unknown[]): unknown[] {
  const rest = items.length - MOST_ITEMS;
  return rest > 0 ? [...items.slice(0, MOST_ITEMS), `… and ${rest} more`] : items;
}
