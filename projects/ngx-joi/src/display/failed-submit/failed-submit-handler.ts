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

/** After a failed submit, sees to it that each error can be read, and leads to the first. */
export class FailedSubmitHandler {
  private readonly injector = inject(Injector);
  private readonly settings = inject(SETTINGS);
  private errors: readonly ListedError[] = NONE;
  private lines = new Map<AbstractControl, Map<string, Element>>();
  /** Only while errors stand. */
  private sight: VisibilityTracker | undefined;

  /** Make it in an injection context. */
  constructor(
    private readonly form: () => AbstractControl | undefined,
    private readonly message: () => InsertedMessage | undefined,
    private readonly reveal: (control: AbstractControl) => void,
  ) {
    effect((onCleanup) => {
      const control = form();
      if (control && isPointerPressed(control)) return;
      this.errors = control ? errorsSinceFailure(control, this.settings) : NONE;
      if (!(control && failureOf(control)) && !this.sight) return;
      const next = untracked(() =>
        afterNextRender(() => this.listHiddenErrors(), { injector: this.injector }),
      );
      onCleanup(() => next.destroy());
    });
    onFailure(form, (failure) => this.moveFocus(failure));
    followOuterSubmits(form);
  }

  /** Has the app show a control's field if need be, and focuses it. */
  goTo(control: AbstractControl, document: Document): void {
    if (focusError(control, true)) return;
    // Its own joiForm then leads to what a sub-form hides.
    const inner = innerControlsOf(control).find(({ invalid }) => invalid);
    if (inner) submitStateOf(inner).watchUser();
    if (inner) submitStateOf(inner).fail();
    // Not the form's own injector: the app may put another step's form in its place.
    const injector = this.injector.get(EnvironmentInjector);
    const zone = injector.get(NgZone);
    zone.run(() => this.reveal(control));
    afterNextRender(() => zone.runOutsideAngular(() => focusWhenShown(control, document)), {
      injector,
    });
  }

  /** Lists in the form's own message what cannot be read anywhere else. Returns all the form's errors. */
  listHiddenErrors(isFailure = false): readonly ListedError[] {
    const [form, message] = [this.form(), this.message()];
    if (!form || !message) return NONE;
    const submitted = untracked(() => failureOf(form))?.submitted;
    const errors = submitted
      ? [...this.errors, ...adoptedErrors(form, submitted, this.settings)]
      : NONE;
    const root = message.element.parentElement;
    if (!errors.length) this.destroy();
    else if (root) this.sight ??= new VisibilityTracker(root, () => this.listHiddenErrors());
    const summaries = submitted && errors.length ? visibleSummariesOf(submitted) : undefined;
    const unseen = errors.filter(
      (error) =>
        !lineageOf(error.control).some((each) => summaries?.has(each)) &&
        this.needsLine(error, message.element, isFailure),
    );
    this.setLines(unseen, message);
    return errors;
  }

  destroy(): void {
    this.sight?.destroy();
    this.sight = undefined;
  }

  private moveFocus({ submitted }: Failure): void {
    const hasSummary = [...visibleSummariesOf(submitted).values()].some(isWithinReach);
    const isFocused = hasSummary || focusError(submitted);
    // After the focus, which may have opened a <details>.
    const errors = this.listHiddenErrors(true);
    const [form, element] = [this.form(), this.message()?.element];
    if (!form || !element || !errors.length || hasSummary) return;
    const { ownerDocument } = element;
    if (!isFocused) focusElement(element);
    else if (!visibleMessagesOf(form).some(hasFocus)) return;
    const hidden = errors.find(({ control }) => !lineageOf(form).includes(control));
    if (hidden) this.goTo(hidden.control, ownerDocument);
  }

  private needsLine({ control, message }: ListedError, own: Element, isFailure: boolean): boolean {
    // An error that has come since, in a field that is in sight, waits for its show rule.
    const isNew = !isFailure && !this.lines.get(control)?.has(message);
    if (isNew && viewOf(control).fields.some(({ element }) => this.sight?.has(element))) {
      return false;
    }
    const isToldInside = (inner: AbstractControl): boolean =>
      inner.invalid && (hasVisibleJoiForm(inner) || visibleMessagesOf(inner).length > 0);
    if (innerControlsOf(control).some(isToldInside)) return false;
    const shown = visibleMessagesOf(control);
    if (control !== this.form()) return !shown.length;
    // A field's errors come one after another as it is put right, but a form's do not.
    return !shown.some((each) =>
      (each === own ? each.firstChild : each)?.textContent?.includes(message),
    );
  }

  /** A line that stays keeps its element, which may have the focus. */
  private setLines(errors: readonly ListedError[], list: InsertedMessage): void {
    const before = this.lines;
    this.lines = new Map();
    list.setLines(
      errors.map((error) => {
        const { control, message } = error;
        const line = before.get(control)?.get(message) ?? this.lineFor(error, list.element);
        remember(this.lines, control, () => new Map<string, Element>()).set(message, line);
        return line;
      }),
    );
  }

  private lineFor({ control, message }: ListedError, { ownerDocument }: Element): Element {
    const line = ownerDocument.createElement('div');
    const link = Object.assign(ownerDocument.createElement('a'), {
      href: '#',
      textContent: message,
    });
    // An error's colour, which a UI kit's for links would replace.
    link.style.color = 'inherit';
    link.onclick = (event) => {
      event.preventDefault();
      this.goTo(control, ownerDocument);
    };
    line.append(link);
    return line;
  }
}
