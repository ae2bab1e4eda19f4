// Loading a record into a group takes five steps:
//
// 1. Forget the previous record, and drop its server errors.
// 2. Reset each child to the record's value. A key that the record lacks gets the schema's default.
// 3. Keep a copy of the record (the `Baseline`), and link each control to its part of it (a `Tie`).
// 4. Validate and emit, once.
// 5. Restore the values that the app's subscribers have overwritten during steps 2 and 4.

import type { AbstractControl, FormGroup } from '@angular/forms';
import { attemptAll } from '../../common/attempt-all';
import { deepCopy, valueAt } from '../../common/data';
import { sameContent } from '../../common/snapshot';
import { entriesOf, lineageOf } from '../../controls/traversal';
import { dropServerErrors } from '../../server/server-errors';
import { validationsOver } from '../../validator/validation';
import { writeData, type LoadOptions } from '../controls/arguments';
import { batchReset } from '../controls/batch';
import { observeRows } from '../controls/rows';
import type { Shape } from '../shape/shape';
import { rawValueOf } from '../shape/shaped-data';
import type { Baseline } from './baseline';
import { copyRecord } from './copy-record';
import { restoreValues } from './restore';
import { followRowWrites } from './row-writes';
import { attachTie, createTie, tieOf, untie, type Tie } from './tie';

/** Maps each group to the record object that the app passed to the group's `load`. */
const originals = /* @__PURE__ */ new WeakMap<AbstractControl, unknown>();
const loading = /* @__PURE__ */ new WeakSet<AbstractControl>();

export function hasRecord(group: AbstractControl): boolean {
  return originals.has(group);
}

/**
 * Whether `load` is still writing to the control or to one of its ancestors. Until it has finished,
 * the form holds a mix of the old record and the new one.
 */
export function isLoading(control: AbstractControl): boolean {
  return lineageOf(control).some((each) => loading.has(each));
}

export function loadRecord(
  group: FormGroup,
  shape: Shape,
  record: unknown,
  options?: LoadOptions,
): void {
  forgetRecord(group);
  dropServerErrors(group);
  const values = rawValueOf(shape, record);
  const tieControls = (): void => {
    adoptRecord(createTie(group, baselineOf(group, shape, record)), record, options);
  };
  const resetAndTie = (childOptions: LoadOptions): void => {
    const resets = entriesOf(group).map(([key, child]) => () => {
      writeData(child, 'reset', valueAt(values, `${key}`), childOptions);
    });
    attemptAll([...resets, tieControls]);
  };
  const restore = (): void => {
    if (options?.emitEvent === false) return;
    restoreValues(group, record, () => {
      tieControls();
      group.markAsPristine();
    });
  };

  // A `custom()` rule or the app's `context` function may throw during the reset. `attemptAll`
  // still runs the remaining steps, so that the form ends up with the whole new record.
  whileLoading(group, () => attemptAll([() => batchReset(group, options, resetAndTie), restore]));
}

export function baselineOf(group: FormGroup, shape: Shape, record: unknown): Baseline {
  const stored = copyRecord(group, record);
  return { stored, shown: rawValueOf(shape, stored) };
}

/**
 * Registers `record` as the loaded record of a group (`tie.control`), so that `changes()` compares
 * the group with that record. No control's value is changed. The caller must validate the group
 * afterwards.
 */
export function adoptRecord(tie: Tie, record: unknown, options?: LoadOptions): void {
  originals.set(tie.control, record);
  observeRows(tie.control, followRowWrites);
  const innerHosts = attachTie(tie).filter((host) => host !== tie.control);
  // A nested group that the app built may have its own `joiValidator`, which ran before the record
  // was registered. Angular will not call that validator again, so rerun it here.
  for (const host of innerHosts.reverse()) {
    for (const [validation, field] of validationsOver(host)) {
      if (!field.parent) validation.refresh('edit', { isSilent: options?.emitEvent === false });
    }
  }
}

/**
 * Marks the group as loading while `write` runs. During that time `changes()` returns `undefined`.
 */
export function whileLoading(group: AbstractControl, write: () => void): void {
  const isNested = loading.has(group);
  loading.add(group);
  try {
    write();
  } finally {
    if (!isNested) loading.delete(group);
    // Make `changes()` recompute. If a subscriber called it during the write, it has cached
    // `undefined`.
    for (const [{ runs }] of validationsOver(group)) runs.notify();
  }
}

/**
 * Returns the record that `reset()` should load again. Normally this is the same object that the
 * app passed to `load`: a `<select>` compares options by identity, and would not recognise a copy.
 * If the app has since mutated that object, this returns a copy with the original values.
 */
export function recordToReload(group: AbstractControl): unknown {
  const original = originals.get(group);
  const stored = tieOf(group)?.baseline.stored;
  return sameContent(copyRecord(group, original), stored) ? original : deepCopy(stored);
}

export function forgetRecord(group: AbstractControl): void {
  if (!hasRecord(group)) return;
  originals.delete(group);
  observeRows(group, undefined);
  untie(group);
}
