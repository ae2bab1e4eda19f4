import { untracked } from '@angular/core';
import { BOUND, bindingOf, type Binding } from '../../workarounds/bound-elements';
import { BoundField } from './bound-field';
import { viewOf } from './control-view';

const fields = new WeakMap<Element, BoundField>();

/** The fields at and below a node, in page order. One that is not wanted is left alone. */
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
      else fields.set(element, (field = new BoundField(element, binding)));
      if (field.isInput && field.control && (element.firstElementChild ?? element.shadowRoot)) {
        const inside = element.shadowRoot ?? element;
        viewOf(field.control).innerFields = fieldsIn(inside, (_, each) => each !== element);
      }
      return field;
    }),
  );
}

/** Looks for the fields of a form in ever wider circles around a node, from its form's element on. */
export function findAround(node: Node, form: object, isFound: () => boolean): void {
  const around = (from: Node): ParentNode | null =>
    from.parentNode ?? (from as Partial<ShadowRoot>).host ?? null;
  let root = around(node);
  for (let outer = root; outer; outer = outer.parentNode) {
    if ((outer as Partial<Element>).matches?.(BOUND)) root = outer;
  }
  for (; root; root = around(root)) {
    fieldsIn(root, ({ directive }) => directive.control?.root === form);
    if (isFound()) return;
  }
}
