import { valueAt } from '../../common/data';
import type { ControlField } from '../../controls/control-field';
import { isStrippedUnchecked } from '../../schema/rules/stripped';
import { leftOutRows } from '../../schema/run/input-to-send';
import { anyTieOf } from '../record/start';
import type { Draft } from './draft';

/** What a save sends for one field. */
interface SentPart {
  readonly input: unknown;
  /** The field's part of the patch. It is `null` if the server will drop whatever `input` lacks. */
  readonly patch: unknown;
}

/**
 * Some values stay in the form and are not sent: those in a section that the schema strips, and
 * disabled values that it refuses. This replaces them in a draft with what the server will have.
 * After the reply they then count as edits, and so they stay in the form.
 */
export function withoutUnsentValues(
  draft: Draft,
  field: ControlField | undefined,
  { input, patch }: SentPart,
): Draft {
  if (!field) return draft;
  if (isStrippedUnchecked(field.visit)) return asInBaseline(field);
  if (field.disabled && input === undefined) {
    return patch === null ? { kind: 'value', value: undefined } : asInBaseline(field);
  }
  if (draft.kind === 'value') return draft;

  if (draft.kind === 'group') {
    const fields = [...draft.fields].map(([key, child]) => {
      const part = {
        input: valueAt(input, key),
        patch: patch === null ? null : valueAt(patch, key),
      };
      return [key, withoutUnsentValues(child, field.child(key), part)] as const;
    });
    return { kind: 'group', fields: new Map(fields) };
  }

  const leftOut = new Set(leftOutRows(field));
  const inputs = (Array.isArray(input) ? (input as unknown[]) : []).values();
  // An array in a patch replaces the server's array as a whole.
  const rowPatch = patch === undefined ? undefined : null;
  const rows = draft.rows.map((row, index) => {
    const rowField = field.children[index];
    if (leftOut.has(rowField)) return { ...row, draft: asInBaseline(rowField) };
    const part = { input: inputs.next().value, patch: rowPatch };
    return { ...row, draft: withoutUnsentValues(row.draft, rowField, part) };
  });
  return { kind: 'array', rows };
}

function asInBaseline({ control }: ControlField): Draft {
  return { kind: 'value', value: anyTieOf(control)?.baseline.shown };
}
