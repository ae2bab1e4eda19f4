import type { AbstractControl } from '@angular/forms';
import { coalesced } from '../../common/coalesced';
import { NONE, sameItems } from '../../common/collections';
import { listen } from '../../controls/listen';
import { Notifier } from '../../controls/notifier';
import { kindOf, subtreeOf } from '../../controls/traversal';
import { BOUND, type Binding } from '../../workarounds/bound-elements';
import type { BoundField } from './bound-field';
import { viewOf } from './control-view';
import { fieldsIn } from './find-fields';

/** `joiForm` stands back for a `<mat-error>`, which is in the DOM only while it shows. */
export const MAT_ERROR = 'mat-error,[matError]';

/** Keeps the list of one form's fields. It observes the form's own elements, and no others. */
export class FormFields {
  /** None on a server. */
  readonly observer: MutationObserver | undefined;
  private form: AbstractControl | undefined;
  private fields: readonly BoundField[] = NONE;
  private controls: unknown[] = [];
  private readonly changes = new Notifier();
  private stopListening: (() => void) | undefined;
  private updatesSeen = NaN;
  private hasMoved = false;
  private readonly schedule = coalesced(() => this.update());

  /** Make it outside Angular's zone. `onMutation` is called for any change inside the form. */
  constructor(
    private readonly root: Element,
    private readonly owns: (binding: Binding, element: Element) => boolean,
    private readonly onMutation: () => void,
  ) {
    if (typeof MutationObserver !== 'function') return;
    this.observer = new MutationObserver((records) => this.update(records));
    this.observer.observe(root, { subtree: true, childList: true });
  }

  /** Tracks changes. */
  read(): readonly BoundField[] {
    this.changes.track();
    return this.fields;
  }

  setForm(form: AbstractControl | undefined): void {
    if (form === this.form) return;
    this.stopListening?.();
    this.form = form;
    this.hasMoved = true;
    // Binding a control to an element updates the form, even if the element is in a dialog.
    this.stopListening = form && listen(form, (event) => event ?? this.schedule());
  }

  update(records = this.observer?.takeRecords() ?? NONE): void {
    const { form, root, owns } = this;
    // Once the render is over, which it is not if the records were taken from the observer.
    if (records.length) queueMicrotask(this.onMutation);
    const hasMoved = this.hasMoved || records.some(movesField);
    const updates = form && viewOf(form).possibleBindings;
    if (!form || (this.observer && !hasMoved && updates === this.updatesSeen)) return;
    this.hasMoved = false;
    this.updatesSeen = updates ?? NaN;

    let fields = fieldsIn(root, owns);
    const inside = new Set(fields.map(({ control }) => control));
    if (subtreeOf(form).some((control) => kindOf(control) === 'value' && !inside.has(control))) {
      const isOutside = (binding: Binding, element: Element): boolean =>
        binding.directive.control?.root === form.root &&
        !root.contains(element) &&
        owns(binding, element);
      const outside = fieldsIn(root.ownerDocument, isOutside);
      for (const { element } of outside) {
        this.observer?.observe(element.closest('mat-form-field') ?? element, {
          subtree: true,
          childList: true,
        });
      }
      fields = [...fields, ...outside];
    }
    const controls = fields.map(({ control }) => control);
    const isSame = sameItems(fields, this.fields) && sameItems(controls, this.controls);
    if (hasMoved || !isSame) this.changes.notify();
    this.fields = fields;
    this.controls = controls;
  }

  /** Makes changes to the page that move no field, and spares itself their records. */
  unobserved(change: () => void): void {
    this.update();
    change();
    this.observer?.takeRecords();
  }

  destroy(): void {
    this.setForm(undefined);
    this.observer?.disconnect();
  }
}

function movesField({ target, addedNodes, removedNodes }: MutationRecord): boolean {
  return (target as Element).matches(MAT_ERROR) || hasField(addedNodes) || hasField(removedNodes);
}

function hasField(nodes: NodeList): boolean {
  const sought = `${BOUND},${MAT_ERROR}`;
  return Array.prototype.some.call(
    nodes,
    (node: Partial<Element>) => node.matches?.(sought) || node.querySelector?.(sought),
  );
}
