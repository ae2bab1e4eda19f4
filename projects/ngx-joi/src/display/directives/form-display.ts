import { DestroyRef, effect, ElementRef, inject, Injector, NgZone } from '@angular/core';
import type { ControlContainer, AbstractControl } from '@angular/forms';
import { enlist, NONE } from '../../common/collections';
import { subtreeOf } from '../../controls/traversal';
import { clearGeneralErrors } from '../../server/server-errors';
import type { Binding } from '../../workarounds/bound-elements';
import { ControlLink } from '../fields/control-link';
import { viewOf, type PageForm } from '../fields/control-view';
import { FormFields } from '../fields/form-fields';
import { FormMessages } from '../placement/form-messages';
import type { InsertedMessage } from '../placement/inserted-message';
import { INSERTED } from '../placement/page-nodes';
import { Placer } from '../placement/placer';
import { FailedSubmitHandler } from '../failed-submit/failed-submit-handler';
import { ENCLOSING_FORM, type EnclosingDisplay } from '../config/enclosing-form';
import { SETTINGS } from '../config/provide-joi';

/**
 * Does the work of one `joiForm` directive, by connecting four parts:
 *
 * 1. `FormFields` finds the form's bound elements.
 * 2. `FormMessages` creates a message element for each control.
 * 3. `Placer` puts those elements on the page.
 * 4. `FailedSubmitHandler` moves the focus and lists hidden errors after a failed submit.
 */
export class FormDisplay implements EnclosingDisplay, PageForm {
  private readonly failedSubmits: FailedSubmitHandler;
  /**
   * The element that has the `joiForm` directive. For an `<ng-container>` this is a comment node.
   */
  private readonly node = inject<ElementRef<Node>>(ElementRef).nativeElement;
  private readonly injector = inject(Injector);
  private readonly zone = inject(NgZone);
  private readonly settings = inject(SETTINGS);
  private readonly link: ControlLink;
  private fields: FormFields | undefined;
  private messages: FormMessages | undefined;

  /**
   * Must be called in an injection context.
   *
   * @param reveal Emits the directive's `joiReveal` output.
   */
  constructor(container: ControlContainer, reveal: (control: AbstractControl) => void) {
    const link = new ControlLink(
      () => container.control,
      (form) => enlist(viewOf(form), 'joiForms', this),
    );
    this.link = link;
    this.failedSubmits = new FailedSubmitHandler(
      () => link.read(),
      () => this.ownMessage,
      reveal,
    );

    // Remove the messages that we inserted during server-side rendering. They are not in the app's
    // template, so Angular's hydration would fail to match the nodes that follow them.
    for (const stale of Array.from(this.root?.querySelectorAll(`[${INSERTED}]`) ?? NONE)) {
      stale.remove();
    }
    // A server error on a whole group keeps the form invalid, which would block the next submit. So
    // clear such errors on `submit`, in the capture phase, before the app's handler runs.
    const retry = (): void =>
      (link.control ? subtreeOf(link.control) : NONE).forEach(clearGeneralErrors);
    this.node.addEventListener('submit', retry, true);
    inject(DestroyRef).onDestroy(() => {
      for (const part of [this.fields, this.messages, this.failedSubmits]) part?.destroy();
    });
  }

  /**
   * Call this in `ngAfterViewChecked`, so that new fields get their messages in the same change
   * detection.
   */
  update(): void {
    const { root, link } = this;
    if (!this.fields && root) this.start(root);
    link.check();
    this.fields?.setForm(link.control);
    // Run the update outside Angular's zone. The update queues microtasks, and inside the zone each
    // microtask would trigger change detection again.
    this.zone.runOutsideAngular(() => this.fields?.update());
  }

  goToError(control: AbstractControl): void {
    this.failedSubmits.goTo(control, this.node.ownerDocument as Document);
  }

  get hasOwnElement(): boolean {
    return this.node.nodeType === 1;
  }

  /** The form's element. For a form on an `<ng-container>`, the parent element. */
  get root(): Element | null {
    return (this.hasOwnElement ? this.node : this.node.parentElement) as Element | null;
  }

  get errorList(): Element | undefined {
    return this.ownMessage?.element;
  }

  private get ownMessage(): InsertedMessage | undefined {
    const form = this.link.control;
    return form && this.messages?.messages.get(form);
  }

  private start(element: Element): void {
    const { injector, node, link, settings, zone } = this;
    const onMutation = (): void => {
      placer.update();
      this.failedSubmits.listHiddenErrors();
    };
    const fields = zone.runOutsideAngular(
      () => new FormFields(element, (binding, field) => this.owns(binding, field), onMutation),
    );
    const placer = zone.runOutsideAngular(() => new Placer(element, fields.observer));
    const marker = node === element ? undefined : node;
    const messages = new FormMessages({ element, injector }, marker, settings, placer);
    this.fields = fields;
    this.messages = messages;

    const arrange = (): void => {
      const form = link.read();
      if (form) messages.arrange(form, fields.read());
      queueMicrotask(() => this.failedSubmits.listHiddenErrors());
    };
    effect(() => zone.runOutsideAngular(() => fields.unobserved(arrange)), { injector });
  }

  /**
   * Whether a field belongs to this `joiForm`. Normally a field belongs to the nearest `joiForm`
   * around it in the DOM. A field in a dialog has no such ancestor, so it belongs to the `joiForm`
   * that surrounds it in the template.
   */
  private owns({ injector }: Binding, element: Element): boolean {
    const declaringForm = injector.get(ENCLOSING_FORM, null)?.display;
    const nearestInDom =
      declaringForm && !declaringForm.hasOwnElement ? null : element.closest('[joiform]');
    return nearestInDom ? nearestInDom === this.node : declaringForm === this;
  }
}
