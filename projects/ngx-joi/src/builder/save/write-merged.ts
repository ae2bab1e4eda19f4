import type { AbstractControl, FormArray } from '@angular/forms';
import { sameItems } from '../../common/collections';
import { deepCopy, hasKeys } from '../../common/data';
import { existingStateOf } from '../../controls/control-state';
import { childrenOf, entriesOf, kindOf } from '../../controls/traversal';
import { startOf } from '../controls/arguments';
import { makeRowFor, setRows } from '../controls/rows';
import { looksAlike, partOf, shownBy, type Baseline } from '../record/baseline';
import { ID_KEYS } from '../record/ids';
import { anyTieOf } from '../record/start';
import { createTie, Tie } from '../record/tie';
import type { Draft, DraftArray, DraftGroup, DraftValue } from './draft';
import { isRespelling } from './likeness';

/**
 * Say the user typed "So " and the server stored "So". This decides which text the control shows:
 *
 * - `'rewrite'`, after a normal save: "So".
 * - `'keepTyped'`, after an autosave: "So ", so that the user can go on typing. The control counts
 *   as unedited.
 * - `'keepEarlier'`, after a refetch: "So " if an earlier autosave has kept that text, and the
 *   server's text differs only in case or spaces. Otherwise "So".
 */
export type Spelling = 'rewrite' | 'keepTyped' | 'keepEarlier';

/**
 * Writes the result of a merge to the controls, and links each control to its part of the server's
 * record. Only values that differ are written, so that no input loses its caret position. The
 * writer neither validates nor emits.
 */
export class MergeWriter {
  /** The controls that have a new value, children before their parents. */
  readonly changed: AbstractControl[] = [];
  /** Whether any array has gained, lost or reordered rows. */
  hasRearrangedRows = false;

  constructor(private readonly spelling: Spelling) {}

  write(control: AbstractControl, merged: Draft | undefined, baseline: Baseline): Tie {
    if (merged?.kind !== kindOf(control)) return createTie(control, baseline);
    if (merged.kind === 'value') return this.writeValue(control, merged, baseline);

    const changesBefore = this.changed.length;
    const childrenBefore = [...childrenOf(control)];
    const tie =
      merged.kind === 'group'
        ? this.writeGroup(control, merged, baseline)
        : this.writeRows(control as FormArray, merged, baseline);

    const hasOtherRows = !sameItems(childrenBefore, childrenOf(control));
    this.hasRearrangedRows ||= hasOtherRows;
    if (hasOtherRows || this.changed.length > changesBefore) this.changed.push(control);
    return tie;
  }

  private writeValue(control: AbstractControl, merged: DraftValue, baseline: Baseline): Tie {
    const tie = new Tie(control, baseline);
    const value = merged.value === undefined ? startOf(control) : merged.value;
    if (merged.isEdit || holdsTextOfItsOwn(control)) return tie;

    if (this.keepsSpelling(control, value, baseline)) {
      tie.keptSpelling = { value: deepCopy(control.value) };
    } else if (!looksAlike(control.value, value)) {
      control.setValue(value, { onlySelf: true, emitEvent: false });
      this.changed.push(control);
    }
    return tie;
  }

  private keepsSpelling(
    control: AbstractControl,
    serverValue: unknown,
    { key }: Baseline,
  ): boolean {
    if (this.spelling === 'rewrite') return false;
    const old = anyTieOf(control);
    if (old?.keptSpelling && isRespelling(control.value, serverValue)) return true;

    const canBeTyped = control.enabled && !ID_KEYS.includes(`${key}`);
    const wasTyped = old ? old.isEdited() : !looksAlike(control.value, startOf(control));
    return this.spelling === 'keepTyped' && canBeTyped && wasTyped;
  }

  private writeGroup(group: AbstractControl, merged: DraftGroup, baseline: Baseline): Tie {
    const parts = entriesOf(group).map(([key, child]) =>
      this.write(child, merged.fields.get(`${key}`), partOf(group, baseline, key)),
    );
    const tie = new Tie(group, baseline, parts);
    keepRemovedKeysOut(tie, anyTieOf(group));
    return tie;
  }

  private writeRows(array: FormArray, merged: DraftArray, baseline: Baseline): Tie {
    const shown = shownBy(array, baseline);
    const parts = new Array<Tie | undefined>(Array.isArray(shown) ? shown.length : 0).fill(
      undefined,
    );
    const rows: AbstractControl[] = [];
    /**
     * The indexes of the server's rows that the form cannot show. A `JoiArray` creates a control
     * for each new row, but a plain `FormArray` cannot.
     */
    const unshown = new Set<number>();

    for (const { control, draft, origin } of merged.rows) {
      const row = control ?? makeRowFor(array, (draft as DraftValue).value);
      if (row) rows.push(row);
      if (origin === undefined) continue;
      if (row) parts[origin] = this.write(row, control && draft, partOf(array, baseline, origin));
      else unshown.add(origin);
    }
    setRows(array, rows);
    return new Tie(
      array,
      baseline,
      parts.filter((_, index) => !unshown.has(index)),
    );
  }
}

/**
 * Whether the user has typed text into the input element that is not in the control's value. That
 * happens with `updateOn: 'blur'`, and with text that the browser cannot parse.
 */
function holdsTextOfItsOwn(control: AbstractControl): boolean {
  const state = existingStateOf(control);
  return !!state && (state.hasUncommittedText || !!state.unreadable);
}

/**
 * Say the user has removed the key `fr` from a `FormRecord`, and the server's record still has
 * `fr`. Loaded keys without a control are normally sent back, as `id` is, which would undo the
 * removal. So this drops `fr` from those keys.
 */
function keepRemovedKeysOut(tie: Tie, old: Tie | undefined): void {
  const { hidden } = tie;
  const oldStored = old?.baseline.stored;
  if (!hidden || !old?.hidden || !hasKeys(oldStored)) return;
  for (const key of Object.keys(hidden)) {
    if (!Object.hasOwn(oldStored, key) || Object.hasOwn(old.hidden, key)) continue;
    delete hidden[key];
    tie.haveHiddenKeysChanged = true;
  }
}
