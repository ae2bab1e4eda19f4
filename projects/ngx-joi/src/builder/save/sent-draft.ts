import { valueAt } from '../../common/data';
import type { ControlField } from '../../controls/control-field';
import { isStrippedUnchecked } from '../../schema/rules/stripped';
import { leftOutRows } from '../../schema/run/input-to-send';
import { anyTieOf } from '../record/start';
import type { Draft } from './draft';

/**
 * Takes out of a draft the edits that a save does not send: those in a section that the schema strips,
 * and disabled values that it refuses. They are then still edits after the reply, and stay in the form.
 */
export function withoutUnsentEdits(
  draft: Draft,
  field: ControlField | undefined,
  input: unknown,
): Draft {
  if (!field) return draft;
  if (isStrippedUnchecked(field.visit) || (field.disabled && input === undefined)) {
    return { kind: 'value', value: anyTieOf(field.control)?.baseline.shown };
  }
  if (draft.kind === 'value') return draft;

  if (draft.kind === 'group') {
    const fields = [...draft.fields].map(
      ([key, child]) =>
        [key, withoutUnsentEdits(child, field.child(key), valueAt(input, key))] as const,
    );
    return { kind: 'group', fields: new Map(fields) };
  }

  const leftOut = new Set(leftOutRows(field));
  const sentRows = (Array.isArray(input) ? (input as unknown[]) : []).values();
  const rows = draft.rows.map((row, index) => {
    const rowField = field.children[index];
    const rowInput = leftOut.has(rowField) ? undefined : sentRows.next().value;
    return { ...row, draft: withoutUnsentEdits(row.draft, rowField, rowInput) };
  });
  return { kind: 'array', rows };
}
