// Generated from docs/edit-forms.md. Do not edit: run `npm run update:docs`.
// autosave.ts
import { signal } from '@angular/core';
import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import { joiSubmitting, type JoiGroup } from 'ngx-joi';
import { debounceTime } from 'rxjs';

/** Call it in a constructor. The result is a function that gives the status text. */
export function autosave(form: JoiGroup, patch: (changes: unknown) => unknown): () => string {
  const hasFailed = signal(false);

  form.valueChanges.pipe(debounceTime(500), takeUntilDestroyed()).subscribe(() => {
    hasFailed.set(false);
    form.save(({ changes }) => patch(changes), { quiet: true }).catch(() => hasFailed.set(true));
  });

  return () => {
    if (joiSubmitting(form)) return 'Saving…';
    // A half-typed date may be missing from `changes()`, but it makes the form dirty and invalid.
    if (!form.changes() && !(form.dirty && form.invalid)) return 'Saved';
    return hasFailed() ? 'Not saved. Please try again.' : 'Not saved';
  };
}
