import { arrayOrEmpty, valueAt } from '../../common/data';
import type { ControlField } from '../../controls/control-field';
import { isStrippedUnchecked } from '../../schema/rules/stripped';
import { leftOutRows } from '../../schema/run/input-to-send';
import { recordOrStartLinkOf } from '../record/start';
import type { FormSnapshot } from './form-snapshot';

/** What `save()` has sent to the server for one control. */
interface SentPart {
  /** The control's value as it would be sent in a PUT. */
  readonly input: unknown;
  /**
   * The control's entry in the PATCH body. We also use `null` inside an array that is sent, because
   * the server then discards its old rows.
   */
  readonly patch: unknown;
}

/**
 * Corrects our snapshot of what a save has sent, for the values that were not really sent. An
 * example is an invalid value in a disabled control.
 *
 * For such a control, the snapshot gets the old value that the server still has. The user's text
 * then still counts as an unsaved edit, so the server's reply does not overwrite it.
 */
export function withoutUnsentValues(
  snapshot: FormSnapshot,
  field: ControlField | undefined,
  { input, patch }: SentPart,
): FormSnapshot {
  if (!field) return snapshot;
  if (isStrippedUnchecked(field.visit)) return asInBaseline(field);
  if (field.disabled && input === undefined) {
    return patch === null ? { kind: 'value', value: undefined } : asInBaseline(field);
  }
  if (snapshot.kind === 'value') return snapshot;

  if (snapshot.kind === 'group') {
    const fields = [...snapshot.fields].map(([key, child]) => {
      const part = {
        input: valueAt(input, key),
        patch: patch === null ? null : valueAt(patch, key),
      };
      return [key, withoutUnsentValues(child, field.child(key), part)] as const;
    });
    return { kind: 'group', fields: new Map(fields) };
  }

  const leftOut = new Set(leftOutRows(field));
  const inputs = arrayOrEmpty(input).values();
  // A PATCH replaces an array as a whole. So if the array is sent, the server deletes any value
  // that we leave out of a row. We mark that with `null`.
  const rowPatch = patch === undefined ? undefined : null;
  const rows = snapshot.rows.map((row, index) => {
    const rowField = field.children[index];
    if (leftOut.has(rowField)) return { ...row, snapshot: asInBaseline(rowField) };
    const part = { input: inputs.next().value, patch: rowPatch };
    return { ...row, snapshot: withoutUnsentValues(row.snapshot, rowField, part) };
  });
  return { kind: 'array', rows };
}

function asInBaseline({ control }: ControlField): FormSnapshot {
  return { kind: 'value', value: recordOrStartLinkOf(control)?.baseline.shown };
}
