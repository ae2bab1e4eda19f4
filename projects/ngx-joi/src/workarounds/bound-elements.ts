import { DebugNode, type Injector } from '@angular/core';
import { ControlContainer, NgControl, type AbstractControlDirective } from '@angular/forms';

// Angular has no API that leads from a control to its element. A content query or a directive of ours
// would miss the fields in child components, so we search the DOM for Angular's status classes.
// If that stops working, the errors are only listed at the end of the form.

/** Angular keeps one of these classes on every element that a control is bound to. */
export const BOUND = '.ng-untouched,.ng-touched';

/** The form directive on an element, such as `FormControlName`, and the element's injector. */
export interface Binding {
  readonly directive: AbstractControlDirective;
  readonly injector: Injector;
}

/** Uses `DebugNode`, the only public API that gives an element's injector. It works in production builds too. */
export function bindingOf(element: Element): Binding | undefined {
  const { injector } = new DebugNode(element);
  const self = { self: true, optional: true } as const;
  const directive =
    injector.get(NgControl, null, self) ?? injector.get(ControlContainer, null, self);
  return directive ? { directive, injector } : undefined;
}
