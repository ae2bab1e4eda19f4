import type { AbstractControl } from '@angular/forms';
import { NONE, remember } from '../collections';
import { bump } from '../controls/layout';
import { existingLedgerOf, type Share } from '../controls/ledger';
import { compareFields, type Field } from '../field';
import type { JoiIssue } from '../issue';
import { createIssue } from '../messages/create-issue';
import { UNNAMED } from '../names';
import { findingsOf, type Finding } from '../schema/findings';
import type { Visit } from '../schema/visit';
import type { ExternalChecks } from './external-checks';

interface Draft extends Share {
  issues: JoiIssue[];
  warnings: JoiIssue[];
}

const issues = new WeakMap<Finding, JoiIssue>();

function issueOf(finding: Finding): JoiIssue {
  return issues.get(finding) ?? remember(issues, finding, () => createIssue(finding));
}

/** Sorts the result of a run and of its async rules by control. */
export function sharesOf(root: Visit, checks: ExternalChecks): Map<AbstractControl, Share> {
  const shares = new Map<AbstractControl, Draft>();
  const shareOf = ({ control }: Field): Draft =>
    remember(shares, control as AbstractControl, () => ({
      issues: [],
      warnings: [],
      pending: false,
    }));

  const { errors, warnings, pending } = checks.outcome();
  const found = [...(root.result.errors ?? NONE), ...errors].flatMap(findingsOf);
  for (const finding of found) shareOf(finding.field).issues.push(issueOf(finding));
  for (const finding of [...root.warnings, ...warnings].flatMap(findingsOf)) {
    shareOf(finding.field).warnings.push(issueOf(finding));
  }
  for (const field of pending) shareOf(field).pending = true;

  if (root.result.errors) {
    shareOf(root.field).summary = found
      .sort((a, b) => compareFields(a.field, b.field))
      .map(issueOf);
  } else if (shares.has(root.field.control as AbstractControl)) shareOf(root.field).summary = NONE;
  return shares;
}

/** What the host gets when the schema could not be run at all. */
export function failureShare(error: unknown): Share {
  const names = { label: UNNAMED.group };
  const issues = [createIssue({ type: 'joi.exception', path: [], context: { error }, names })];
  return { issues, warnings: NONE, pending: false, summary: issues };
}

/** Wakes the readers of each control whose label or need for a value differs between two runs. */
export function signalChangedFacts(before: Visit | undefined, after: Visit | undefined): void {
  if (before === after) return;
  if (
    before?.field !== after?.field ||
    before?.required !== after?.required ||
    before?.label !== after?.label
  ) {
    for (const visit of [before, after]) {
      const ledger = visit && existingLedgerOf(visit.field.control as AbstractControl);
      if (ledger) bump(ledger.changes);
    }
  }
  const count = Math.max(before?.children.length ?? 0, after?.children.length ?? 0);
  for (let i = 0; i < count; i++) signalChangedFacts(before?.children[i], after?.children[i]);
}
