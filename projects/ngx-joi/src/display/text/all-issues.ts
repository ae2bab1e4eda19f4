import type { AbstractControl } from '@angular/forms';
import { NONE } from '../../common/collections';
import type { JoiIssue } from '../../common/issue';
import { othersIn } from '../../controls/control-errors';
import { withForeignIssues } from '../../messages/foreign-issues';
import { describeControl } from '../../queries/describe';
import { issuesOn } from '../../queries/joi-errors';
import { viewOf, type Severity } from '../fields/control-view';

/** A control's issues, with those of other validators. Tracks changes. */
export function allIssuesOf(control: AbstractControl, severity: Severity): readonly JoiIssue[] {
  viewOf(control).changes.track();
  if (severity === 'warning') return issuesOn(control, 'warnings');
  const issues = issuesOn(control, 'issues');
  const foreign = control.errors && control.enabled ? othersIn(control.errors) : NONE;
  return foreign.length ? withForeignIssues(issues, foreign, describeControl(control)) : issues;
}
