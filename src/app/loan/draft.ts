import { loanSchema, type Application } from '../../schemas/loan';

const KEY = 'loan-draft';

/**
 * Returns the stored draft, even if it has validation errors. A draft with unknown keys or wrong
 * types comes from another version of the form, and is ignored.
 */
export function loadDraft(): Partial<Application> | undefined {
  try {
    const draft = JSON.parse(sessionStorage.getItem(KEY) ?? '{}') as Partial<Application>;
    const details = loanSchema.validate(draft, { abortEarly: false }).error?.details ?? [];
    const isForeign = details.some(
      ({ type, context }) => /\.base$|^object\.unknown$/.test(type) && context?.value !== null,
    );
    return isForeign ? undefined : draft;
  } catch {
    // The draft is not valid JSON, or the browser does not allow storage.
    return undefined;
  }
}

export function saveDraft(draft: unknown): void {
  try {
    sessionStorage.setItem(KEY, JSON.stringify(draft));
  } catch {
    // The storage is full or not allowed. The form works without it.
  }
}
