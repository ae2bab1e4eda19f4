import { subtreeOf } from '../../controls/traversal';
import { viewOf, type PageField } from './control-view';

/**
 * Handles a form's `reset` event. Angular resets the controls and writes their initial values to
 * the inputs. The browser's own reset would then empty those inputs, although the controls have
 * values. So we cancel the browser's reset, and reset only the inputs that no control is bound to.
 */
export function resetUnboundInputs(event: Event, { element, control }: PageField): void {
  if (!control || event.target !== element || event.defaultPrevented) return;
  event.preventDefault();

  const fields = subtreeOf(control).flatMap((each) => viewOf(each).fields);
  const bound = new Set(fields.filter(({ isInput }) => isInput).map((field) => field.element));
  for (const input of Array.from((element as HTMLFormElement).elements)) {
    // Reset a file input even if it is bound to a control, because Angular does not clear file
    // inputs.
    if (!isInsideAny(input, bound) || input.matches('[type=file]')) resetInput(input);
  }
}

/**
 * Whether `input` is one of the `hosts` elements or a descendant of one. Descendants matter for a
 * custom control, where `formControlName` is on the component's element and not on the inner
 * `<input>`.
 */
function isInsideAny(input: Element, hosts: ReadonlySet<Element>): boolean {
  for (let each: Element | null = input; each; each = each.parentElement) {
    if (hosts.has(each)) return true;
  }
  return false;
}

function resetInput(input: Element & { formResetCallback?(): void }): void {
  if (input instanceof HTMLSelectElement) {
    for (const option of Array.from(input.options)) option.selected = option.defaultSelected;
  } else if (input instanceof HTMLInputElement && ['checkbox', 'radio'].includes(input.type)) {
    input.checked = input.defaultChecked;
  } else if (input instanceof HTMLInputElement || input instanceof HTMLTextAreaElement) {
    if (input.value !== input.defaultValue) input.value = input.defaultValue;
  } else {
    input.formResetCallback?.();
  }
}
