import { computed, untracked, type Signal } from '@angular/core';
import {
  FormArray,
  FormGroup,
  type AbstractControl,
  type AbstractControlOptions,
} from '@angular/forms';
import { partAt } from '../common/field';
import { sameContent } from '../common/snapshot';
import { depthOf, lineageOf, pathOf, subtreeOf } from '../controls/traversal';
import { joiInput } from '../queries/joi-value';
import { validationsOver } from '../validator/validation';
import { RecordPart, recordPartOf, setRecordPart } from './record/tie';
import { cutToShape, deepCopy, valueAt, type LoadOptions } from './controls/arguments';
import { mergePatch } from './record/merge-patch';
import type { Shape } from './shape/shape';
import { assertWithinLimits, rawValueOf } from './shape/shaped-data';

interface LoadedRecord {
  readonly given: unknown;
  /** Safe from changes in place. */
  readonly copy: unknown;
  /** By these, the update that ends the load is known from one that a subscriber causes. */
  readonly options: LoadOptions;
  /** The form's input just after the load. */
  input?: unknown;
}

/** A `FormGroup` that takes data of any shape, and can give back the record that it has loaded. */
export class SchemaGroup extends FormGroup<Record<string, AbstractControl>> {
  protected readonly isSelfLoading = true;
  /** Where the app's own controls start, which a nullable `FormControl` does not remember. */
  starts: Record<string, unknown> | undefined;
  /** On the whole form: its input at the start. */
  firstInput: unknown;
  private record: LoadedRecord | undefined;
  private patch: Signal<unknown> | undefined;

  constructor(
    private readonly shape: Shape,
    controls: [string, AbstractControl][],
    options?: AbstractControlOptions,
  ) {
    super(Object.fromEntries(controls), options);
  }

  load(record: unknown, options?: LoadOptions): void {
    const given = record ?? {};
    this.assertFits(given);
    this.forget();
    const loaded: LoadedRecord = (this.record = {
      given,
      copy: deepCopy(given),
      options: { ...options },
    });
    super.reset(cutToShape('reset', this, rawValueOf(this.shape, given)), loaded.options);
    loaded.input = deepCopy(joiInput(this));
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
    this.followRow(data, options);
    super.patchValue(cutToShape('patchValue', this, data), options);
  }

  override reset(data?: unknown, options?: LoadOptions): void {
    const { record } = this;
    if (record && data === undefined) {
      return this.load(
        sameContent(record.given, record.copy) ? record.given : record.copy,
        options,
      );
    }
    this.assertFits(data, options);
    this.forget();
    this.followRow(data, options);
    super.reset(cutToShape('reset', this, this.starts ? this.withStarts(data) : data), options);
    if (!options?.overwriteDefaultValue) return;
    this.starts = undefined;
    this.firstInput &&= deepCopy(joiInput(this));
  }

  override updateValueAndValidity(options?: LoadOptions): void {
    if (options && options === this.record?.options) new RecordPart(this, this.record.copy);
    super.updateValueAndValidity(options);
  }

  /** A list hands its data to its rows by position, so a loaded row may be given another's. */
  private followRow(data: unknown, options?: LoadOptions): void {
    const part = options?.onlySelf ? recordPartOf(this) : undefined;
    if (part && lineageOf(this).some((each) => each instanceof FormArray)) part.takeExtrasOf(data);
  }

  private forget(): void {
    if (this.record) for (const each of subtreeOf(this)) setRecordPart(each, undefined);
    this.record = undefined;
  }

  private patchSinceLoad(): unknown {
    const groups = lineageOf(this).filter((each) => each instanceof SchemaGroup);
    const top = groups.find(({ record, firstInput }) => record ?? firstInput);
    const before = top?.record ? top.record.input : top?.firstInput;
    // There is none while the load is under way.
    return before && mergePatch(partAt(before, pathOf(this, top)), joiInput(this));
  }

  /** Angular loads each child with `onlySelf`, and its part of the data has then been checked. */
  private assertFits(data: unknown, options?: LoadOptions): void {
    if (!options?.onlySelf || !this.parent) assertWithinLimits(this.shape, data, depthOf(this));
  }

  private withStarts(data: unknown): object {
    const entries = Object.keys(this.controls).map((key) => {
      const value = valueAt(data, key);
      return [key, value === undefined ? valueAt(this.starts, key) : value] as const;
    });
    return Object.fromEntries(entries);
  }
}
