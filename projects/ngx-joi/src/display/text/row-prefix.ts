import type { AbstractControl } from '@angular/forms';
import type { JoiIssue } from '../../common/issue';
import { readable } from '../../common/names';
import { phrase, type Language } from '../../messages/translator';
import { describeControl } from '../../queries/describe';
import { innerControlsOf, pathInValue } from '../fields/sub-forms';

/** "Rules, row 2: Severity is required" */
export function withPlaces(places: readonly string[], message: string): string {
  return places.length ? `${places.join(', ')}: ${message}` : message;
}

export function rowName(list: string, index: number, language: Language): string {
  return phrase('row', language, list, { position: String(index + 1) });
}

/** The rows that an issue is in, within its control's value. The choices of a multi-select are none. */
export function rowsInValue(
  control: AbstractControl,
  issue: JoiIssue,
  language: Language,
): string[] {
  let value: unknown = control.value;
  let list: string | undefined;
  return pathInValue(issue).flatMap((key, depth, { length }) => {
    const isRow = Array.isArray(value) && Number(key) < value.length;
    value = (value as Record<string, unknown> | undefined)?.[key];
    if (!isRow) list = readable(String(key));
    const isNamed = isRow && (depth < length - 1 || innerControlsOf(control).length);
    return isNamed ? rowName(list ?? describeControl(control).label, Number(key), language) : [];
  });
}
