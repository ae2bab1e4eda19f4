// Makes a record from the server the form's loaded record, and keeps the user's edits on top of it:
//
// 1. Write the merged values and rows to the controls, without emitting.
// 2. Link the controls to the new record, and mark them as dirty or pristine.
// 3. Let each changed control emit, and validate the form once.
// 4. Restore the values that the app's subscribers have overwritten in step 3.

import { FormArray, type AbstractControl, type FormGroup } from '@angular/forms';
import { childrenOf, entriesOf, kindOf } from '../../controls/traversal';
import { validationsOver } from '../../validator/validation';
import type { LoadOptions } from '../controls/arguments';
import { batchUpdate } from '../controls/batch';
import { adoptRecord, baselineOf, whileLoading } from '../record/loaded-record';
import { restoreValues } from '../record/restore';
import { overlayOf, type Tie } from '../record/tie';
import type { Shape } from '../shape/shape';
import type { Draft } from './draft';
import { keepFocusThroughRender } from './keep-focus';
import { MergeWriter, type Spelling } from './write-merged';

export interface Rebase {
  readonly shape: Shape;
  /** The server's record. */
  readonly record: unknown;
  /** The server's record with the user's edits applied, as `merge` returns it. */
  readonly merged: Draft;
  readonly spelling: Spelling;
}

export function rebase(
  group: FormGroup,
  { shape, record, merged, spelling }: Rebase,
  options?: LoadOptions,
): void {
  whileLoading(group, () => {
    const writer = new MergeWriter(spelling);
    const tie = writer.write(group, merged, baselineOf(group, shape, record));
    if (writer.hasRearrangedRows) keepFocusThroughRender();
    adoptRecord(tie, record, options);
    markEdits(tie, { onlySelf: false, emitEvent: options?.emitEvent });

    if (writer.changed.length) emitChanges(group, writer.changed, options);
    else {
      // No value has changed, so validate without emitting `valueChanges`. An emission would make
      // an app that autosaves start another save.
      const isSilent = options?.emitEvent === false;
      for (const [validation] of validationsOver(group)) validation.refresh('edit', { isSilent });
    }
  });
}

/**
 * Marks the controls that differ from the newly loaded record as dirty, and the others as pristine.
 */
function markEdits(tie: Tie, options: LoadOptions): void {
  const { control, parts } = tie;
  if (!tie.isEdited()) {
    if (control.dirty) control.markAsPristine(options);
    return;
  }
  control.markAsDirty(options);
  for (const part of parts) if (part) markEdits(part, { ...options, onlySelf: true });
}

function emitChanges(
  group: FormGroup,
  changed: readonly AbstractControl[],
  options?: LoadOptions,
): void {
  const emitEvent = options?.emitEvent !== false;
  const wanted = emitEvent ? valuesWithHiddenKeys(group) : undefined;
  batchUpdate(group, { emitEvent }, (childOptions) => {
    for (const control of changed) {
      if (control !== group) control.updateValueAndValidity(childOptions);
    }
  });
  if (emitEvent) restoreValues(group, wanted);
}

/**
 * Like `getRawValue()`, but includes loaded keys that have no control, such as `id`. If one of the
 * app's subscribers removes a row while we emit, we restore the row from this value, and the row
 * needs its id back.
 */
function valuesWithHiddenKeys(control: AbstractControl): unknown {
  if (kindOf(control) === 'value') return control.value;
  if (control instanceof FormArray) return childrenOf(control).map(valuesWithHiddenKeys);
  const values: Record<string, unknown> = { ...overlayOf(control)?.hidden };
  for (const [key, child] of entriesOf(control)) values[key] = valuesWithHiddenKeys(child);
  return values;
}
