import type { AbstractControl } from '@angular/forms';
import type { JoiIssue } from '../../common/issue';
import { readable } from '../../common/names';
import { describeControl } from '../../queries/describe';
import type { Settings } from '../config/provide-joi';
import { innerControlsOf, pathInValue } from '../fields/sub-forms';
import { rowName } from './translate';

/** Puts the names of rows and groups before a message: "Rules, row 2: Severity is required". */
export function withPrefix(names: readonly string[], message: string): string {
  return names.length ? `${names.join(', ')}: ${message}` : message;
}

/**
 * Returns the row names to put before an error message, when one `FormControl` holds a whole array.
 * For example, an error at `[1, 'severity']` in the control "Rules" gives `['Rules, row 2']`.
 */
export function rowsInValue(
  control: AbstractControl,
  issue: JoiIssue,
  settings: Settings,
): string[] {
  const path = pathInValue(issue);
  const names: string[] = [];
  let value: unknown = control.value;
  let arrayLabel: string | undefined;

  for (const [depth, key] of path.entries()) {
    const isArrayItem = Array.isArray(value) && Number(key) < value.length;
    value = (value as Record<string, unknown> | undefined)?.[key];
    if (!isArrayItem) {
      arrayLabel = readable(String(key));
      continue;
    }
    // Say "row 2" only if the user sees the array as rows, such as a list of addresses. The choices
    // of a multi-select are not rows.
    const isRow = depth < path.length - 1 || innerControlsOf(control).length > 0;
    if (isRow) {
      names.push(rowName(arrayLabel ?? describeControl(control).label, Number(key), settings));
    }
  }
  return names;
}
