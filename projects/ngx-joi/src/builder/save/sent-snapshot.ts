import { arrayOrEmpty, valueAt } from '../../common/data';
import type { ControlField } from '../../controls/control-field';
import { isStrippedUnchecked } from '../../schema/rules/stripped';
import { leftOutRows } from '../../schema/run/input-to-send';
import { recordOrStartLinkOf } from '../record/start';
import { mapFields, type FormSnapshot } from './form-snapshot';

/** What `save()` has sent to the server for one control. */
interface SentPart {
  /** The control's value as it would be sent in a PUT. */
  readonly input: unknown;
  /**
   * The control's entry in the PATCH body. `null` means that the server will not keep its old
   * value.
   */
  readonly patch: unknown;
}

/**
 * Keeps a server's reply from overwriting text that we did not send, such as an invalid value in a
 * disabled control.
 *
 * A reply overwrites each control that still matches our snapshot of the request. So wherever we
 * sent nothing, this puts the server's old value into the snapshot. The control then differs from
 * the snapshot, counts as edited, and keeps its text.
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
    return mapFields(snapshot, (child, key) => {
      const part = {
        input: valueAt(input, key),
        patch: patch === null ? null : valueAt(patch, key),
      };
      return withoutUnsentValues(child, field.child(key), part);
    });
  }

  const leftOut = new Set(leftOutRows(field));
  const inputs = arrayOrEmpty(input).values();
  // A PATCH replaces an array as a whole. So if this array is in the patch, the server keeps none
  // of its rows' old values.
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
