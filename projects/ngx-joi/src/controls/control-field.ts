import type { AbstractControl, FormArray, FormGroup } from '@angular/forms';
import { isObject, NONE, sameItems } from '../common/collections';
import type { Field, Key, Unreadable } from '../common/field';
import type { JoiIssue } from '../common/issue';
import { LIMITS } from '../common/limits';
import { snapshotOf, type Snapshot } from '../common/snapshot';
import { existingStateOf, stateOf, type ControlState } from './control-state';
import type { FieldTree } from './field-tree';
import { childrenOf, entriesOf, kindOf } from './traversal';

/**
 * A temporary `index` for finding removed children. `readChildren` first gives this index to every
 * child, and then gives a real index to each child that is still in the form. Any child that is
 * left with `GONE` has been removed.
 */
const GONE = -1;

/**
 * Returns the objects with which we watch a control for changes. Each `joiValidator` on the form
 * has its own, and so does each response passed to `setServerErrors`.
 */
export function fieldsOf(control: AbstractControl): readonly ControlField[] {
  return existingStateOf(control)?.fields ?? NONE;
}

/**
 * Watches one Angular control for changes. It remembers the control's last value and children, and
 * compares them with the current ones.
 */
export class ControlField implements Field {
  readonly kind: Field['kind'];
  readonly depth: number;
  children: readonly ControlField[] = NONE;
  value: unknown;
  disabled = false;
  unreadable: Unreadable | undefined;
  overlay: Field['overlay'];
  cache: Field['cache'];
  visit: Field['visit'];

  errors: readonly JoiIssue[] = NONE;
  warnings: readonly JoiIssue[] = NONE;
  isPending = false;
  allErrors: readonly JoiIssue[] = NONE;

  /**
   * The object through which we write errors to the control. It is `undefined` once the app has
   * removed the control or moved it to another group, so that we stop writing to the control.
   */
  state: ControlState | undefined;
  /** Whether the value contains a class instance. We cannot detect a change inside one. */
  isOpaque = false;
  private content: Snapshot = NONE;
  /**
   * The children's keys, controls and values as of the last `read`. They are kept in flat arrays,
   * so that a change can be found without visiting each child's `ControlField`.
   */
  private keys: readonly Key[] = NONE;
  private controls: readonly AbstractControl[] = NONE;
  private values: unknown[] = [];
  private byKey: Map<Key, ControlField> | undefined;

  constructor(
    readonly tree: FieldTree,
    readonly control: AbstractControl,
    readonly parent: ControlField | undefined,
    public key: Key,
    public index: number,
  ) {
    this.kind = kindOf(control);
    this.depth = parent ? parent.depth + 1 : 0;
    tree.changes.size++;
    if (!parent || parent.owns(control)) {
      const state = (this.state = stateOf(control));
      for (const other of fieldsOf(control)) other.leaveIfMoved();
      state.fields = state.fields.concat(this);
      this.overlay = state.overlay;
      state.connect();
    }
    if (this.kind === 'array' || !this.state) tree.changes.polled.add(this);
  }

  /**
   * Whether the app has put `joiValidator` on this very control, and not on one of its ancestors.
   */
  get hasJoiValidator(): boolean {
    return !this.parent && this.tree.source.isValidator;
  }

  /**
   * Whether the control needs an Angular validator of ours (`keepOurErrors`). Without that
   * validator, Angular would erase our errors each time it validates the control.
   */
  get needsValidator(): boolean {
    // If the app enables an empty `FormArray` with `emitEvent: false`, there is no event and no
    // child to tell us. The only sign is that Angular calls the array's validators, so we need one
    // there.
    const mayBeEnabledUnseen = this.disabled && this.isChildless;
    return !this.parent || this.errors.length > 0 || this.isPending || mayBeEnabledUnseen;
  }

  private get isChildless(): boolean {
    return this.kind !== 'value' && !this.children.length;
  }

  child(key: Key): ControlField | undefined {
    if (this.kind !== 'group') return this.children[Number(key)];
    // For a small group, searching the keys is quicker than a map and needs less memory.
    if (this.keys.length < 12) return this.children[this.keys.indexOf(String(key))];
    this.byKey ??= new Map(this.children.map((child) => [child.key, child]));
    return this.byKey.get(String(key));
  }

