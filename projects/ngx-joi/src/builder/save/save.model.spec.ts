import fc from 'fast-check';
import Joi from 'joi';
import { joiGroup } from 'ngx-joi';
import { applyMergePatch } from '../../testing/slow-server';

// A user edits an order at random, while saves are slow or fail and a colleague edits it too. The
// expected result comes from a plain list of what each of them did. The server checks versions,
// gives new rows their ids, and may sort the rows. The user and the colleague edit different fields
// and rows.

const [givenSeed, givenSteps] = (globalThis as any).__karma__.config.args;
const RUNS = { seed: Number(givenSeed ?? 409), numRuns: Number(givenSteps ?? 6000) / 20 };

const text = Joi.string();
const part = Joi.object({ code: text.required() }).unknown();
const line = Joi.object({
  tag: text.required(),
  qty: Joi.number(),
  parts: Joi.array().items(part),
});
const schema = Joi.object({
  mine: text,
  theirs: text,
  place: { mine: text, theirs: text },
  lines: Joi.array().items(line.unknown()),
}).unknown();

const microtasks = async () => {
  for (let i = 0; i < 20; i++) await Promise.resolve();
};
const byTag = (a, b) => a.tag.localeCompare(b.tag);

/** The values that the user edits. The colleague's rows have tags that start with "t". */
const usersPart = ({ mine, place, lines }) => ({
  mine: mine || '',
  place: place?.mine || '',
  lines: lines
    .filter(({ tag }) => tag.startsWith('u'))
    .map(({ tag, qty, parts = [] }) => ({
      tag,
      qty: qty ?? null,
      parts: parts.map(({ code }) => code),
    }))
    .sort(byTag),
});
const colleaguesPart = ({ theirs, place, lines }) => ({
  theirs: theirs || '',
  place: place?.theirs || '',
  lines: lines.flatMap(({ tag }) => (tag.startsWith('t') ? tag : [])).sort(),
});

function makeServer(sorts) {
  const ids = new Map();
  const identify = (row, name) => {
    throwUnless(row.id).withContext(`the id of ${name}`).toBe(ids.get(name));
    if (!ids.has(name)) ids.set(name, ids.size + 1);
    row.id = ids.get(name);
  };
  const server = {
    record: { version: 0 } as any,
    patch(changes) {
      const record = applyMergePatch(server.record, structuredClone(changes));
      throwUnless(schema.validate(record).error).toBeUndefined();
      for (const row of record.lines) {
        identify(row, row.tag);
        for (const each of row.parts ?? []) identify(each, each.code);
      }
      if (sorts) record.lines.sort(byTag);
      server.record = structuredClone({ ...record, version: record.version + 1 });
      return structuredClone(server.record);
    },
  };
  server.patch({ mine: 'x', lines: [{ tag: 'u0', qty: 1 }, { tag: 't0' }] });
  return server;
}

async function play(sorts, steps) {
  const server = makeServer(sorts);
  const form: any = joiGroup(schema);
  const { lines } = form.controls;
  form.load(structuredClone(server.record));
  const wanted = usersPart(server.record);
  const colleagues = colleaguesPart(server.record);
  let [counter, accepted] = [0, 0];
  let request;

  const send = ({ changes, input }) => {
    throwUnless(request).withContext('an earlier request').toBeUndefined();
    return new Promise(
      (resolve, reject) => (request = { changes, version: input.version, resolve, reject }),
    );
  };
  let unexpected;
  const save = (quiet) =>
    void form.save(send, { quiet }).catch((error) => error.status || (unexpected = error));
  const refetch = () => form.load(structuredClone(server.record), { keepEdits: true });
  const process = () => {
    if (!request || request.outcome) return;
    const isCurrent = request.version === server.record.version;
    request.outcome = isCurrent ? { reply: server.patch(request.changes) } : { status: 409 };
    if (isCurrent) accepted++;
  };
  const answer = () => {
    process();
    const { outcome, resolve, reject } = request ?? {};
    request = undefined;
    if (outcome?.reply) resolve(outcome.reply);
    else reject?.(outcome);
  };
  const withRow = (n, act) => {
    const model = wanted.lines[n % wanted.lines.length];
    if (model)
      act(
        model,
        lines.controls.find((row) => row.value.tag === model.tag),
      );
  };

  const acts: ((n: number) => unknown)[] = [
    (n) => form.controls.mine.setValue((wanted.mine = n % 3 ? `m${++counter}` : '')),
    (n) => form.get('place.mine').setValue((wanted.place = n % 2 ? `p${++counter}` : '')),
    (n) =>
      withRow(n, (model, row) => row.controls.qty.setValue((model.qty = n % 4 ? n % 3 : null))),
    (n) =>
      withRow(n, (model, row) => {
        model.parts.push(`c${++counter}`);
        row.controls.parts.add({ code: `c${counter}` });
      }),
    (n) => {
      wanted.lines = [...wanted.lines, { tag: `u${++counter}`, qty: null, parts: [] }].sort(byTag);
      lines.add({ tag: `u${counter}` }, n % (lines.length + 1));
    },
    (n) =>
      withRow(n, (model, row) => {
        wanted.lines.splice(wanted.lines.indexOf(model), 1);
        lines.removeAt(lines.controls.indexOf(row));
      }),
    (n) => lines.length && lines.move(n % lines.length, 0),
    () => save(false),
    () => save(true),
    () => save(true),
    process,
    answer,
    answer,
    () => {
      if (!request || request.outcome) return;
      request.outcome = { status: 503 };
      answer();
    },
    refetch,
    function colleagueEdits(n) {
      const rows = server.record.lines;
      const [first] = colleagues.lines;
      if (n % 2) rows.splice(n % rows.length, 0, { tag: `t${++counter}` });
      server.patch({
        theirs: (colleagues.theirs = `o${++counter}`),
        place: { theirs: (colleagues.place = `o${counter}`) },
        lines: n % 4 ? rows : rows.filter(({ tag }) => tag !== first),
      });
      colleagues.lines = colleaguesPart(server.record).lines;
    },
  ];

  for (const [which, n] of steps) {
    acts[which % acts.length](n);
    await microtasks();
    throwUnless(usersPart(form.getRawValue())).withContext('the form').toEqual(wanted);
  }
  while (request) await (answer(), microtasks());
  refetch();
  save(true);
  await microtasks();
  await (answer(), microtasks());

  throwUnless(unexpected).toBeUndefined();
  for (const record of [server.record, form.getRawValue()]) {
    throwUnless([usersPart(record), colleaguesPart(record)]).toEqual([wanted, colleagues]);
  }
  throwUnless(form.changes()).toBeUndefined();
  return accepted;
}

describe('save() under random edits by two users', () => {
  it('loses no edit of either user, and sends each row with its own id', async () => {
    let accepted = 0;
    const steps = fc.array(fc.tuple(fc.noBias(fc.nat(159)), fc.nat(59)), {
      maxLength: 60,
      size: 'max',
    });
    const property = fc.asyncProperty(fc.boolean(), steps, async (sorts, each) => {
      accepted += await play(sorts, each);
    });
    await fc.assert(property, { ...RUNS, includeErrorInReport: true });
    expect(accepted).toBeGreaterThan(RUNS.numRuns);
  }, 600_000);
});
