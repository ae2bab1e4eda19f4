// Loading a record into a group takes five steps:
//
// 1. Forget the previous record, and drop its server errors.
// 2. Reset each child to the record's value. A key that the record lacks gets the schema's default.
// 3. Keep a copy of the record (the `Baseline`), and link each control to its part of it (a
//    `RecordLink`).
// 4. Validate the group, once.
// 5. Put back any value that the app's subscribers have overwritten. For example, a subscriber may
//    clear `city` whenever `country` changes.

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
import { attachLink, createLink, recordLinkOf, unlink, type RecordLink } from './record-link';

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
  const linkControls = (): void => {
    adoptRecord(createLink(group, baselineOf(group, shape, record)), record, options);
  };
  const resetAndLink = (childOptions: LoadOptions): void => {
    const resets = entriesOf(group).map(([key, child]) => () => {
      writeData(child, 'reset', valueAt(values, `${key}`), childOptions);
    });
    attemptAll([...resets, linkControls]);
  };
  const restore = (): void => {
    if (options?.emitEvent === false) return;
    restoreValues(group, record, () => {
      linkControls();
      group.markAsPristine();
    });
  };

  // A `custom()` rule or the app's `context` function may throw during the reset. `attemptAll`
  // still runs the remaining steps, so that the form ends up with the whole new record.
  whileLoading(group, () => attemptAll([() => batchReset(group, options, resetAndLink), restore]));
}

export function baselineOf(group: FormGroup, shape: Shape, record: unknown): Baseline {
  const stored = copyRecord(group, record);
  return { stored, shown: rawValueOf(shape, stored) };
}

/**
 * Stores `record` as the group's saved state, which `changes()` compares the form with. No
 * control's value is changed. The caller must validate the group afterwards.
 */
export function adoptRecord(link: RecordLink, record: unknown, options?: LoadOptions): void {
  originals.set(link.control, record);
  observeRows(link.control, followRowWrites);
  const innerHosts = attachLink(link).filter((host) => host !== link.control);
  // A nested group may have a `joiValidator` of its own. Run it again, because it has not yet seen
  // the record's keys that have no control, such as `id`.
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
    // A subscriber may have called `changes()` during the write, and got `undefined`.
    recomputeChanges(group);
  }
}

/** Discards the cached result of `changes()`, and reruns the templates and effects that read it. */
export function recomputeChanges(group: AbstractControl): void {
  for (const [{ runs }] of validationsOver(group)) runs.notify();
}

/**
 * Returns the record that `reset()` should load again. Normally this is the same object that the
 * app passed to `load`: a `<select>` compares options by identity, and would not recognise a copy.
 * If the app has since mutated that object, this returns a copy with the original values.
 */
export function recordToReload(group: AbstractControl): unknown {
  const original = originals.get(group);
  const stored = recordLinkOf(group)?.baseline.stored;
  return sameContent(copyRecord(group, original), stored) ? original : deepCopy(stored);
}

export function forgetRecord(group: AbstractControl): void {
  if (!hasRecord(group)) return;
  originals.delete(group);
  observeRows(group, undefined);
  unlink(group);
}
