import { valueAt } from '../../common/data';
import type { ControlField } from '../../controls/control-field';
import { isStrippedUnchecked } from '../../schema/rules/stripped';
import { leftOutRows } from '../../schema/run/input-to-send';
import { anyTieOf } from '../record/start';
import type { Draft } from './draft';

/** The parts of a save request that belong to one control. */
interface SentPart {
  /** The control's part of the form's `joiInput`. */
  readonly input: unknown;
  /**
   * The control's part of the merge patch. `null` means that the patch deletes or replaces this
   * whole value, so the server will lose anything in it that `input` does not have.
   */
  readonly patch: unknown;
}

/**
 * Corrects a snapshot of the form (`draft`), so that it holds only what a save really sends.
 *
 * A save omits values that the schema strips, and disabled values that the schema rejects. This
 * replaces each omitted value with the value that the server will have. When the reply arrives,
 * such a control differs from the snapshot. So the control is treated as edited, and the reply does
 * not overwrite it.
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
  // If the patch contains this array, the server replaces its whole array, and loses any value that
  // we omit from a row. Pass `null` as each row's patch, which means "replaced as a whole".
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
