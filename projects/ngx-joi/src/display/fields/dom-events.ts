import { stateOf } from '../../controls/control-state';
import { lineageOf, subtreeOf } from '../../controls/traversal';
import { beginNativeSubmit } from '../../submit/native-submit';
import { submitStateOf, type Checkpoint } from '../../submit/submit-state';
import { readUnparsedText } from './unreadable';
import { viewOf, type PageField } from './control-view';
import { resetUnboundInputs } from './native-reset';
import { watchForPress } from './pointer-press';

/**
 * The DOM element that the user is typing in, for each form field. The entry is removed on blur.
 */
const typedIn = new WeakMap<PageField, EventTarget>();

/**
 * Listens to an input's DOM events, to learn what Angular's forms do not report: a focus, an Enter
 * key, every blur after the first, and text that the browser cannot parse. No cleanup is needed,
 * because the listeners are garbage-collected with the element.
 */
export function listenToInput(field: PageField): void {
  let stopWatching: (() => void) | undefined;
  const listener = (event: Event): void => {
    const { type, target, key, isComposing, ctrlKey, metaKey } = event as KeyboardEvent;
    const { control } = field;
    if (!control || !target) return;
    // With `updateOn: 'blur'`, pass the typed text to the control as soon as Enter is pressed. The
    // `submit` event would be too late: the app may submit from its own key handler, or from the
    // click that the browser fires on the submit button.
    if (type === 'keydown') {
      const maySubmit = ctrlKey || metaKey || (target as Element).localName === 'input';
      if (key === 'Enter' && maySubmit && !isComposing) commitTypedText(field);
      return;
    }
    if (type === 'focus') {
      stopWatching ??= watchForPress(target as Element, control.root);
      return;
    }
    if (type === 'input') {
      // With `updateOn: 'blur'`, the control has not received the typed text yet. The flag is
      // cleared as soon as Angular sets the control's value.
      stateOf(control).hasUncommittedText = true;
      typedIn.set(field, target);
    } else {
      if (control.updateOn !== 'submit') stateOf(control).hasUncommittedText = false;
      typedIn.delete(field);
      stopWatching?.();
      stopWatching = undefined;
      for (const each of lineageOf(control)) viewOf(each).onBlur();
    }
    if (type === 'blur' || control.updateOn === 'change') {
      readUnparsedText(control, { isUserAtField: true });
    }
  };
  for (const type of ['focus', 'input', 'keydown', 'blur']) {
    field.element.addEventListener(type, listener, true);
  }
}

/**
 * Passes the typed text to a control with `updateOn: 'blur'`, by simulating a blur. We need this
 * when the user submits with Enter, which does not blur the input.
 */
function commitTypedText(field: PageField): void {
  const input = field.control?.updateOn === 'blur' ? typedIn.get(field) : undefined;
  for (const type of ['blur', 'focusout', 'focus']) {
    input?.dispatchEvent(new Event(type, { bubbles: type === 'focusout' }));
  }
}

/**
 * Listens to a `<form>`'s click, submit and reset events. On submit, typed text that has not
 * reached its control yet, as with `updateOn: 'blur'`, is passed to the control before the app's
 * handler runs.
 */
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
      fields.forEach(commitTypedText);
      if (fields.some(({ isInput }) => isInput)) readUnparsedText(each);
    }
    const { submitter } = event as SubmitEvent;
    const isFromClick = submitter && click?.path.includes(submitter);
    beginNativeSubmit(control, isFromClick ? click?.checkpoint : undefined);
    click = undefined;
  };
  form.element.addEventListener('click', onClick, true);
  form.element.addEventListener('submit', prepare, true);
  form.element.addEventListener('reset', (event) => resetUnboundInputs(event, form));
}
