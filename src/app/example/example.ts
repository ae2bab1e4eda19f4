import { httpResource } from '@angular/common/http';
import { ChangeDetectionStrategy, Component, computed, input } from '@angular/core';
import { toObservable, toSignal } from '@angular/core/rxjs-interop';
import type { AbstractControl } from '@angular/forms';
import { joiErrors } from 'ngx-joi';
import { switchMap } from 'rxjs';

const MOST_ITEMS = 12;

/** Shows a form beside the source of its schema, and its value and errors as they change. */
@Component({
  selector: 'app-example',
  templateUrl: './example.html',
  styleUrl: './example.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class Example {
  readonly heading = input.required<string>();
  readonly form = input.required<AbstractControl>();
  /** A file in `src/schemas`. */
  readonly schemaFile = input.required<string>();

  protected readonly source = httpResource.text(() => `schemas/${this.schemaFile()}`);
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
