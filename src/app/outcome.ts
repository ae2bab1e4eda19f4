import { HttpErrorResponse } from '@angular/common/http';
import { signal } from '@angular/core';
import type { AbstractControl } from '@angular/forms';

export const NO_ANSWER = 'The server did not answer. Please try again.';
export const WENT_WRONG = 'Something went wrong on our side. Please try again later.';

/** The message for a failure that `joiSubmit` rethrows, which is any but an HTTP 400 or 422. */
export function failureText(failure: unknown): string {
  const hasNoResponse = failure instanceof HttpErrorResponse && failure.status === 0;
  return hasNoResponse ? NO_ANSWER : WENT_WRONG;
}

/** The status text of a form's last submit. An edit clears it, because it may no longer be true. */
export class Outcome {
  readonly text = signal('');
  /**
   * True from a success until the next edit. `joiSubmit` ignores a second click only while its
   * request is under way, and a fast server answers between the two clicks of a double click.
   */
  readonly isDone = signal(false);

  constructor(form: AbstractControl) {
    form.valueChanges.subscribe(() => this.show(''));
  }

  show(text: string): void {
    this.text.set(text);
    this.isDone.set(false);
  }

  succeed(text: string): void {
    this.text.set(text);
    this.isDone.set(true);
  }

  fail(failure: unknown): void {
    this.show(failureText(failure));
  }
}
