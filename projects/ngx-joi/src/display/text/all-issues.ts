import type { AbstractControl } from '@angular/forms';
import type { JoiIssue } from '../../common/issue';
import { isOurs } from '../../controls/control-errors';
import { withForeignIssues } from '../../messages/foreign-issues';
import { describeControl } from '../../queries/describe';
import { joiErrors, joiWarnings } from '../../queries/joi-errors';
import type { Severity } from '../fields/control-view';

/** A control's issues, with those of other validators. Tracks changes. */
export function allIssuesOf(control: AbstractControl, severity: Severity): readonly JoiIssue[] {
  if (severity === 'warning') return joiWarnings(control);
  const errors = Object.entries<unknown>((control.enabled && control.errors) || {});
  const foreign = errors.filter(([, error]) => !isOurs(error));
  return withForeignIssues(joiErrors(control), foreign, () => describeControl(control));
}
