// Generated from docs/edit-forms.md. Do not edit: run `npm run update:docs`.
// load-if-newer.ts
import { joiInput, type JoiGroup } from 'ngx-joi';

interface Versioned {
  id: number;
  version: number;
}

/** Call it with each record from a poll or a push. The schema has to allow `id` and `version`. */
export function loadIfNewer(form: JoiGroup, record: Versioned) {
  const loaded = joiInput(form) as Versioned;
  if (record.id === loaded.id && record.version >= loaded.version) {
    form.load(record, { keepEdits: true });
  }
}
