import {
  afterNextRender,
  effect,
  EnvironmentInjector,
  inject,
  Injector,
  NgZone,
  untracked,
} from '@angular/core';
import type { AbstractControl } from '@angular/forms';
import { NONE, remember } from '../../common/collections';
import { lineageOf } from '../../controls/traversal';
import { failureOf, submitStateOf, type Failure } from '../../submit/submit-state';
import { isPointerPressed } from '../fields/pointer-press';
import { viewOf } from '../fields/control-view';
import { innerControlsOf } from '../fields/sub-forms';
import type { InsertedMessage } from '../placement/inserted-message';
import { SETTINGS } from '../config/provide-joi';
import { errorsSinceFailure, type ListedError } from './error-list';
import { focusElement, focusError, focusWhenShown, hasFocus, isWithinReach } from './focus';
import { adoptedErrors, hasVisibleJoiForm, visibleSummariesOf } from './related-forms';
import { followOuterSubmits, onFailure } from './on-failure';
import { VisibilityTracker } from './visibility-tracker';
import { visibleMessagesOf } from './visibility';

/**
 * Handles a failed submit for one `joiForm`:
 *
 * 1. Focuses the first invalid field, unless a `<joi-error-summary>` takes the focus.
 * 2. Lists each error that has no visible message as a link at the end of the form.
 * 3. If only hidden fields are invalid, asks the app to show the first, and then focuses that
 *    field.
 * 4. Keeps the list up to date as errors are fixed and fields are shown or hidden.
 */
export class FailedSubmitHandler {
  private readonly injector = inject(Injector);
  private readonly settings = inject(SETTINGS);
  private errors: readonly ListedError[] = NONE;
  /**
   * The links at the end of the form, by control and message text. There is one link for each error
   * whose field is not visible.
   */
  private errorLinks = new Map<AbstractControl, Map<string, Element>>();
  /**
   * Detects when fields are shown or hidden. Exists only while the form has errors after a failed
   * submit.
   */
  private visibility: VisibilityTracker | undefined;

  /**
   * Must be called in an injection context.
   *
   * @param message Returns the element at the end of the form, where we list errors whose fields
   * are not visible.
   * @param reveal Emits the directive's `joiReveal` output.
   */
  constructor(
    private readonly form: () => AbstractControl | undefined,
    private readonly message: () => InsertedMessage | undefined,
    private readonly reveal: (control: AbstractControl) => void,
  ) {
    effect((onCleanup) => {
      const control = form();
      if (control && isPointerPressed(control)) return;
      this.errors = control ? errorsSinceFailure(control, this.settings) : NONE;
      if (!(control && failureOf(control)) && !this.visibility) return;
      const next = untracked(() =>
        afterNextRender(() => this.listHiddenErrors(), { injector: this.injector }),
      );
      onCleanup(() => next.destroy());
    });
    onFailure(form, (failure) => this.moveFocus(failure));
    followOuterSubmits(form);
  }

  /** Focuses a control's field. If the field is hidden, first asks the app to show it. */
  goTo(control: AbstractControl, document: Document): void {
    if (focusError(control, true)) return;

    // The error may be in the inner form of a custom control, such as an address editor. Tell that
    // form that the submit has failed, so that it shows and focuses its own invalid field.
    const inner = innerControlsOf(control).find(({ invalid }) => invalid);
    if (inner) {
      submitStateOf(inner).watchUser();
      submitStateOf(inner).fail();
    }

    // Use the environment injector, because this form's injector may be destroyed before the next
    // render. For example, a wizard may respond to `joiReveal` by replacing this form with another
    // step.
    const injector = this.injector.get(EnvironmentInjector);
    const zone = injector.get(NgZone);
    zone.run(() => this.reveal(control));
    afterNextRender(() => zone.runOutsideAngular(() => focusWhenShown(control, document)), {
      injector,
    });
  }

