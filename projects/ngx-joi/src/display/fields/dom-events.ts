import type { AbstractControl } from '@angular/forms';
import { lineageOf, subtreeOf } from '../../controls/traversal';
import { beginNativeSubmit } from '../../submit/native-submit';
import { submitStateOf, type Checkpoint } from '../../submit/submit-state';
import { setUnreadable } from '../../queries/unreadable';
import { viewOf, type PageField } from './control-view';
import { watchForPress } from './press';

/** The inputs that have been typed in and not yet left. */
const typedIn = new WeakMap<PageField, EventTarget>();

/** Hears what Angular's forms do not pass on. The listeners go with the element. */
export function listenToInput(field: PageField): void {
  let stopWatching: (() => void) | undefined;
  const listener = (event: Event): void => {
    const { type, target, key, isComposing, ctrlKey, metaKey } = event as KeyboardEvent;
    const { control } = field;
    if (!control || !target) return;
    // The handler that submits may be one for this key, or for the click that the browser makes of it.
    if (type === 'keydown') {
      const maySubmit = ctrlKey || metaKey || (target as Element).localName === 'input';
      if (key === 'Enter' && maySubmit && !isComposing) commit(field);
      return;
    }
    if (type === 'focus') {
      stopWatching ??= watchForPress(target as Element, control.root);
      return;
    }
    if (type === 'input') typedIn.set(field, target);
    else {
      typedIn.delete(field);
      stopWatching?.();
      stopWatching = undefined;
      for (const each of lineageOf(control)) viewOf(each).onBlur();
    }
    if (type === 'blur' || control.updateOn === 'change') readUnparsedText(control);
  };
  for (const type of ['focus', 'input', 'keydown', 'blur']) {
    field.element.addEventListener(type, listener, true);
  }
}

/** Enter submits without leaving the field, which is what `updateOn: 'blur'` waits for. */
function commit(field: PageField): void {
  const input = field.control?.updateOn === 'blur' ? typedIn.get(field) : undefined;
  for (const type of ['blur', 'focusout', 'focus']) {
    input?.dispatchEvent(new Event(type, { bubbles: type === 'focusout' }));
  }
}

/** Captures the submit event, so that the app's handler finds the form as the person sees it. */
export function listenToForm(form: PageField): void {
  let click: { path: EventTarget[]; checkpoint: Checkpoint } | undefined;
  const onClick = (event: Event): void => {
    click = form.control && {
      path: event.composedPath(),
      checkpoint: submitStateOf(form.control).checkpoint(),
    };
  };
  const prepare = (event: Event): void => {
    const { control } = form;
    if (!control) return;
    for (const each of subtreeOf(control)) {
      const { fields } = viewOf(each);
      fields.forEach(commit);
      if (fields.some(({ isInput }) => isInput)) readUnparsedText(each);
    }
    const { submitter } = event as SubmitEvent;
    const isFromClick = submitter && click?.path.includes(submitter);
    beginNativeSubmit(control, isFromClick ? click?.checkpoint : undefined);
    click = undefined;
  };
  form.element.addEventListener('click', onClick, true);
  form.element.addEventListener('submit', prepare, true);
}

/** A native number or date input gives its control a blank for text that it cannot parse. */
export function readUnparsedText(control: AbstractControl): void {
  const input = viewOf(control)
    .fields.map(({ widget }) => widget as HTMLInputElement)
    .find((each) => !each.value && each.validity?.badInput);
  setUnreadable(control, input && (input.type === 'number' ? 'number.base' : 'date.base'));
}
