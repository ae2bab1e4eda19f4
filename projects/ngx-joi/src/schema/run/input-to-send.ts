// Angular ignores errors on disabled controls, so a valid form can hold a value that a server with
// the same schema would reject. This file removes such values from `joiInput`.
//
// For example, the user types half an optional email address, and the app then disables that
// control. The address is not sent. Disabled values that the schema forbids, and disabled optional
// groups or arrays that are empty, are removed too.

import { isPlain, NONE } from '../../common/collections';
import type { Field } from '../../common/field';
import { delegates, type Dependency } from '../joi-internals';
import { copy } from '../reuse/copies';
import { isUnused } from '../rules/blanks';
import { presenceOf, type Visit } from '../visit';

/**
 * Returns the data to send to a server. This is a copy of `input`, without the disabled controls
 * whose values the server's schema would reject.
 */
export function inputToSend(field: Field, input: unknown): unknown {
  // An app may disable the whole form while it saves. We must not then drop values for being
  // disabled, or the user's text would be lost.
  return copyToSend(field, input, field.disabled);
}

function copyToSend(field: Field | undefined, input: unknown, keepsTyped: boolean): unknown {
  const hasItsShape = isPlain(input) && field?.kind === (Array.isArray(input) ? 'array' : 'group');
  if (!field || !hasItsShape) return copy(input);

  if (Array.isArray(input)) {
    const leftOut = new Set(keepsTyped ? NONE : leftOutRows(field));
    const rows = input.map((row, index) => copyToSend(field.children[index], row, keepsTyped));
    return leftOut.size ? rows.filter((_, index) => !leftOut.has(field.children[index])) : rows;
  }

  const sent = { ...input };
  for (const child of field.children) {
    const isLeftOut =
      child.disabled &&
      (isForbidden(child) ||
        isSpareSection(child) ||
        (!keepsTyped && isRefusedEntry(child) && !isNeeded(child, sent)));
    if (isLeftOut) delete sent[child.key];
    else if (Object.hasOwn(sent, child.key)) {
      sent[child.key] = copyToSend(child, sent[child.key], keepsTyped);
    }
  }
  return sent;
}

/**
 * Returns the disabled rows whose values the schema rejects, so that they can be left out of the
 * data to send. Returns no rows if that would make the array shorter than its `min()`.
 */
export function leftOutRows({ children, visit }: Field): readonly Field[] {
  const refused = children.filter((row) => row.disabled && isRefusedEntry(row));
  if (!refused.length || !visit || visit.schema.$_terms.ordered?.length) return NONE;
  const rule = visit.schema.$_getRule('min') ?? visit.schema.$_getRule('length');
  const fewestRows = Number(rule?.args['limit'] ?? 0);
  return children.length - refused.length >= fewestRows ? refused : NONE;
}

/**
 * Whether the schema does not allow this control's key at all. Either the key is `forbidden()`, or
 * the schema does not declare it.
 */
export function isForbidden({ parent, key, visit }: Field): boolean {
  if (parent?.visit?.refusedKeys?.has(key)) return true;
  return !!visit?.failed && presenceOf(visit) === 'forbidden';
}

function isSpareSection(field: Field): boolean {
  const { kind, visit } = field;
  return kind !== 'value' && !!visit?.failed && !visit.required && isUnused(visit.corrected, field);
}

/**
 * Whether the control holds an invalid value that was entered in this form, as opposed to an
 * invalid value that came from the loaded record.
 */
function isRefusedEntry(field: Field): boolean {
  return isRefused(field) && (field.overlay?.isEdited() ?? true);
}

/**
 * Whether the schema rejects the control's value. In a group, a child with a forbidden key does not
 * count, because that child is simply left out of the request.
 */
function isRefused({ kind, visit, children }: Field): boolean {
  if (!visit?.failed) return false;
  if (kind === 'value' || visit.failedItself) return true;
  return children.some((child) => isRefused(child) && !isForbidden(child));
}

/**
 * Whether the control's key must stay in its group's value, because of `required()` or a rule such
 * as `with()`.
 */
function isNeeded({ parent, key, visit }: Field, group: Record<string, unknown>): boolean {
  if (visit && isRequiredKey(visit)) return true;
  const peerRules = parent?.visit?.schema.$_terms.dependencies ?? NONE;
  return peerRules.some((rule) => needsPeer(rule, `${key}`, group));
}

function isRequiredKey(visit: Visit): boolean {
  // For a `conditional()`, the branch that currently applies decides whether a value is required.
  return presenceOf(visit) === 'required' || (delegates(visit.schema) && visit.required);
}

function needsPeer(rule: Dependency, key: string, group: Record<string, unknown>): boolean {
  const peers = rule.peers.map((peer) => peer.key);
  if (!peers.includes(key)) return false;
  const hasOtherPeer = peers.some((peer) => peer !== key && group[peer] !== undefined);
  if (rule.rel === 'with') return !!rule.key && group[rule.key.key] !== undefined;
  if (rule.rel === 'and') return hasOtherPeer;
  return ['or', 'xor'].includes(rule.rel) && !hasOtherPeer;
}
