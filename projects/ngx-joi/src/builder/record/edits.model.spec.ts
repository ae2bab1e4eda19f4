import fc from 'fast-check';
import Joi from 'joi';
import { joiGroup, joiInput, joiSubmit } from 'ngx-joi';
import { applyMergePatch } from '../../testing/slow-server';

// Makes random edits to a loaded form, and checks three rules about the data to send:
//
// 1. The app's action gets only a value that the whole form has accepted.
// 2. `joiInput` has what the user typed, and the schema accepts it if the form is valid.
// 3. `changes()` has the user's edits, and deletes nothing else.
//
// The form has subscribers that write, sections that get disabled, `onlySelf` calls, a context that
// changes or throws, and rows with ids. The expected values come from plain Joi, and from `typed`,
// a plain object with the user's edits.

const [givenSeed, givenSteps] = (globalThis as any).__karma__.config.args;
const RUNS = { seed: Number(givenSeed ?? 26), numRuns: Number(givenSteps ?? 6000) / 20 };

const text = Joi.string();
const company = Joi.object({ vat: text.min(3).required() });
const schema = Joi.object({
  city: text.min(2),
  country: text,
  payment: text,
  company: company.when('payment', { is: 'invoice', then: Joi.required() }),
  discount: Joi.number().when('$admin', { is: true, otherwise: Joi.forbidden() }),
  news: Joi.boolean().required(),
  meta: Joi.object({ note: text }).unknown(),
  rows: Joi.array().items(Joi.object({ sku: text.min(2).required() }).unknown()),
}).unknown();

const records = fc.record(
  {
    id: fc.constant(9),
    city: fc.constantFrom('Graz', 'Ulm'),
    country: fc.constantFrom('AT', 'DE'),
    payment: fc.constant('card'),
    company: fc.constant({ vat: 'DE1' }),
    discount: fc.constant(5),
    news: fc.boolean(),
    meta: fc.constant({ createdBy: 3, note: 'x' }),
    rows: fc.subarray([1, 2, 3].map((id) => ({ id, sku: `s${id}` }))),
  },
  { requiredKeys: ['id', 'meta', 'rows'], noNullPrototype: true },
);

function makeForm(world) {
  const context = () => {
    if (world.isBroken) throw new Error('No session');
    return { admin: world.admin };
  };
  const form: any = joiGroup(schema, { context });
  const { city, country, company, payment } = form.controls;
  // Use `onlySelf`, so that Joi does not run inside these subscribers. The test's context function
  // sometimes throws, which would break them.
  const alone = { onlySelf: true };
  country.valueChanges.subscribe(() => city.setValue('', alone));
  payment.valueChanges.subscribe((value) =>
    company[value === 'invoice' ? 'enable' : 'disable'](alone),
  );
  return form;
}

async function play(first, steps) {
  const world = { admin: true, isBroken: false };
  const form = makeForm(world);
  const { rows } = form.controls;
  let record, typed;
  let [nextId, validStates] = [100, 0];

  const load = (next) => {
    record = next;
    typed = structuredClone(next);
    form.load(structuredClone(next));
  };
  const type = (path, value, n) => {
    const keys = path.split('.');
    const last = keys.pop();
    const parent = keys.reduce((part, key) => (part[key] ??= {}), typed);
    if (value === '') delete parent[last];
    else parent[last] = value;
    form.get(path).setValue(value, { onlySelf: n % 5 === 0 });
  };

  const acts: ((n: number, other: any) => unknown)[] = [
    (n) => type('city', ['', 'x', 'Wien'][n % 3], n),
    (n) => (delete typed.city, type('country', ['CH', 'FR'][n % 2], n)),
    (n) => type('payment', ['card', 'invoice'][n % 2], n),
    (n) => typed.payment === 'invoice' && type('company.vat', ['zz', 'AT22'][n % 2], n),
    (n) => type('meta.note', ['', 'y'][n % 2], n),
    (n) => typed.rows.length && type(`rows.${n % typed.rows.length}.sku`, ['x', 'ok'][n % 2], n),
    (n) => {
      const row = n % 2 ? { id: nextId++, sku: 'added' } : { sku: 'added' };
      typed.rows.push({ ...row });
      rows.add(row);
    },
    (n) => {
      const index = n % (typed.rows.length || 1);
      typed.rows.splice(index, 1);
      rows.removeAt(index);
    },
    () => {
      if (!typed.rows.some(({ id }) => id)) return;
      typed.rows = [{ sku: 'first' }, ...typed.rows.toReversed()];
      rows.patchValue(structuredClone(typed.rows));
    },
    () => {
      world.admin = !world.admin;
      form.controls.discount[world.admin ? 'enable' : 'disable']();
    },
    (_, other) => load(other),
    (_, other) => {
      world.isBroken = true;
      throwUnless(() => load(other)).toThrowError('No session');
      world.isBroken = false;
      form.updateValueAndValidity();
    },
  ];

  const check = async () => {
    // Work out the record that the server should end up with. A half-typed company in a disabled
    // section is not saved.
    const wanted = { news: false, ...structuredClone(typed) };
    const isCompanyLeftOut = typed.payment !== 'invoice' && typed.company?.vat === 'zz';
    const input = { ...wanted };
    if (isCompanyLeftOut) delete input.company;
    if (!world.admin) delete input.discount;
    if (isCompanyLeftOut) wanted.company = record.company;
    if (isCompanyLeftOut && !record.company) delete wanted.company;
    const isValid = !schema.validate(input, { context: world }).error;

    let sent;
    const succeeded = await joiSubmit(form, (_, each) => (sent = each));
    throwUnless([succeeded, form.valid]).withContext('the verdict').toEqual([isValid, isValid]);
    if (!isValid) return;
    validStates++;
    throwUnless([sent, joiInput(form)])
      .withContext('the input')
      .toEqual([input, input]);
    const changes = form.changes();
    const saved = changes ? applyMergePatch(record, changes) : { news: false, ...record };
    throwUnless(saved).withContext('the patched record').toEqual(wanted);
  };

  load(first);
  for (const [which, n, other] of steps) {
    acts[which % acts.length](n, other);
    await check();
  }
  return validStates;
}

describe('an edit form under random edits', () => {
  it('sends what the user entered, and deletes only what the user removed', async () => {
    let validStates = 0;
    const steps = fc.array(fc.tuple(fc.noBias(fc.nat(119)), fc.nat(59), records), {
      maxLength: 20,
      size: 'max',
    });
    const property = fc.asyncProperty(records, steps, async (first, each) => {
      validStates += await play(first, each);
    });
    await fc.assert(property, { ...RUNS, includeErrorInReport: true });
    expect(validStates).toBeGreaterThan(RUNS.numRuns);
  }, 600_000);
});
