// Generated from docs/edit-forms.md. Do not edit: run `npm run update:docs`.
// open-record.ts
import { joiInput, type JoiGroup, type JoiSaveRequest } from 'ngx-joi';

/** Saves all edits, and then opens `record`. Resolves to `false` if the edits cannot be saved. */
export async function openRecord(
  form: JoiGroup,
  record: { id: number; [key: string]: unknown },
  send: (request: JoiSaveRequest<unknown>) => unknown,
) {
  // A half-typed date may be missing from `changes()`, but it makes the form dirty and invalid.
  while (form.changes() || (form.dirty && form.invalid)) {
    if (!(await form.save(send, { quiet: true }))) return false;
  }
  // If this record is already open, the form has newer data than the fetched copy.
  const loaded = joiInput(form) as { id?: number } | undefined;
  if (loaded?.id !== record.id) form.load(record);
  return true;
}
