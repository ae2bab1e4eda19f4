import { untracked } from '@angular/core';
import { BOUND, bindingOf, type Binding } from '../../workarounds/bound-elements';
import { BoundField } from './bound-field';
import { viewOf } from './control-view';

const fields = new WeakMap<Element, BoundField>();

/**
 * Finds the elements that have a form directive such as `formControlName`, in page order, including
 * `root` itself. Creates a `BoundField` for each element that has none yet.
 *
 * @param wants Returns false for an element to skip, such as a field of another form.
 */
export function fieldsIn(
  root: ParentNode,
  wants: (binding: Binding, element: Element) => boolean,
): BoundField[] {
  const own = (root as Partial<Element>).matches?.(BOUND) ? [root as Element] : [];
  return untracked(() =>
    [...own, ...Array.from(root.querySelectorAll(BOUND))].flatMap((element) => {
      let field = fields.get(element);
      const binding = field ?? bindingOf(element);
      if (!binding || field?.link.isDestroyed || !wants(binding, element)) return [];
      if (field) field.link.check();
      else {
        field = new BoundField(element, binding);
        fields.set(element, field);
      }
      if (field.isInput && field.control && (element.firstElementChild ?? element.shadowRoot)) {
        const inside = element.shadowRoot ?? element;
        viewOf(field.control).innerFields = fieldsIn(inside, (_, each) => each !== element);
      }
      return field;
    }),
  );
}

/**
 * Searches the DOM for a form's inputs when the form has no `joiForm` directive, which would
 * normally find them. The search starts in the form element around `node`. It then widens to one
 * ancestor after another, until `isFound` returns true.
 */
export function searchForFieldsAround(node: Node, form: object, isFound: () => boolean): void {
  const parentOrHost = (from: Node): ParentNode | null =>
    from.parentNode ?? (from as Partial<ShadowRoot>).host ?? null;
  let root = parentOrHost(node);
  for (let outer = root; outer; outer = outer.parentNode) {
    if ((outer as Partial<Element>).matches?.(BOUND)) root = outer;
  }
  for (; root; root = parentOrHost(root)) {
    fieldsIn(root, ({ directive }) => directive.control?.root === form);
    if (isFound()) return;
  }
}
