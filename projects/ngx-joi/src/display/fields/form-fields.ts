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

/** Selects Material's error elements. Material keeps them in the DOM only while they show. */
export const MAT_ERROR = 'mat-error,[matError]';

/**
 * Maintains the list of one form's elements that have a directive such as `formControlName`. It
 * searches the DOM again when:
 *
 * - a `MutationObserver` on the form's element sees a field added or removed, or
 * - Angular binds one of the form's controls to an element. This catches fields outside the form's
 *   element, as in a dialog.
 */
export class FormFields {
  /** Watches for nodes that are added or removed inside the form. Undefined on a server. */
  readonly observer: MutationObserver | undefined;
  private form: AbstractControl | undefined;
  private fields: readonly BoundField[] = NONE;
  private controls: (AbstractControl | undefined)[] = [];
  private readonly changes = new Notifier();
  private stopListening: (() => void) | undefined;
  private bindingsSeen = NaN;
  private hasMoved = false;
  private readonly schedule = coalesced(() => this.update());

  /**
   * Create this outside Angular's zone.
   *
   * @param owns Whether a bound element belongs to this form, and not to a nested `joiForm`.
   * @param onMutation Called after any node is added or removed inside the form.
   */
  constructor(
    private readonly root: Element,
    private readonly owns: (binding: Binding, element: Element) => boolean,
    private readonly onMutation: () => void,
  ) {
    if (typeof MutationObserver !== 'function') return;
    this.observer = new MutationObserver((records) => this.update(records));
    this.observer.observe(root, { subtree: true, childList: true });
  }

  /** Returns the form's fields in page order. An effect that calls this reruns when they change. */
  read(): readonly BoundField[] {
    this.changes.track();
    return this.fields;
  }

  setForm(form: AbstractControl | undefined): void {
    if (form === this.form) return;
    this.stopListening?.();
    this.form = form;
    this.hasMoved = true;
    // Angular validates the form whenever it binds a new input, so look for new inputs after each
    // validation. `listen` reports a validation by calling us with no event.
    this.stopListening = form && listen(form, (event) => event ?? this.schedule());
  }

  update(records = this.observer?.takeRecords() ?? NONE): void {
    const { form, root, owns } = this;
    // Call `onMutation` in a microtask, because we may be in the middle of change detection, with
    // the DOM only partly updated.
    if (records.length) queueMicrotask(this.onMutation);
    const hasMoved = this.hasMoved || records.some(movesField);
    const bindings = form && viewOf(form).possibleBindings;
    if (!form || (this.observer && !hasMoved && bindings === this.bindingsSeen)) return;
    this.hasMoved = false;
    this.bindingsSeen = bindings ?? NaN;

    const inside = fieldsIn(root, owns);
    const fields = [...inside, ...this.findFieldsOutside(form, inside)];
    const controls = fields.map(({ control }) => control);
    const isSame = sameItems(fields, this.fields) && sameItems(controls, this.controls);
    if (hasMoved || !isSame) this.changes.notify();
    this.fields = fields;
    this.controls = controls;
  }

  /**
   * Runs `change` and makes our `MutationObserver` ignore the resulting DOM changes. `change` must
   * not add or move form fields, because we would not notice.
   */
  unobserved(change: () => void): void {
    this.update();
    change();
    this.observer?.takeRecords();
  }

  destroy(): void {
    this.setForm(undefined);
    this.observer?.disconnect();
  }

  /**
   * Finds the form's fields that are rendered outside the form's element, as in a dialog. Searching
   * the whole document is slow, so we search only if some control has no field inside the form.
   */
  private findFieldsOutside(form: AbstractControl, inside: BoundField[]): readonly BoundField[] {
    const { root, owns } = this;
    const bound = new Set(inside.map(({ control }) => control));
    const isUnbound = (control: AbstractControl): boolean =>
      kindOf(control) === 'value' && !bound.has(control);
    if (!subtreeOf(form).some(isUnbound)) return NONE;

    const isOutside = (binding: Binding, element: Element): boolean =>
      binding.directive.control?.root === form.root &&
      !root.contains(element) &&
      owns(binding, element);
    const outside = fieldsIn(root.ownerDocument, isOutside);
    for (const { element } of outside) {
      const observed = element.closest('mat-form-field') ?? element;
      this.observer?.observe(observed, { subtree: true, childList: true });
    }
    return outside;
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