  /**
   * Updates the list at the end of the form, which shows each error that has no visible message
   * elsewhere.
   *
   * @param hasJustFailed True right after the submit, and false when the list is only refreshed.
   * @returns All of the form's errors, listed or not.
   */
  listHiddenErrors(hasJustFailed = false): readonly ListedError[] {
    const form = this.form();
    const message = this.message();
    if (!form || !message) return NONE;
    const submitted = untracked(() => failureOf(form))?.submitted;
    const errors = submitted
      ? [...this.errors, ...adoptedErrors(form, submitted, this.settings)]
      : NONE;
    const root = message.element.parentElement;
    if (!errors.length) this.destroy();
    else if (root) this.visibility ??= new VisibilityTracker(root, () => this.listHiddenErrors());
    const summaries = submitted && errors.length ? visibleSummariesOf(submitted) : undefined;
    const hidden = errors.filter(
      (error) =>
        !lineageOf(error.control).some((each) => summaries?.has(each)) &&
        this.needsLink(error, message.element, hasJustFailed),
    );
    this.setErrorLinks(hidden, message);
    return errors;
  }

  destroy(): void {
    this.visibility?.destroy();
    this.visibility = undefined;
  }

  /**
   * Moves the focus to the first error after a failed submit, unless a summary will take the focus.
   * Returns whether the focus is now on an error.
   */
  private moveFocus({ submitted }: Failure): boolean {
    const hasSummary = [...visibleSummariesOf(submitted).values()].some(isWithinReach);
    const isErrorFocused = !hasSummary && focusError(submitted);
    // List the hidden errors after moving the focus, because focusing may have opened a <details>
    // and made more errors visible.
    const errors = this.listHiddenErrors(true);
    const form = this.form();
    const list = this.message()?.element;
    if (!form || !list || !errors.length || hasSummary) return isErrorFocused;
    if (isErrorFocused && !visibleMessagesOf(form).some(hasFocus)) return true;

    // No invalid field is visible. Focus the list of errors for now, and ask the app to show the
    // first hidden field.
    const isFocused = isErrorFocused || focusElement(list);
    const hidden = errors.find(({ control }) => !lineageOf(form).includes(control));
    if (hidden) this.goTo(hidden.control, list.ownerDocument);
    return isFocused;
  }

  private needsLink(
    { control, message }: ListedError,
    own: Element,
    hasJustFailed: boolean,
  ): boolean {
    // A new error on a visible field needs no link at the end of the form, because its message will
    // show beside the field.
    const isNew = !hasJustFailed && !this.errorLinks.get(control)?.has(message);
    if (
      isNew &&
      viewOf(control).fields.some(({ element }) => this.visibility?.isVisible(element))
    ) {
      return false;
    }
    const isShownInSubForm = (inner: AbstractControl): boolean =>
      inner.invalid && (hasVisibleJoiForm(inner) || visibleMessagesOf(inner).length > 0);
    if (innerControlsOf(control).some(isShownInSubForm)) return false;
    const shown = visibleMessagesOf(control);
    if (control !== this.form()) return !shown.length;
    // The form as a whole can have several errors, but the message at the end of the form shows only
    // the first. So check whether this particular error is on the page.
    return !shown.some((each) =>
      (each === own ? each.firstChild : each)?.textContent?.includes(message),
    );
  }

  /**
   * Shows, at the end of the form, the errors whose inputs are not visible. Each error can be a
   * link. An error that is already listed keeps its element, so that the link does not lose the
   * focus.
   */
  private setErrorLinks(errors: readonly ListedError[], list: InsertedMessage): void {
    const before = this.errorLinks;
    this.errorLinks = new Map();
    list.setErrorLinks(
      errors.map((error) => {
        const { control, message } = error;
        const line = before.get(control)?.get(message) ?? this.createErrorLink(error, list.element);
        remember(this.errorLinks, control, () => new Map<string, Element>()).set(message, line);
        return line;
      }),
    );
  }

  private createErrorLink({ control, message }: ListedError, { ownerDocument }: Element): Element {
    const line = ownerDocument.createElement('div');
    const link = ownerDocument.createElement('a');
    link.href = '#';
    link.textContent = message;
    // Give the link the colour of the error message, instead of the page's link colour.
    link.style.color = 'inherit';
    link.onclick = (event) => {
      event.preventDefault();
      this.goTo(control, ownerDocument);
    };
    line.append(link);
    return line;
  }
}