  holdsDefault(): boolean {
    return this.state?.holdsDefault?.() ?? false;
  }

  /**
   * Reads the Angular control's current value and children, and records whether they have changed
   * since the last call.
   *
   * @param isDeep Pass `true` to read every descendant. By default, we skip the nested groups and
   * arrays that Angular has not updated.
   */
  read(isDeep = false): void {
    const { changes } = this.tree;
    const value: unknown = this.control.value;
    if (this.kind === 'value') this.readValue(value);
    else if (!this.hasSameChildren() || (isDeep && this.children.some(hasMoved))) {
      this.readChildren();
    }
    if (value !== this.value) {
      if (this.parent) changes.isUpdatedBelow = true;
      // A group or array has a new value object only if Angular has updated it. So we can stop
      // waiting for that update.
      if (this.kind !== 'value') changes.awaitingUpdate.delete(this);
    }
    this.value = value;
    const { children, controls, values } = this;
    // For a `FormArray`, find the changed rows by scanning `array.value`, which is quicker than
    // reading each row's control. Angular omits disabled rows from `array.value`, so this shortcut
    // is used only if the value has as many items as there are rows.
    const hasAll = !isDeep && Array.isArray(value) && value.length === controls.length;
    for (let i = 0; i < controls.length; i++) {
      if (hasAll && (i = nextChange(value, values, i)) === controls.length) break;
      // Skip a child group or array that still has the same value object. Angular creates a new
      // object in each update, so nothing in that child has been updated.
      if (!isDeep && controls[i].value === values[i]) continue;
      children[i].read(isDeep);
      values[i] = valueToCompare(children[i]);
    }
    this.readDisabled();
  }

  /**
   * Looks for the changes that Angular does not report: an object changed in place, or reordered
   * rows.
   */
  poll(): void {
    if (hasMoved(this)) this.parent?.readChildren();
    else if (!this.state || this.kind === 'value' || !this.hasSameChildren()) this.read();
    else if (this.isChildless) this.readDisabled();
  }

  /** Called when Angular validates the control. */
  onValidate(): void {
    this.leaveIfMoved();
    if (!this.state) return;
    this.tree.writer.noteValidatedByAngular(this.state);
    this.read();
    if (this.parent) this.tree.changes.isUpdatedBelow = true;
    this.tree.changes.noteUpdated(this);
    this.tree.source.onValidate(this);
  }

  onChange(): void {
    this.read();
    this.tree.changes.noteUpdated(this);
    if (this.tree.changes.hasChanged) this.tree.source.onChange?.(this);
  }

  onEmit(): void {
    this.tree.source.onEmit?.(this);
  }

  markChanged(): void {
    this.tree.changes.hasChanged = true;
    this.cache = undefined;
    for (let field = this.parent; field; field = field.parent) field.cache = undefined;
  }

  /**
   * Stops tracking the control and its descendants. Our errors are removed from those controls the
   * next time errors are written to the form.
   */
  remove(): void {
    const { state, tree } = this;
    for (const child of this.children) child.remove();
    tree.changes.size--;
    tree.changes.polled.delete(this);
    tree.changes.tooDeep.delete(this);
    tree.changes.awaitingUpdate.delete(this);
    this.state = this.overlay = this.visit = undefined;
    if (!state) return;
    state.fields = state.fields.filter((field) => field !== this);
    tree.writer.noteRemoved(state);
  }

  owns(child: AbstractControl): boolean {
    return !!this.state && child.parent === this.control;
  }

  /**
   * Stops tracking the control if the app has moved it, or one of its ancestors, to another group.
   * Angular does not notify the old group of such a move.
   */
  private leaveIfMoved(): void {
    const { parent, state } = this;
    if (!parent || !state) return;
    if (parent.owns(this.control)) return parent.leaveIfMoved();
    parent.readChildren();
    this.tree.writer.write();
  }

  private readValue(value: unknown): void {
    const unreadable = this.state?.unreadable;
    let isSame = Object.is(value, this.value) && unreadable === this.unreadable;
    if (isObject(value) || this.content.length) isSame = this.readContent(value) && isSame;
    this.unreadable = unreadable;
    if (!isSame) this.markChanged();
  }

