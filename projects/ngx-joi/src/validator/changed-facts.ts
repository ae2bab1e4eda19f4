import type { AbstractControl } from '@angular/forms';
import { bump } from '../controls/layout';
import { existingLedgerOf } from '../controls/ledger';
import type { Visit } from '../schema/visit';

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
