import { FormArray, FormControl, FormGroup } from '@angular/forms';
import fc from 'fast-check';
import { entriesOf, subtreeOf } from '../controls/traversal';
import { KEYS } from './random-schemas';

// Builds forms for the validator's model test, and makes random changes to them.

/**
 * Placeholders for object values. A step holds only the placeholder, and each use creates a new
 * object.
 */
const OBJECTS = {
  '<date>': () => new Date(5),
  '<list>': () => [],
  '<one>': () => [3],
  '<object>': () => ({ id: 3, note: '' }),
  '<cycle>': () => {
    const user: any = { id: 7, note: null, teams: [] };
    user.teams.push({ members: [user, user] });
    return user;
  },
};
const valueOf = (value) => OBJECTS[value]?.() ?? value;

const plansOfRows = new WeakMap();

function controlFor(node, fill) {
  if (node.leaf) return new FormControl(valueOf(fill));
  if (node.keys) {
    const entries = node.keys.map((each, i) => [KEYS[i], controlFor(each, fill)]);
    return new FormGroup({
      ...Object.fromEntries(entries),
      ...(node.extra && { extra: new FormArray([]) }),
    });
  }
  const rows = new FormArray([controlFor(node.row, fill), controlFor(node.row, fill)]);
  plansOfRows.set(rows, node.row);
  return rows;
}

export function controlsOf(plan, fill) {
  return new FormGroup({ top: new FormControl(4), body: controlFor(plan, fill) });
}

/** Builds a copy of a form, with the same values and disabled states but no validators. */
export function copyOf(control) {
  const children = entriesOf(control).map(([key, child]) => [key, copyOf(child)] as const);
  const copy =
    control instanceof FormControl
      ? new FormControl(structuredClone(control.value))
      : control instanceof FormArray
        ? new FormArray(children.map(([, child]) => child))
        : new FormGroup(Object.fromEntries(children));
  if (control.disabled && !children.length) copy.disable();
  return copy;
}

const FILLED = [1, 3, 3, 5, 7, '3', 'x', 'xy', 'x!', ' xy '];
export const fillArbitrary = fc.constantFrom<unknown>(
  3,
  3,
  '3',
  'xy',
  '',
  false,
  '<date>',
  '<object>',
);

const leavesOf = (form) => subtreeOf(form).filter((control) => control instanceof FormControl);
const arraysOf = (form) => subtreeOf(form).filter((control) => plansOfRows.has(control));
const pick = (list, n) => list[n % list.length];
const filled = (control, value) =>
  control instanceof FormControl
    ? valueOf(value)
    : Object.assign(
        control instanceof FormArray ? [] : {},
        Object.fromEntries(entriesOf(control).map(([key, child]) => [key, filled(child, value)])),
      );

const STEPS = {
  edit: (form, { n, value, options }) => pick(leavesOf(form), n).setValue(valueOf(value), options),
  editTop: (form, { m, options }) => form.get('top').setValue(m, options),
  patch(form, { n, value, options }) {
    const control = pick(subtreeOf(form), n);
    control.patchValue(filled(control, value), options);
  },
  editAlone(form, { n, value, options }) {
    pick(leavesOf(form), n).setValue(valueOf(value), { ...options, onlySelf: true });
    form.updateValueAndValidity(options);
  },
  editAloneThenAnother(form, { n, m, value, options }) {
    pick(leavesOf(form), n).setValue(valueOf(value), { ...options, onlySelf: true });
    form.get('top').setValue(m, options);
  },
  editInPlace(form, { n, options }) {
    const leaf = pick(leavesOf(form), n);
    if (Array.isArray(leaf.value)) leaf.value.push(1);
    else if (leaf.value?.id) leaf.value.id = 10 - leaf.value.id;
    else leaf.setValue([1], options);
    form.updateValueAndValidity(options);
  },
  editWorld(form, { n, m, options }, world) {
    world.limit = n % 8;
    (m % 2 ? form.get('top') : form).updateValueAndValidity(options);
  },
  revalidate: (form, { n, m, options }) =>
    pick(subtreeOf(form), n).updateValueAndValidity({ ...options, onlySelf: m % 2 === 0 }),
  clearValidators(form, { n, value, options }) {
    const leaf = pick(leavesOf(form), n);
    leaf.clearValidators();
    leaf.setValue(valueOf(value), options);
  },
  insert(form, { n, m, value, options }) {
    const rows = pick(arraysOf(form), n);
    if (rows?.enabled)
      rows.insert(m % (rows.length + 1), controlFor(plansOfRows.get(rows), value), options);
  },
  remove(form, { n, m, options }) {
    const rows = pick(arraysOf(form), n);
    if (rows?.length) rows.removeAt(m % rows.length, options);
  },
  move(form, { n, m, options }) {
    const rows = pick(arraysOf(form), n);
    if (!rows?.length) return;
    rows.controls.push(...rows.controls.splice(m % rows.length, 1));
    (m % 2 ? rows : form).updateValueAndValidity(options);
  },
  moveToAnotherList(form, { n, m, options }) {
    const [from, to] = [pick(arraysOf(form), n), pick(arraysOf(form), m)];
    if (!from?.length || to.disabled || subtreeOf(from).includes(to)) return;
    const row = from.at(0);
    from.removeAt(0, options);
    to.push(row, options);
  },
  /** Moves the controls to a new form, which the test then uses instead of the old one. */
  moveToNewForm: (form, _, __, validator) => new FormGroup({ ...form.controls }, validator()),
  enable: (form, { n, options }) => pick(subtreeOf(form), n).enable(options),
  disable: (form, { n, options }) => pick(subtreeOf(form.get('body')), n).disable(options),
  reset: (form, { n, options }) => pick(subtreeOf(form), n).reset(undefined, options),
};

export function stepsArbitrary() {
  const step = fc.record({
    kind: fc.oneof(fc.constantFrom('edit', 'editTop'), fc.constantFrom(...Object.keys(STEPS))),
    n: fc.nat(40),
    m: fc.nat(5),
    value: fc.constantFrom<unknown>(
      ...FILLED,
      ...FILLED,
      '',
      '',
      null,
      ' ',
      false,
      ...Object.keys(OBJECTS),
    ),
    options: fc.record({ emitEvent: fc.boolean() }),
  });
  return fc.array(step, { maxLength: 25, size: 'max' });
}

/** Applies one random step, and returns the form to use from now on. */
export function takeStep(form, step, world, validator) {
  const next = STEPS[step.kind](form, step, world, validator);
  return step.kind === 'moveToNewForm' ? next : form;
}
