import { computed, untracked, type Signal } from '@angular/core';
import { FormGroup, type AbstractControl, type AbstractControlOptions } from '@angular/forms';
import { sameContent } from '../common/snapshot';
import { childrenOf, depthOf } from '../controls/traversal';
import type { JoiSubmitOptions } from '../submit/joi-submit';
import { validationsOver } from '../validator/validation';
import {
  cutToShape,
  hasOwnStart,
  markAsTakingAnyData,
  rememberOwnStart,
  type LoadOptions,
} from './controls/arguments';
import {
  forgetRecord,
  hasRecord,
  isLoading,
  loadRecord,
  recomputeChanges,
  recordToReload,
} from './record/loaded-record';
import { hasOwnBaseline, relinkToStart, takeAsStart } from './record/start';
import { abandonSaves, loadKeepingEdits, save, type SaveAction } from './save/save';
import { unsavedChangesOf } from './save/unsaved-changes';
import type { Shape } from './shape/shape';
import { assertWithinLimits } from './shape/shaped-data';

/**
 * The `FormGroup` that `joiGroup` builds for each object in the schema. It adds the methods `load`,
 * `save` and `changes`, which are documented in `types.ts`.
 */
export class SchemaGroup extends FormGroup<Record<string, AbstractControl>> {
  private patch: Signal<unknown> | undefined;

  constructor(
    private readonly shape: Shape,
    controls: [string, AbstractControl][],
    options?: AbstractControlOptions,
  ) {
    super(Object.fromEntries(controls), options);
    markAsTakingAnyData(this);
  }

  load(
    record: unknown,
    { keepEdits, ...options }: LoadOptions & { keepEdits?: boolean } = {},
  ): void {
    this.assertFits(record);
    untracked(() => {
      if (keepEdits) return loadKeepingEdits(this, this.shape, record ?? {}, options);
      abandonSaves(this);
      loadRecord(this, this.shape, record ?? {}, options);
    });
  }

  save(action: SaveAction, options?: JoiSubmitOptions): Promise<boolean> {
    return save(this, this.shape, action, !!options?.quiet);
  }

  changes(): unknown {
    this.patch ??= computed(
      () => {
        for (const [{ runs }] of validationsOver(this)) runs.track();
        return untracked(() => (isLoading(this) ? undefined : unsavedChangesOf(this)));
      },
      { equal: sameContent },
    );
    // The `patch` signal recomputes only after a validation. So first validate any change that
    // Angular has not passed up to the form, such as a `setValue` with `onlySelf`.
    untracked(() => {
      for (const [validation, field] of validationsOver(this)) validation.update(field);
    });
    return this.patch();
  }

  override setValue(value: Record<string, unknown>, options?: LoadOptions): void {
    this.assertFits(value, options);
    super.setValue(value, options);
  }

  override patchValue(data: unknown, options?: LoadOptions): void {
    this.assertFits(data, options);
    super.patchValue(cutToShape('patchValue', this, data), options);
  }

  override reset(data?: unknown, options?: LoadOptions): void {
    if (data === undefined && hasRecord(this)) {
      return loadRecord(this, this.shape, recordToReload(this), options);
    }

    this.assertFits(data, options);
    if (data !== undefined) abandonSaves(this);
    forgetRecord(this);
    super.reset(cutToShape('reset', this, data), options);

    if (options?.overwriteDefaultValue) {
      childrenOf(this).filter(hasOwnStart).forEach(rememberOwnStart);
    }
    if (!hasOwnBaseline(this)) return;
    if (options?.overwriteDefaultValue) takeAsStart(this);
    else if (data === undefined) relinkToStart(this);
    // A subscriber may have called `changes()` halfway through the reset, and got a wrong answer.
    recomputeChanges(this);
  }

  /**
   * Throws if the data is too large or too deeply nested. When a parent group passes data down, it
   * sets `onlySelf` and has checked the data already, so we skip the check.
   */
  private assertFits(data: unknown, options?: LoadOptions): void {
    if (!options?.onlySelf || !this.parent) assertWithinLimits(this.shape, data, depthOf(this));
  }
}
