// Updates the form to a newer record from the server, without losing the user's edits:
//
// 1. Write the merged values and rows to the controls, without emitting.
// 2. Link the controls to the new record, and mark them as dirty or pristine.
// 3. Let each changed control emit, and validate the form once.
// 4. If the app's subscribers have cleared a value in step 3, put it back. For example, a
//    subscriber may clear `city` whenever `country` changes.

import { FormArray, type AbstractControl, type FormGroup } from '@angular/forms';
import { childrenOf, entriesOf, kindOf } from '../../controls/traversal';
import { validationsOver } from '../../validator/validation';
import type { LoadOptions } from '../controls/arguments';
import { batchUpdate } from '../controls/batch';
import { adoptRecord, baselineOf, whileLoading } from '../record/loaded-record';
import { restoreValues } from '../record/restore';
import { overlayOf, type RecordLink } from '../record/record-link';
import type { Shape } from '../shape/shape';
import type { FormSnapshot } from './form-snapshot';
import { keepFocusThroughRender } from './keep-focus';
import { hasPendingText } from './pending-text';
import { MergeWriter, type Spelling } from './write-merged';

export interface Rebase {
  readonly shape: Shape;
  /** The server's record. */
  readonly record: unknown;
  /** The server's record with the user's edits applied, as `merge` returns it. */
  readonly merged: FormSnapshot;
  /** The sections that the schema strips. They keep their text if the server has dropped them. */
  readonly switchedOff: ReadonlySet<AbstractControl>;
  readonly spelling: Spelling;
}

export function rebase(
  group: FormGroup,
  { shape, record, merged, switchedOff, spelling }: Rebase,
  options?: LoadOptions,
): void {
  whileLoading(group, () => {
    const writer = new MergeWriter(spelling, switchedOff);
    const link = writer.write(group, merged, baselineOf(group, shape, record));
    if (writer.hasRearrangedRows) keepFocusThroughRender();
    adoptRecord(link, record, options);
    markEdits(link, { onlySelf: false, emitEvent: options?.emitEvent });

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
 * A control with half-typed text stays dirty too.
 */
function markEdits(link: RecordLink, options: LoadOptions): void {
  const { control, parts } = link;
  if (!link.isEdited() && !hasPendingText(control)) {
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
 * Like `getRawValue()`, but also includes the loaded keys that have no control, such as each row's
 * `id`.
 */
function valuesWithHiddenKeys(control: AbstractControl): unknown {
  if (kindOf(control) === 'value') return control.value;
  if (control instanceof FormArray) return childrenOf(control).map(valuesWithHiddenKeys);
  const values: Record<string, unknown> = { ...overlayOf(control)?.hidden };
  for (const [key, child] of entriesOf(control)) values[key] = valuesWithHiddenKeys(child);
  return values;
}
