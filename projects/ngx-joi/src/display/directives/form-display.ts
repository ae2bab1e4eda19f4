import { DestroyRef, effect, ElementRef, inject, Injector, NgZone } from '@angular/core';
import type { ControlContainer, AbstractControl } from '@angular/forms';
import { enlist, NONE } from '../../common/collections';
import { subtreeOf } from '../../controls/traversal';
import { clearGeneralErrors } from '../../server/server-errors';
import type { Binding } from '../../workarounds/bound-elements';
import { ControlLink } from '../fields/control-link';
import { viewOf } from '../fields/control-view';
import { FormFields } from '../fields/form-fields';
import { FormMessages } from '../placement/form-messages';
import type { InsertedMessage } from '../placement/inserted-message';
import { INSERTED } from '../placement/place-of';
import { Placer } from '../placement/placer';
import { Refusal } from '../failed-submit/refusal';
import { ENCLOSING_FORM, SETTINGS } from '../text/config';

/** The work of one `joiForm`: finds its fields, gives them messages, and explains a refusal. */
export class FormDisplay {
  readonly refusal: Refusal;
  /** A comment, on an `<ng-container>`. */
  private readonly node = inject<ElementRef<Node>>(ElementRef).nativeElement;
  private readonly injector = inject(Injector);
  private readonly zone = inject(NgZone);
  private readonly settings = inject(SETTINGS);
  private readonly link: ControlLink;
  private fields: FormFields | undefined;
  private messages: FormMessages | undefined;

  /** Make it in an injection context. */
  constructor(container: ControlContainer, reveal: (control: AbstractControl) => void) {
    const link = (this.link = new ControlLink(
      () => container.control,
      (form) => enlist(viewOf(form), 'joiForms', this),
    ));
    const ownMessage = (): InsertedMessage | undefined =>
      link.control && this.messages?.messages.get(link.control);
    this.refusal = new Refusal(() => link.read(), ownMessage, reveal);

    // What a server inserted would make hydration miss the nodes after it.
    for (const stale of Array.from(this.root?.querySelectorAll(`[${INSERTED}]`) ?? NONE)) {
      stale.remove();
    }
    // Captured, so that the app's handler already finds the form free of the last general error.
    const retry = (): void =>
      (link.control ? subtreeOf(link.control) : NONE).forEach(clearGeneralErrors);
    this.node.addEventListener('submit', retry, true);
    inject(DestroyRef).onDestroy(() => {
      for (const part of [this.fields, this.messages, this.refusal]) part?.destroy();
    });
  }

  /** Call it after each check, so that the messages are there within the same round. */
  update(): void {
    const { root, link } = this;
    if (!this.fields && root) this.start(root);
    link.check();
    this.fields?.setForm(link.control);
    // Or else the microtasks that it starts would each cause another round.
    this.zone.runOutsideAngular(() => this.fields?.update());
  }

  /** The form's element, or the one around it if it has none. */
  get root(): Element | null {
    return (this.node.nodeType === 1 ? this.node : this.node.parentElement) as Element | null;
  }

  private start(element: Element): void {
    const { injector, node, link, settings, zone } = this;
    const onMutation = (): void => {
      placer.update();
      this.refusal.listUnseen();
    };
    const fields = zone.runOutsideAngular(
      () => new FormFields(element, (binding, field) => this.owns(binding, field), onMutation),
    );
    const placer = zone.runOutsideAngular(() => new Placer(element, fields.observer));
    const marker = node === element ? undefined : node;
    const messages = new FormMessages({ element, injector }, marker, settings, placer);
    [this.fields, this.messages] = [fields, messages];
    const arrange = (): void => {
      const form = link.read();
      if (form) messages.arrange(form, fields.read());
      queueMicrotask(() => this.refusal.listUnseen());
    };
    effect(() => zone.runOutsideAngular(() => fields.unobserved(arrange)), { injector });
  }

  /** Goes by the DOM, which also holds projected fields, or else by where a field is declared. */
  private owns({ injector }: Binding, element: Element): boolean {
    const declared = injector.get(ENCLOSING_FORM, null)?.display as FormDisplay | undefined;
    const around =
      declared && declared.node !== declared.root ? null : element.closest('[joiform]');
    return around ? around === this.node : declared === this;
  }
}
