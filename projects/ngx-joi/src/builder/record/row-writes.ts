import { FormGroup, type AbstractControl } from '@angular/forms';
import { valueAt } from '../../common/data';
import { partAt } from '../../common/field';
import { sameContent } from '../../common/snapshot';
import { entriesOf, kindOf } from '../../controls/traversal';
import { isEmpty } from '../../schema/rules/blanks';
import { takesAnyData } from '../controls/arguments';
import type { RowWrites } from '../controls/rows';
import { ABSENT } from './baseline';
import { attachTie, createTie, hiddenKeysIn, overlayOf, setOverlay } from './tie';

/** Updates the ties of the rows that an array in a loaded form has written. */
export function followRowWrites({ written }: RowWrites): void {
  for (const { row, data, isNew } of written) {
    if (!isNew) takeHiddenKeys(row, data);
    else if (takesAnyData(row)) leaveUnusedOut(row, data);
  }
}

/** In a new row, a field that was given no value is absent until the user fills it in. A default is sent. */
function leaveUnusedOut(control: AbstractControl, data: unknown): void {
  for (const [key, child] of entriesOf(control)) {
    const part = typeof key === 'string' ? valueAt(data, key) : (partAt(data, [key]) ?? {});
    const holdsDefault = kindOf(child) !== 'group' && !isEmpty(child.value);
    if (part !== undefined) leaveUnusedOut(child, part);
    else if (!holdsDefault) attachTie(createTie(child, ABSENT));
  }
}

/** If the data has another value for a hidden key, it describes another object. Its hidden keys then replace the group's. */
function takeHiddenKeys(group: AbstractControl, data: unknown): void {
  if (!(group instanceof FormGroup)) return;
  const overlay = overlayOf(group);
  const differs = ([key, value]: [string, unknown]): boolean =>
    !sameContent(valueAt(data, key) ?? value, value);
  if (overlay && Object.entries(overlay.hidden ?? {}).some(differs)) {
    overlay.hidden = hiddenKeysIn(data, group);
    setOverlay(group, overlay);
  }
  for (const [key, child] of entriesOf(group)) takeHiddenKeys(child, valueAt(data, `${key}`));
}
