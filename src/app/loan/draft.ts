import { loanSchema, type Application } from '../../schemas/loan';

const KEY = 'loan-draft';

/** A draft may be invalid. It is discarded only if a type or key shows that it is from another form. */
export function loadDraft(): Partial<Application> | undefined {
  try {
    const draft = JSON.parse(sessionStorage.getItem(KEY) ?? '{}') as Partial<Application>;
    const details = loanSchema.validate(draft, { abortEarly: false }).error?.details ?? [];
    const isForeign = details.some(
      ({ type, context }) => /\.base$|^object\.unknown$/.test(type) && context?.value !== null,
    );
    return isForeign ? undefined : draft;
  } catch {
    // It is not JSON, or the browser allows no storage.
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
