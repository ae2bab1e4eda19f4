import fc from 'fast-check';
import { joiGroup, joiInput, joiValue } from 'ngx-joi';
import { LEAVES, planArbitrary, recordsFor, schemaFor } from '../../testing/random-records';
import { applyMergePatch } from '../../testing/slow-server';

// Loads random records into forms built from random schemas, and edits them. The expected values
// come from the record itself, from plain Joi and from RFC 7396.

const [givenSeed, givenSteps] = (globalThis as any).__karma__.config.args;
const RUNS = { seed: Number(givenSeed ?? 7396), numRuns: Number(givenSteps ?? 6000) / 10 };

const matchers = new (jasmine as any).MatchersUtil({ pp: (jasmine as any).makePrettyPrinter() });
function assertEqual(what, actual, wanted) {
  if (!matchers.equals(actual, wanted))
    throw new Error(`${what} is ${JSON.stringify(actual)}, not ${JSON.stringify(wanted)}`);
}

/** Removes the keys that are `null`, because a merge patch cannot tell them from missing keys. */
const withoutNulls = (value) => applyMergePatch({}, value);

/** Lists a control and its descendants, each with its path and the description of its schema. */
function placesIn(control, plan, path: any[] = []) {
  const inner = plan.keys?.flatMap((each, i) =>
    placesIn(control.get(`k${i}`), each, [...path, `k${i}`]),
  );
  const rows =
    plan.row && control.controls.flatMap((row, i) => placesIn(row, plan.row, [...path, i]));
  return [{ control, plan, path }, ...(inner ?? rows ?? [])];
}

const partOf = (value, path) => path.reduce((part, key) => part?.[key], value);

/** Makes a random edit to a control, and returns a function that undoes it. */
function edit({ control, plan }, n) {
  if (plan.leaf) {
    const before = control.value;
    const [typed] = fc.sample(LEAVES[plan.leaf].typed, { seed: n, numRuns: 1 });
    control.setValue(n % 3 ? typed : typeof typed === 'boolean' ? false : '');
    return () => control.setValue(before);
  }
  if (plan.keys) return () => undefined;
  const [index, last] = [n % (control.length || 1), control.length - 1];
  if (n % 3 === 0 || !control.length) {
    control.add(undefined, index);
    return () => control.removeAt(index);
  }
  if (n % 3 === 1) {
    control.move(index, last);
    return () => control.move(last, index);
  }
  const row = control.at(index);
  control.removeAt(index);
  return () => control.insert(index, row);
}

/**
 * Asserts that the form's data equals the loaded record everywhere except at the edited `paths`.
 */
function assertUneditedKept(input, record, paths, plan) {
  if (!paths.length) return assertEqual('What was not edited', input, record);
  const isSameKind = input?.constructor === record?.constructor && typeof input === 'object';
  if (paths.some((path) => !path.length) || !isSameKind || !input) return;
  // After an edit, the value may match only the first branch of `alternatives()`, whose only key is
  // `k0`.
  const isFirst = plan.isBranch && Object.keys(input).every((key) => key === 'k0');
  for (const key of isFirst ? ['k0'] : Object.keys({ ...input, ...record })) {
    const inside = paths.filter(([first]) => String(first) === key).map((path) => path.slice(1));
    assertUneditedKept(input[key], record[key], inside, plan.row ?? plan.keys[key[1]]);
  }
}

function assertHolds(form, schema, record) {
  assertEqual('The state', [form.status, form.changes()], ['VALID', undefined]);
  assertEqual('joiInput', joiInput(form), record);
  assertEqual('joiValue', joiValue(form), schema.validate(record).value);
}

describe('a form that loads random records', () => {
  beforeEach(() => spyOn(console, 'warn').and.callFake(() => undefined));

  it('returns the record from joiInput after load(), after edits that are undone, and after reset()', () => {
    let validEdits = 0;
    const trials = planArbitrary.chain((plan) =>
      fc.record({
        plan: fc.constant(plan),
        records: fc.tuple(recordsFor(plan), recordsFor(plan), recordsFor(plan)),
        blanks: fc.constantFrom<any>('absent', 'null'),
        edits: fc.array(fc.tuple(fc.nat(60), fc.nat(60)), { minLength: 1, maxLength: 5 }),
      }),
    );
    const property = fc.property(
      trials,
      ({ plan, records: [value, ...records], blanks, edits }) => {
        const schema = schemaFor(plan);
        const form: any = joiGroup(schema, { value, blanks });
        for (const record of records) {
          assertEqual("Joi's error", schema.validate(record).error, undefined);
          form.load(structuredClone(record));
          assertEqual('The flags', [form.dirty, form.touched], [false, false]);
          assertHolds(form, schema, record);

          const paths: any[] = [];
          const undos = edits.map(([at, n]) => {
            const places = placesIn(form, plan).filter((place) => !place.plan.keys);
            const place = places[at % places.length];
            const undo = edit(place, n);
            paths.push(place.path);
            const input = joiInput(form);
            const patched = applyMergePatch(record, form.changes() ?? {});
            assertEqual('The patched record', withoutNulls(patched), withoutNulls(input));
            if (!form.valid) return undo;
            validEdits++;
            assertEqual("Joi's error", schema.validate(input).error?.message, undefined);
            assertUneditedKept(input, record, paths, plan);
            const isTyped =
              place.plan.leaf && place.control.value && paths.length === 1 && form.changes();
            if (isTyped) assertEqual('The edit', partOf(input, place.path), place.control.value);
            return undo;
          });
          for (const undo of undos.reverse()) undo();
          assertHolds(form, schema, record);

          edit(placesIn(form, plan).at(-1), 1);
          form.markAllAsTouched();
          form.reset();
          assertHolds(form, schema, record);
        }
      },
    );
    fc.assert(property, { ...RUNS, includeErrorInReport: true });
    expect(validEdits).toBeGreaterThan(RUNS.numRuns);
  });
});
