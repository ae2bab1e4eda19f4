// Loading a record into a group:
//
// 1. Forget the last record, and drop its server errors.
// 2. Reset each child to the record's value. A key that the record lacks gets the schema's default.
// 3. Make the baseline from a copy of the record, and tie the controls to it.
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

/** For each group that has loaded a record, the object that the app passed. */
const originals = /* @__PURE__ */ new WeakMap<AbstractControl, unknown>();
const loading = /* @__PURE__ */ new WeakSet<AbstractControl>();

export function hasRecord(group: AbstractControl): boolean {
  return originals.has(group);
}

/** Whether a record is being written to the control, which then holds parts of two records. */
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

  // A rule or the context may throw. The form must hold the whole new record even then.
  whileLoading(group, () => attemptAll([() => batchReset(group, options, resetAndTie), restore]));
}

export function baselineOf(group: FormGroup, shape: Shape, record: unknown): Baseline {
  const stored = copyRecord(group, record);
  return { stored, shown: rawValueOf(shape, stored) };
}

/** Makes a record the one that the tie's group edits. The group itself still has to be validated. */
export function adoptRecord(tie: Tie, record: unknown, options?: LoadOptions): void {
  originals.set(tie.control, record);
  observeRows(tie.control, followRowWrites);
  const innerHosts = attachTie(tie).filter((host) => host !== tie.control);
  // A group from `controls` may have a validator of its own, which Angular will not call again.
  for (const host of innerHosts.reverse()) {
    for (const [validation, field] of validationsOver(host)) {
      if (!field.parent) validation.refresh('edit', { isSilent: options?.emitEvent === false });
    }
  }
}

/** Runs `write`, during which `changes()` is `undefined`. */
export function whileLoading(group: AbstractControl, write: () => void): void {
  const isNested = loading.has(group);
  loading.add(group);
  try {
    write();
  } finally {
    if (!isNested) loading.delete(group);
    // A subscriber may have read `changes()` during the write, and that result is now out of date.
    for (const [{ runs }] of validationsOver(group)) runs.notify();
  }
}

/**
 * The record that `reset()` loads again. It is the app's own object, so that a select finds its
 * option by identity, unless the app has changed that object in place.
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
