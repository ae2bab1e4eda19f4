import { DebugNode, type Injector } from '@angular/core';
import { ControlContainer, NgControl, type AbstractControlDirective } from '@angular/forms';

// Angular has no API that leads from a control to its element. A content query or a directive of
// ours would miss the fields in child components, so we search the DOM for Angular's status
// classes. If a future Angular drops those classes, errors will be listed at the end of the form
// instead of beside their fields.

/** Angular keeps one of these classes on every element that a control is bound to. */
export const BOUND = '.ng-untouched,.ng-touched';

/** The form directive on an element, such as `FormControlName`, and the element's injector. */
export interface Binding {
  readonly directive: AbstractControlDirective;
  readonly injector: Injector;
}

/**
 * Returns the form directive on an element, if it has one. This uses `DebugNode`, the only public
 * API that gives an element's injector. Despite its name, `DebugNode` works in production builds.
 */
export function bindingOf(element: Element): Binding | undefined {
  const { injector } = new DebugNode(element);
  const self = { self: true, optional: true } as const;
  const directive =
    injector.get(NgControl, null, self) ?? injector.get(ControlContainer, null, self);
  return directive ? { directive, injector } : undefined;
}
