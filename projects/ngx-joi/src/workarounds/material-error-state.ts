import { ChangeDetectorRef, DebugNode, type Type } from '@angular/core';

// Material turns a field red and shows its `<mat-error>` only when the field's own control is
// invalid, and is touched or submitted. To show an error in other cases, we give the field an
// `errorStateMatcher` that always returns true. We do not import Material, so we recognise its
// directive by the `errorStateMatcher` property. If Material renames that property, the field will
// not turn red in those other cases.

interface MaterialField {
  errorStateMatcher: unknown;
}

const ALWAYS_INVALID = { isErrorState: () => true };

/**
 * Puts the Material field on an element, such as a `matInput`, into its error state.
 * Does nothing for any other element.
 *
 * @returns A function that restores the field's own matcher.
 */
export function showAsInvalid(element: Element): () => void {
  const { injector, providerTokens } = new DebugNode(element);
  const type = (providerTokens as unknown[]).find(isMaterialField);
  if (!type) return () => undefined;

  const field = injector.get(type);
  const own = field.errorStateMatcher;
  const use = (matcher: unknown): void => {
    field.errorStateMatcher = matcher;
    injector.get(ChangeDetectorRef).markForCheck();
  };
  use(ALWAYS_INVALID);
  return () => use(own);
}

/**
 * Puts a `<mat-date-range-input>` into its error state, and returns a function that undoes this.
 * Material looks only at the start and end controls, so it would miss an error on their
 * `FormGroup`.
 */
export function showRangeAsInvalid(range: Element): () => void {
  const undos = Array.from(range.querySelectorAll('input'), showAsInvalid);
  return () => undos.forEach((undo) => undo());
}

function isMaterialField(token: unknown): token is Type<MaterialField> {
  return typeof token === 'function' && 'errorStateMatcher' in Object(token.prototype);
}