  /**
   * Takes a new snapshot of the value, to detect a change made in place. Returns whether the
   * content is unchanged.
   */
  private readContent(value: unknown): boolean {
    const before = this.content;
    const onInstance = (): void => {
      this.isOpaque = true;
    };
    this.isOpaque = false;
    try {
      this.content = isObject(value) ? snapshotOf(value, onInstance) : NONE;
    } catch {
      // A getter in the value has thrown, so treat the value as one that cannot be compared. If the
      // schema reads the same property, the validation will report the exception.
      this.content = [undefined];
      this.isOpaque = true;
    }
    if (!before.length) this.tree.changes.polled.add(this);
    return sameItems(before, this.content);
  }

  /**
   * Updates `disabled`. A group or array is disabled if all its children are. We work that out
   * ourselves, because Angular updates the parent's flag only after the child has emitted, and the
   * child's subscribers must already see the right errors.
   */
  private readDisabled(): void {
    const { children } = this;
    const disabled = children.length
      ? children[children.length - 1].disabled && children.every((child) => child.disabled)
      : this.control.disabled;
    if (disabled === this.disabled) return;
    this.disabled = disabled;
    if (this.isChildless) this.state?.connect();
    this.markChanged();
    this.parent?.readDisabled();
  }

  private hasSameChildren(): boolean {
    const { controls } = this.control as FormGroup | FormArray;
    if (Array.isArray(controls)) {
      return (
        nextChange(controls, this.controls, 0) === Math.max(controls.length, this.controls.length)
      );
    }
    let index = 0;
    for (const key in controls) {
      if (!controls[key]) continue;
      if (this.controls[index] !== controls[key] || this.keys[index++] !== key) return false;
    }
    return index === this.controls.length;
  }

  /**
   * Rebuilds `children` after controls were added, removed or moved. A control that is still there
   * keeps its `ControlField`, and with it its cached results.
   */
  private readChildren(): void {
    const { tree, children: before } = this;
    if (this.depth >= LIMITS['joi.depth']) {
      tree.changes.tooDeep.add(this);
      return;
    }
    for (const child of before) child.index = GONE;
    const controls = (this.controls = childrenOf(this.control).slice());
    const keys = this.kind === 'group' ? entriesOf(this.control).map(([key]) => key) : undefined;
    this.children = controls.map((control, index) => {
      const key = keys ? keys[index] : index;
      const isOld = (each?: ControlField): boolean =>
        each?.control === control && each.parent === this && each.index === GONE;
      // Find the `ControlField` that already tracks this control. Try the same index first, and
      // then the same distance from the end of the list. After a single insertion or removal, every
      // remaining row is in one of those two places.
      const near = isOld(before[index])
        ? before[index]
        : before[index + before.length - controls.length];
      const old = isOld(near) ? near : fieldsOf(control).find(isOld);
      const stays = old && !hasMoved(old) && (!keys || old.key === key);
      if (!stays) return new ControlField(tree, control, this, key, index);
      old.key = key;
      old.index = index;
      return old;
    });
    for (const child of before) if (child.index === GONE) child.remove();
    for (const child of this.children) if (child.value === undefined) child.read();
    this.values = this.children.map(valueToCompare);
    this.keys = keys ?? NONE;
    this.byKey = undefined;
    tree.changes.noteRearranged(this.control);
    this.markChanged();
  }
}

/**
 * Returns the first index at which two arrays differ, starting the search at `from`. It compares
 * with plain `===` for speed.
 */
function nextChange(now: readonly unknown[], before: readonly unknown[], from: number): number {
  const end = Math.min(now.length, before.length);
  while (from < end && now[from] === before[from]) from++;
  return from;
}

/** Whether the app has moved the control to another parent since we last read it. */
function hasMoved({ parent, control, state }: ControlField): boolean {
  return !!parent && !!state !== parent.owns(control);
}

/**
 * Returns the value by which we will later tell whether a child has changed. For a group or array,
 * that is its `value` object, which Angular replaces in each update.
 *
 * A `FormControl` keeps its value when it is disabled, so we must always check it. For that we
 * return an object that never equals its value.
 */
function valueToCompare(field: ControlField): unknown {
  return field.kind === 'value' ? field : field.value;
}
