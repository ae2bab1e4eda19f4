// Generated from docs/edit-forms.md. Do not edit: run `npm run update:docs`.
// open-record.ts
import type { JoiGroup, JoiSaveRequest } from 'ngx-joi';

/** Saves all edits, and then opens `record`. Resolves to `false` if the edits cannot be saved. */
export async function openRecord(
  form: JoiGroup,
  record: object,
  send: (request: JoiSaveRequest<unknown>) => unknown,
) {
  // `changes()` does not include text that an input cannot parse, so check for that too.
  while (form.changes() || (form.dirty && form.invalid)) {
    if (!(await form.save(send, { quiet: true }))) return false;
  }
  form.load(record);
  return true;
}
