// Decides which of a control's errors a message element shows:
//
// 1. Collect the control's errors, from Joi and from other validators.
// 2. Keep those that the `showWhen` setting allows now.
// 3. Translate them. If the control holds a whole array, add the row, as in "Rules, row 2: Taken".
// 4. Drop any text that the user would see twice.

import type { Injector } from '@angular/core';
import type { AbstractControl } from '@angular/forms';
import { NONE } from '../../common/collections';
import type { JoiIssue } from '../../common/issue';
import { failureOf, submitOf, submitStateOf, type Failure } from '../../submit/submit-state';
import { ENCLOSING_FORM } from '../config/enclosing-form';
import { SETTINGS, type JoiShowWhen, type Settings } from '../config/provide-joi';
import { allIssuesOf, isFromServer } from '../fields/all-issues';
import { viewOf, type Severity } from '../fields/control-view';
import { isPointerPressed } from '../fields/pointer-press';
import { innerControlsOf } from '../fields/sub-forms';
import { rowsInValue, withPrefix } from './row-prefix';
import { translatedIssue } from './translate';

/**
 * Tells us whether the user has left the field or submitted the form since we last looked. With
 * `showWhen: 'blur'`, a new error appears only after one of those events.
 */
interface BlurTriggers {
  readonly blurCount: number;
  readonly submit: object | undefined;
  /**
   * The last failed submit. A new value means that a server's errors have just arrived, so we show
   * them.
   */
  readonly failure: Failure | undefined;
}

/** Works out which errors or warnings one message element should show now. */
export class ShownIssues {
  private shown: readonly JoiIssue[] = NONE;
  /**
   * The keys of the errors that are already visible, for `showWhen: 'blur'`. While the user types,
   * these errors stay visible until they are fixed, and new errors wait for the next blur.
   */
  private revealedKeys: readonly string[] = NONE;
  private lastTriggers: BlurTriggers | undefined;

  /**
   * @param injector The message element's injector. To save time, nothing is injected until it is
   * needed.
   * @param ownShowWhen Returns the element's own `joiShowWhen`, which overrides the settings of the
   * form and of `provideJoi`.
   */
  constructor(
    private readonly severity: Severity,
    private readonly injector: Injector,
    private readonly ownShowWhen?: () => JoiShowWhen | undefined,
  ) {}

  /**
   * Returns the issues to show now, translated. Call it in an effect, which reruns when they
   * change.
   */
  read(control: AbstractControl | undefined): readonly JoiIssue[] {
    if (!control) return NONE;
    viewOf(control).track();
    const all = allIssuesOf(control, this.severity);
    // Return early in the common case of an untouched control with no errors. The code below reads
    // signals that the whole form shares, and each change to those signals would rerun the effect
    // of every such control.
    if (!all.length && !this.shown.length && !control.touched) return NONE;
    if (isPointerPressed(control)) return this.shown;

    const settings = this.injector.get(SETTINGS);
    const allowed = this.applyShowWhen(all, control, settings);
    this.shown = allowed.length ? this.translate(allowed, control, settings) : [];
    return this.shown;
  }

  private applyShowWhen(
    issues: readonly JoiIssue[],
    control: AbstractControl,
    settings: Settings,
  ): readonly JoiIssue[] {
    const showWhen =
      this.ownShowWhen?.() ??
      this.injector.get(ENCLOSING_FORM, null)?.showWhen() ??
      settings.showWhen;
    const isSubmitted = !!submitOf(control);

    if (typeof showWhen === 'function') {
      try {
        return issues.length && showWhen(control, isSubmitted) ? issues : NONE;
      } catch (error) {
        settings.reportError(error);
        return isSubmitted || control.touched ? issues : NONE;
      }
    }
    if (showWhen === 'blur') return this.applyBlurRule(issues, control);
    if (showWhen === 'always' || isSubmitted) return issues;
    if (showWhen !== 'submitted' && control[showWhen]) return issues;
    return issues.filter((issue) => isFromFailedSubmit(issue, control));
  }

  private applyBlurRule(
    issues: readonly JoiIssue[],
    control: AbstractControl,
  ): readonly JoiIssue[] {
    const triggers: BlurTriggers = {
      blurCount: viewOf(control).blurCount,
      submit: submitOf(control),
      failure: submitStateOf(control.root).failure(),
    };
    const last = this.lastTriggers;
    const isTriggered =
      triggers.blurCount !== last?.blurCount ||
      triggers.submit !== last.submit ||
      triggers.failure !== last.failure;
    // With `showWhen: 'blur'`, each blur reveals the errors that exist at that moment. If an async
    // validator is still running, extend that moment, so that its error shows without a second
    // blur.
    if (!control.pending) this.lastTriggers = triggers;

    const isLeftOrSubmitted = !!triggers.submit || control.touched;
    const shown = issues.filter((issue) =>
      isLeftOrSubmitted
        ? isTriggered || isFromServer(issue) || this.revealedKeys.includes(keyOf(issue))
        : isFromFailedSubmit(issue, control),
    );
    this.revealedKeys = shown.map(keyOf);
    return shown;
  }

  private translate(
    issues: readonly JoiIssue[],
    control: AbstractControl,
    settings: Settings,
  ): JoiIssue[] {
    const textsInSubForms = innerControlsOf(control)
      .filter((inner) => viewOf(inner).showing(this.severity).length)
      .flatMap((inner) => allIssuesOf(inner, this.severity))
      .map((issue) => translatedIssue(issue, settings).message);

    const byText = new Map<string, JoiIssue>();
    for (const original of issues) {
      const issue = translatedIssue(original, settings);
      if (textsInSubForms.includes(issue.message)) continue;
      const message = withPrefix(rowsInValue(control, original, settings), issue.message);
      if (!byText.has(message)) byText.set(message, { ...issue, message });
    }
    return [...byText.values()];
  }
}

/**
 * Whether an error came from the server's response to a failed submit. We show such an error even
 * on an untouched field, so that the user sees why an autosave failed.
 */
function isFromFailedSubmit(issue: JoiIssue, control: AbstractControl): boolean {
  return isFromServer(issue) && !!failureOf(control);
}

/**
 * Returns a key for the Joi rule that failed. The key includes the regular expression, because a
 * field can have several `pattern()` rules with the same error type.
 */
function keyOf({ type, context }: JoiIssue): string {
  return type + String(context['regex']);
}
