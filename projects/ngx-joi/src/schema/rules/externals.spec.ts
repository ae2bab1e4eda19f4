import { FormControl } from '@angular/forms';
import Joi from 'joi';
import { joiSubmit, joiValue } from 'ngx-joi';
import { disabled, errorKeys, formOf, nextTask } from '../../testing/forms';

describe('an external() rule in an array', () => {
  let given: unknown[];
  beforeEach(() => (given = []));
  const n = Joi.string().external(async (value, { error }) => {
    given.push(value);
    return /bad/i.test(value) ? error('any.invalid') : value;
  });
  const rowsAfter = (rule) =>
    Joi.array()
      .items(Joi.object({ id: Joi.number(), n }))
      .custom(rule);
  const rowsOf = (...names) => names.map((name) => ({ n: name }));
  const blamed = async (schema, value) => {
    const form = formOf(schema, value);
    await nextTask();
    return Object.keys(errorKeys(form));
  };
  const byName = (a, b) => a.n.localeCompare(b.n);

  it('is called for each row that custom() keeps', async () => {
    const schema = rowsAfter((rows) => rows.filter((row) => row.n));
    const form = formOf(schema, rowsOf('', 'bad', 'ok'));
    expect(await joiSubmit(form, fail)).toBeFalse();
    expect([given, errorKeys(form)]).toEqual([['bad', 'ok'], { '1.n': ['any.invalid'] }]);
    form.get('1.n').setValue('fine');
    await nextTask();
    expect(joiValue(form)).toEqual(rowsOf('fine', 'ok'));
  });

  it('is not called for a row that custom() removes', async () => {
    const schema = rowsAfter((rows) => rows.filter((row) => row.n !== 'bad'));
    expect([await blamed(schema, rowsOf('ok', 'bad')), given]).toEqual([[], ['ok']]);
  });

  for (const [kind, rule] of Object.entries<(rows: any[]) => unknown>({
    sorts: (rows) => rows.sort(byName),
    'sorts and copies': (rows) => rows.map((row) => ({ ...row })).sort(byName),
    'sorts and numbers': (rows) => rows.sort(byName).map((row, position) => ({ ...row, position })),
    'sorts and changes': (rows) =>
      rows.map(({ id, n }) => ({ id, n: n.toUpperCase() })).sort(byName),
  })) {
    it(`puts its error on the row that was typed in, after a custom() that ${kind}`, async () => {
      const rows = ['ok', 'fine', 'bad'].map((name, id) => ({ id, n: name }));
      expect(await blamed(rowsAfter(rule), rows)).toEqual(['2.n']);
      const ours = given.splice(0);
      await expectAsync(rowsAfter(rule).validateAsync(rows, { abortEarly: false })).toBeRejected();
      expect(ours).toEqual(given);
    });
  }

  it("puts its error on the original row when a parent's custom() has reordered the rows", async () => {
    const schema = Joi.object({ list: Joi.array().items(n) }).custom(({ list }) => ({
      list: list.reverse(),
    }));
    expect(await blamed(schema, { list: ['bad', 'ok'] })).toEqual(['list.0']);
  });

  it('is called for an enabled row that custom() moves to the index of a disabled row', async () => {
    const schema = rowsAfter((rows) => rows.reverse());
    expect(await blamed(schema, [disabled({ n: 'bad 1' }), { n: 'bad 2' }])).toEqual(['1.n']);
    expect(given).toEqual(['bad 2']);
  });

  it('puts its error on the array if the original row cannot be found', async () => {
    const schema = rowsAfter((rows) => rows.map(({ n }) => ({ n: n.toUpperCase() })).reverse());
    expect(await blamed(schema, rowsOf('bad', 'ok'))).toEqual(['']);
  });

  it('gets the item, and not the array, under single()', async () => {
    const schema = Joi.object({ to: Joi.array().items(n).single() });
    const form = formOf(schema, { to: 'ok' });
    await nextTask();
    expect([given.splice(0), joiValue(form)]).toEqual([
      ['ok'],
      await schema.validateAsync({ to: 'ok' }),
    ]);
    expect(await blamed(schema, { to: 'bad' })).toEqual(['to']);
  });

  it('is called with undefined, as in plain Joi, for a key that custom() has renamed', async () => {
    const schema = Joi.array().items(Joi.object({ n }).custom((row) => ({ other: row.n })));
    expect([await blamed(schema, rowsOf('bad')), given.splice(0)]).toEqual([[], [undefined]]);
    await schema.validateAsync(rowsOf('bad'));
    expect(given).toEqual([undefined]);
  });

  it('runs without throwing on a Date under Joi.object()', async () => {
    const rows = Joi.array().items(Joi.object({}).external(async () => void given.push('asked')));
    expect([await blamed(rows, [new Date()]), given]).toEqual([[], ['asked']]);
  });

  it('is not called for an items() schema that the row does not match', async () => {
    const kinds = [Joi.object({ n, id: Joi.number().required() }), Joi.object({ n: Joi.any() })];
    const list = new FormControl(rowsOf('bad'));
    expect([await blamed(Joi.array().items(...kinds), list), given]).toEqual([[], []]);
  });
});
