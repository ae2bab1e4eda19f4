import type { AbstractControl } from '@angular/forms';

/**
 * Whether a widget reports that it cannot parse the user's text, as Material's date picker does with
 * `matDatepickerParse`. The control must be dirty, because such an error can outlast a reset.
 */
export function hasParseError({ dirty, errors }: AbstractControl): boolean {
  return dirty && Object.keys(errors ?? {}).some((key) => key.endsWith('Parse'));
}
