import { HttpErrorResponse } from '@angular/common/http';
import { signal } from '@angular/core';
import type { AbstractControl } from '@angular/forms';

export const NO_ANSWER = 'The server did not answer. Please try again.';
export const WENT_WRONG = 'Something went wrong on our side. Please try again later.';

/**
 * The message to show when `joiSubmit` rejects, which it does for any failure except an HTTP 400 or
 * 422.
 */
export function failureText(failure: unknown): string {
  const hasNoResponse = failure instanceof HttpErrorResponse && failure.status === 0;
  return hasNoResponse ? NO_ANSWER : WENT_WRONG;
}

/** The status text of a form's last submit. An edit clears it, because it may no longer be true. */
export class Outcome {
  readonly text = signal('');
  /**
   * True from a successful submit until the next edit. We use it to ignore the second click of a
   * double click, which can arrive after a fast server has already answered the first.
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
