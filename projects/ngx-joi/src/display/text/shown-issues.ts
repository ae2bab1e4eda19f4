import type { Injector } from '@angular/core';
import type { AbstractControl } from '@angular/forms';
import { NONE, sameItems } from '../../common/collections';
import type { JoiIssue } from '../../common/issue';
import type { ControlField } from '../../controls/control-field';
import { fieldOf } from '../../messages/create-issue';
import { translateIssue } from '../../messages/translator';
import { submitOf, submitStateOf } from '../../submit/submit-state';
import { isPressed } from '../fields/press';
import { viewOf, type Severity } from '../fields/control-view';
import { innerControlsOf } from '../fields/sub-forms';
import { allIssuesOf } from './all-issues';
import { ENCLOSING_FORM, SETTINGS, type JoiShowWhen } from './config';
import { rowsInValue, withPlaces } from './row-prefix';

/** Such an error is no answer to a keystroke, and comes whenever the server does. */
function isFromServer(issue: JoiIssue): boolean {
  return (fieldOf(issue) as ControlField | undefined)?.tree.owner.isValidator === false;
}

/** Works out what one message shows. Call `read` in an effect. */
export class ShownIssues {
  private shown: readonly JoiIssue[] = NONE;
  /** For the rule `'blur'`: the issues that have been let through, and when that last was. */
  private revealed: readonly string[] = NONE;
  private occasion: readonly unknown[] = NONE;

  /**
   * @param injector That of the message's place. It is not asked until there is an issue, to save time.
   * @param showWhen The message's own rule, which comes before the form's and that of `provideJoi`.
   */
  constructor(
    private readonly severity: Severity,
    private readonly injector: Injector,
    private readonly showWhen?: () => JoiShowWhen | undefined,
  ) {}

  /** In the app's language, and no text twice. */
  read(control: AbstractControl | undefined): readonly JoiIssue[] {
    if (!control) return NONE;
    viewOf(control).track();
    const all = allIssuesOf(control, this.severity);
    // Until there is something to change, nothing but the control itself is tracked.
    if (!all.length && !this.shown.length && !control.touched) return NONE;
    if (isPressed(control)) return this.shown;
    const settings = this.injector.get(SETTINGS);
    const showWhen =
      this.showWhen?.() ?? this.injector.get(ENCLOSING_FORM, null)?.showWhen() ?? settings.showWhen;
    const due = this.filter(all, control, showWhen);
    const shownInside = (due.length ? innerControlsOf(control) : NONE)
      .filter((inner) => viewOf(inner).showing(this.severity).length)
      .flatMap((inner) => allIssuesOf(inner, this.severity))
      .map((issue) => translateIssue(issue, settings).message);
    const said = new Set<string>();
    this.shown = due
      .flatMap((original) => {
        const issue = translateIssue(original, settings);
        if (shownInside.includes(issue.message)) return NONE;
        const rows = rowsInValue(control, original, settings);
        return { ...issue, message: withPlaces(rows, issue.message) };
      })
      .filter(({ message }) => !said.has(message) && said.add(message));
    return this.shown;
  }

  private filter(
    issues: readonly JoiIssue[],
    control: AbstractControl,
    showWhen: JoiShowWhen,
  ): readonly JoiIssue[] {
    const submit = submitOf(control);
    if (typeof showWhen === 'function') {
      return issues.length && showWhen(control, !!submit) ? issues : NONE;
    }
    if (showWhen !== 'blur') {
      const isDue = showWhen === 'always' || (showWhen !== 'submitted' && control[showWhen]);
      return submit || isDue ? issues : NONE;
    }
    // A failure counts too, as the action may have set errors. An occasion lasts while a rule is pending.
    const occasion = [viewOf(control).blurs, submit, submitStateOf(control.root).failure()];
    const isNew = !sameItems(occasion, this.occasion);
    if (!control.pending) this.occasion = occasion;
    const keyOf = ({ type, context }: JoiIssue): string => type + String(context['regex']);
    const shown = issues.filter(
      (issue) =>
        (submit ?? control.touched) &&
        (isNew || isFromServer(issue) || this.revealed.includes(keyOf(issue))),
    );
    this.revealed = shown.map(keyOf);
    return shown;
  }
}
