import type { AbstractControl, FormGroup } from '@angular/forms';
import { deepCopy, valueAt } from '../../common/data';
import { sameContent } from '../../common/snapshot';
import { entriesOf } from '../../controls/traversal';
import { joiInput } from '../../queries/joi-value';
import { writeData, type LoadOptions } from '../controls/arguments';
import { batchReset } from '../controls/batch';
import { observeRows } from '../controls/rows';
import type { Shape } from '../shape/shape';
import { rawValueOf } from '../shape/shaped-data';
import type { Baseline } from './baseline';
import { followRowWrites } from './row-writes';
import { attachTie, createTie, untie } from './tie';

interface LoadedRecord {
  /** The app's own object. Controls get its values, so that a select finds its option by identity. */
  readonly original: unknown;
  readonly baseline: Baseline;
  /** The form's input just after the load. */
  input?: unknown;
}

const records = /* @__PURE__ */ new WeakMap<AbstractControl, LoadedRecord>();

export function recordOf(group: AbstractControl): LoadedRecord | undefined {
  return records.get(group);
}

/** Resets the controls to a record's values, ties them to the record's baseline, and validates once. */
export function loadRecord(
  group: FormGroup,
  shape: Shape,
  original: unknown,
  options?: LoadOptions,
): void {
  forgetRecord(group);
  const stored = deepCopy(original);
  const record: LoadedRecord = { original, baseline: { stored, shown: rawValueOf(shape, stored) } };
  records.set(group, record);

  const values = rawValueOf(shape, original);
  batchReset(group, options, (childOptions) => {
    for (const [key, child] of entriesOf(group)) {
      writeData(child, 'reset', valueAt(values, `${key}`), childOptions);
    }
    attachTie(createTie(group, record.baseline));
    observeRows(group, followRowWrites);
  });
  record.input = deepCopy(joiInput(group));
}

/** The record to load again for `reset()`. It is the app's own object, unless that was changed in place. */
export function unchangedDataOf({ original, baseline }: LoadedRecord): unknown {
  return sameContent(original, baseline.stored) ? original : deepCopy(baseline.stored);
}

export function forgetRecord(group: AbstractControl): void {
  if (!records.has(group)) return;
  records.delete(group);
  observeRows(group, undefined);
  untie(group);
}
