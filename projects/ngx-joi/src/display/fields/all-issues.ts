import type { AbstractControl } from '@angular/forms';
import { NONE } from '../../common/collections';
import type { JoiIssue } from '../../common/issue';
import { othersIn } from '../../controls/control-errors';
import type { ControlField } from '../../controls/control-field';
import { fieldOf } from '../../messages/create-issue';
import { withForeignIssues } from '../../messages/foreign-issues';
import { describeControl } from '../../queries/describe';
import { issuesOn } from '../../queries/joi-errors';
import { viewOf, type Severity } from './control-view';

/**
 * Returns a control's errors or warnings. The errors of other validators, such as
 * `Validators.required`, are included in the same `JoiIssue` shape. An effect that calls this
 * reruns when they change.
 */
export function allIssuesOf(control: AbstractControl, severity: Severity): readonly JoiIssue[] {
  viewOf(control).changes.track();
  if (severity === 'warning') return issuesOn(control, 'warnings');
  const issues = issuesOn(control, 'issues');
  const foreign = control.errors && control.enabled ? othersIn(control.errors) : NONE;
  return foreign.length ? withForeignIssues(issues, foreign, describeControl(control)) : issues;
}

/** Whether the issue was set from a server's response, and not by a validator. */
export function isFromServer(issue: JoiIssue): boolean {
  return (fieldOf(issue) as ControlField | undefined)?.tree.source.isValidator === false;
}
