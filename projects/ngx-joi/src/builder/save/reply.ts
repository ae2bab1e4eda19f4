// Servers answer a save with the whole record, with a few keys such as `{ version: 2 }`, with a
// receipt such as `{ ok: true }`, or with nothing. If a whole record lacks a key, that field is
// cleared. If a partial reply lacks a key, the field keeps its value. An unclear reply is treated
// as partial, because keeping a value by mistake is safer than losing one.

import type { AbstractControl } from '@angular/forms';
import { hasKeys, isBlank, isPlainObject, valueAt } from '../../common/data';
import type { ControlField } from '../../controls/control-field';
import { isEmpty } from '../../schema/rules/blanks';
import { refusalsOf } from '../../schema/run/refusals';
import type { Outcome } from '../../schema/run/runner';
import { ID_KEYS, idOf } from '../record/ids';
import { matchRows } from './match-rows';

export interface Exchange {
  /** The whole record as it should be after the save: the old record with `changes` applied. */
  readonly sent: unknown;
  readonly changes: unknown;
  readonly reply: unknown;
  /** The sections that the schema strips. Even a reply with the whole record may lack them. */
  readonly switchedOff: ReadonlySet<AbstractControl>;
}

/** The record that the server has after a successful save. */
export function savedRecordOf(
  exchange: Exchange,
  form: ControlField,
  outcome: Outcome | undefined,
): unknown {
  const { sent, reply } = exchange;
  if (!hasKeys(reply)) return sent;
  if (isWholeRecord(exchange, form)) return reply;
  return mergeOver(sent, acceptedKeysOf(exchange, form, outcome));
}

function isWholeRecord(exchange: Exchange, form: ControlField): boolean {
  const { sent, changes, reply, switchedOff } = exchange;
  const lacksId = idOf(sent) !== undefined && idOf(reply) === undefined;
  if (lacksId || !repeatsChanges(reply, changes)) return false;

  const isInReply = ({ key }: ControlField): boolean => valueAt(reply, `${key}`) !== undefined;
  const filled = form.children.filter(
    ({ key, control }) => !isEmpty(valueAt(sent, `${key}`)) && !switchedOff.has(control),
  );
  const missing = filled.filter((field) => !isInReply(field));
  if (!missing.length) return filled.length > 0;

  // The reply lacks some fields that we sent. Either it is a partial reply, or it is the whole
  // record and the server has dropped those fields. Assume the whole record only if:
  // - the reply has a field that was not in our patch, so it is more than an echo of the patch,
  // - no missing field is required, and
  // - fewer than half of the fields are missing.
  const isMoreThanEcho = filled.some(
    (field) => isInReply(field) && valueAt(changes, `${field.key}`) === undefined,
  );
  const lacksRequired = missing.some(({ visit }) => visit?.required);
  return isMoreThanEcho && !lacksRequired && missing.length * 2 < filled.length;
}

/**
 * Whether the server's reply has every key that our patch (`changes`) set. The values are not
 * compared, because the server may have altered them.
 */
function repeatsChanges(reply: unknown, changes: unknown): boolean {
  if (reply === undefined) return isEmpty(changes);
  if (Array.isArray(changes) && Array.isArray(reply)) return !reply.some(isBareId);
  if (!isPlainObject(changes) || !hasKeys(reply)) return true;
  return Object.keys(changes).every((key) => repeatsChanges(valueAt(reply, key), changes[key]));
}

function isBareId(row: unknown): boolean {
  return (
    idOf(row) !== undefined && Object.keys(row as object).every((key) => ID_KEYS.includes(key))
  );
}

/**
 * Returns the keys of a partial reply that the schema accepts, with their values. For example, the
 * reply `{ status: 'ok' }` must not overwrite a `status` field that allows only "draft" or "live".
 */
function acceptedKeysOf(
  { sent, reply }: Exchange,
  form: ControlField,
  outcome: Outcome | undefined,
): object {
  const entries = Object.entries(reply as object);
  if (!entries.length || !outcome || !form.visit) return {};

  const refusals = refusalsOf(
    mergeOver(sent, Object.fromEntries(entries)),
    form.visit.source,
    outcome,
  )
    // An unknown key inside a row, such as `createdAt`, does no harm. Do not reject the server's
    // rows because of it.
    .filter(({ code, path }) => code !== 'object.unknown' || path.length === 1);
  const refusedKeys = new Set(refusals.map(({ path }) => path.at(0)));
  // Some errors, such as one from the root's `custom()`, name no key. We cannot tell which value of
  // the server's reply is wrong, so we use none of them for the form's fields.
  const isRefused = (key: string): boolean =>
    refusedKeys.has(key) || (refusedKeys.has(undefined) && !!form.child(key));
  return Object.fromEntries(entries.filter(([key]) => !isRefused(key)));
}

/** Merges a partial reply over what was sent, at any depth. It never removes a value or a row. */
function mergeOver(sent: unknown, reply: unknown): unknown {
  if (isBlank(reply)) return sent;
  if (Array.isArray(sent) && Array.isArray(reply)) return mergeRowsOver(sent, reply);
  if (!isPlainObject(sent) || !isPlainObject(reply)) return reply;
  const keys = Object.keys({ ...sent, ...reply });
  return Object.fromEntries(
    keys.map((key) => [key, mergeOver(valueAt(sent, key), valueAt(reply, key))]),
  );
}

function mergeRowsOver(sent: readonly unknown[], reply: readonly unknown[]): unknown[] {
  const replyIndexes = matchRows(sent, reply);
  if (replyIndexes.includes(undefined)) {
    return sent.map((row, i) => mergeOver(row, reply[replyIndexes[i] ?? -1]));
  }
  // The reply contains every row that was sent, so treat it as the complete array: use the reply's
  // order, and include any rows that the server has added.
  const sentRows = new Map(replyIndexes.map((replyIndex, i) => [replyIndex, sent[i]]));
  return reply.map((row, index) => mergeOver(sentRows.get(index), row));
}
