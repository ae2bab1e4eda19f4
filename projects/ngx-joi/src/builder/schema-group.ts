import { computed, untracked, type Signal } from '@angular/core';
import { FormGroup, type AbstractControl, type AbstractControlOptions } from '@angular/forms';
import { deepCopy } from '../common/data';
import { partAt } from '../common/field';
import { sameContent } from '../common/snapshot';
import { childrenOf, depthOf, lineageOf, pathOf } from '../controls/traversal';
import { joiInput } from '../queries/joi-value';
import { validationsOver } from '../validator/validation';
import {
  cutToShape,
  hasOwnStart,
  markAsTakingAnyData,
  rememberOwnStart,
  type LoadOptions,
} from './controls/arguments';
import { forgetRecord, loadRecord, recordOf, unchangedDataOf } from './record/loaded-record';
import { mergePatch } from './record/merge-patch';
import type { Shape } from './shape/shape';
import { assertWithinLimits } from './shape/shaped-data';

/**
 * The `FormGroup` that `joiGroup` makes for each object of its schema. It takes data of any shape,
 * and can edit a loaded record. The public methods are documented in `types.ts`.
 */
export class SchemaGroup extends FormGroup<Record<string, AbstractControl>> {
  /** On the whole form: its input at the start. */
  firstInput: unknown;
  private patch: Signal<unknown> | undefined;

  constructor(
    private readonly shape: Shape,
    controls: [string, AbstractControl][],
    options?: AbstractControlOptions,
  ) {
    super(Object.fromEntries(controls), options);
    markAsTakingAnyData(this);
  }

  load(record: unknown, options?: LoadOptions): void {
    this.assertFits(record);
    loadRecord(this, this.shape, record ?? {}, options);
  }

  changes(): unknown {
    this.patch ??= computed(
      () => {
        for (const [{ runs }] of validationsOver(this)) runs.track();
        return untracked(() => this.patchSinceLoad());
      },
      { equal: sameContent },
    );
    untracked(() => validationsOver(this).forEach(([validation]) => validation.update()));
    return this.patch();
  }

  override patchValue(data: unknown, options?: LoadOptions): void {
    this.assertFits(data, options);
    super.patchValue(cutToShape('patchValue', this, data), options);
  }

  override reset(data?: unknown, options?: LoadOptions): void {
    const record = recordOf(this);
    if (record && data === undefined) {
      return loadRecord(this, this.shape, unchangedDataOf(record), options);
    }

    this.assertFits(data, options);
    forgetRecord(this);
    super.reset(cutToShape('reset', this, data), options);
    if (!options?.overwriteDefaultValue) return;
    childrenOf(this).filter(hasOwnStart).forEach(rememberOwnStart);
    this.firstInput &&= deepCopy(joiInput(this));
  }

  private patchSinceLoad(): unknown {
    const groups = lineageOf(this).filter((each) => each instanceof SchemaGroup);
    const top = groups.find((group) => recordOf(group) ?? group.firstInput);
    const record = top && recordOf(top);
    const before = record ? record.input : top?.firstInput;
    // There is none while the load is under way.
    return before && mergePatch(partAt(before, pathOf(this, top)), joiInput(this));
  }

  /** A parent writes to its children with `onlySelf`. It has then already checked their part of the data. */
  private assertFits(data: unknown, options?: LoadOptions): void {
    if (!options?.onlySelf || !this.parent) assertWithinLimits(this.shape, data, depthOf(this));
  }
}
