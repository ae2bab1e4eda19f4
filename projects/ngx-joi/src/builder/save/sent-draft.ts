import { arrayOrEmpty, valueAt } from '../../common/data';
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
   * What the merge patch has for this control. `null` means that the server will delete or replace
   * the control's whole value, instead of merging into it.
   */
  readonly patch: unknown;
}

/**
 * Say the user types an invalid email address, and the app then disables that control. A save omits
 * the address, so the server's reply has the old one, which must not overwrite the typed text.
 *
 * So this puts the server's value into our snapshot of what was sent (`draft`), for each value that
 * the save omits. When the reply arrives, the control differs from the snapshot, and keeps its text
 * like any other edited control. Values that the schema strips are handled the same way.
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
  const inputs = arrayOrEmpty(input).values();
  // If the patch contains this array, the server replaces its whole array. A value that we leave
  // out of a row is then deleted, just as if the patch had `null` for that value.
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
