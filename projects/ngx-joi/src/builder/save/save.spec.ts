import { HttpResponse } from '@angular/common/http';
import { FormControl, FormRecord } from '@angular/forms';
import Joi from 'joi';
import { of, Subject } from 'rxjs';
import { joiGroup, joiInput, joiSubmit, joiSubmitting } from 'ngx-joi';
import { formOf, messages, nextTask } from '../../testing/forms';
import { render } from '../../testing/pages';
import { manualServer } from '../../testing/slow-server';

const text = Joi.string();
const number = Joi.number();
const schema = Joi.object({
  title: text.required(),
  note: text,
  status: text.valid('draft', 'live'),
  address: { street: text, city: text },
  rows: Joi.array().items(Joi.object({ name: text.required(), qty: number }).unknown()),
}).unknown();
const RECORD = {
  id: 9,
  version: 1,
  title: 'First',
  note: 'Note',
  status: 'draft',
  address: { street: 'Mill Lane', city: 'Ulm' },
  rows: [
    { id: 1, name: 'a', qty: 1 },
    { id: 2, name: 'b', qty: 2 },
  ],
};
const quiet = { quiet: true };

let form, rows, server;
function setUp(options?) {
  form = joiGroup(schema, options);
  form.load(structuredClone(RECORD));
  rows = form.controls.rows;
  server = manualServer();
}

describe('save', () => {
  beforeEach(() => setUp());

  it('passes changes, input and value to the callback, and loads the response as the new record', async () => {
    form.patchValue({ title: 'Second', rows: [{ qty: '5' }, {}] });
    form.markAsDirty();
    const saving = form.save(server.send);
    const [{ changes, input, value }] = server.requests;
    expect([changes.title, input.rows[0].qty, value.rows[0].qty]).toEqual(['Second', '5', 5]);
    expect(joiSubmitting(form)).toBeTrue();

    const saved = { ...value, version: 2, title: 'SECOND' };
    await server.reply(saved);
    expect([await saving, joiInput(form), form.changes()]).toEqual([true, saved, undefined]);
    expect([form.value.title, form.dirty, form.touched]).toEqual(['SECOND', false, false]);
    expect(joiSubmitting(form)).toBeFalse();
  });

  it('sends {} if there are no changes, and nothing if the form is invalid', async () => {
    void form.save(server.send);
    await server.reply();
    form.patchValue({ title: '' });
    expect([await form.save(server.send), server.changes()]).toEqual([false, [{}]]);
    expect(form.controls.title.touched).toBeTrue();
  });

  it('keeps the edits made during the request as the only changes', async () => {
    form.patchValue({ title: 'Second', note: 'Sent' });
    void form.save(server.send);
    form.patchValue({ title: 'Second and more', address: { city: '' } });
    const saved = { ...RECORD, title: 'Second', note: 'Sent', status: 'live' };
    await server.reply(saved);

    expect(form.changes()).toEqual({ title: 'Second and more', address: { city: null } });
    expect([form.value.status, form.dirty, form.controls.note.dirty]).toEqual([
      'live',
      true,
      false,
    ]);
    form.reset();
    expect(joiInput(form)).toEqual(saved);
  });

  it('treats a reset() during the request as an edit, which changes() then reports', async () => {
    form.patchValue({ title: 'Second' });
    rows.removeAt(0);
    void form.save(server.send);
    form.reset();
    await server.reply({ ...RECORD, title: 'Second', rows: [RECORD.rows[1]] });
    expect(form.changes()).toEqual({ title: 'First', rows: RECORD.rows });
  });

  it('keeps the edits in changes() after a failed request, and shows the errors of a 422', async () => {
    form.patchValue({ title: 'Second' });
    const down = expectAsync(form.save(server.send)).toBeRejectedWith({ status: 503 });
    await server.fail({ status: 503 });
    await down;
    const refused = form.save(server.send);
    await server.fail({ status: 422, error: { title: ['Taken'] } });
    expect([await refused, messages(form)]).toEqual([false, { title: ['Taken'] }]);
    expect(form.changes()).toEqual({ title: 'Second' });
  });

  it('loads the response as the record of a form that had not loaded a record', async () => {
    const created = joiGroup(schema, { value: { rows: [{ name: 'a' }] } });
    created.patchValue({ title: 'New' });
    void created.save(server.send);
    created.controls.rows.at(0).patchValue({ qty: 3 });
    await server.reply({ id: 4, title: 'New', rows: [{ id: 8, name: 'a' }] });
    expect(created.changes()).toEqual({ rows: [{ id: 8, name: 'a', qty: 3 }] });
  });

  it("shows the response's values even if a subscriber clears a dependent field", async () => {
    form.controls.status.valueChanges.subscribe(() => {
      form.controls.note.setValue('');
      rows.clear();
    });
    void form.save(server.send);
    form.patchValue({ note: 'Typed' });
    await server.reply({ ...RECORD, status: 'live' });
    expect(joiInput(form)).toEqual({ ...RECORD, status: 'live', note: 'Typed' });
  });

  it('keeps the values of stripped and disabled controls that were not sent', async () => {
    const card = Joi.when('pay', { is: 'card', then: text, otherwise: Joi.any().strip() });
    const other = joiGroup(Joi.object({ pay: text, card, vat: text.min(5) }));
    other.load({ pay: 'card' });
    other.patchValue({ pay: 'cash', card: '4111', vat: 'zz' });
    other.controls.vat.disable();
    await other.save(({ changes }) => changes);
    expect(other.getRawValue()).toEqual({ pay: 'cash', card: '4111', vat: 'zz' });
    expect(other.changes()).toBeUndefined();
  });

  it("has loaded the response as soon as the request's observable completes", () => {
    const response = new Subject();
    void form.save(() => response);
    response.next({ ...RECORD, note: 'From the server' });
    response.complete();
    expect([form.value.note, joiSubmitting(form)]).toEqual(['From the server', false]);
  });

  describe('with a response that may be only part of the record', () => {
    const sent = { ...RECORD, title: 'Second' };
    const replies: [string, unknown, object][] = [
      ['nothing', undefined, {}],
      ['null', null, {}],
      ['a string', 'OK', {}],
      ['an array', [1], {}],
      ['a version', { version: 2 }, { version: 2 }],
      ['the id and the patch', { id: 9, title: 'Second' }, {}],
      ['blanks', { id: 9, note: null, address: { city: '' }, rows: [] }, {}],
      ['a value that the schema refuses', { status: 'ok', version: 2 }, { version: 2 }],
      [
        'a part of a section',
        { address: { city: 'Graz' } },
        { address: { ...sent.address, city: 'Graz' } },
      ],
    ];
    for (const [name, reply, merged] of replies) {
      it(`counts what was sent as saved, and clears no field, for this response: ${name}`, async () => {
        form.patchValue({ title: 'Second' });
        expect(await form.save(() => reply)).toBeTrue();
        expect([joiInput(form), form.changes()]).toEqual([{ ...sent, ...merged }, undefined]);
      });
    }

    it('takes the ids from response rows that contain only an id', async () => {
      rows.add({ name: 'c' });
      await form.save(() => ({ ...RECORD, rows: [{ id: 1 }, { id: 2 }, { id: 3 }] }));
      expect(joiInput(rows)).toEqual([...RECORD.rows, { id: 3, name: 'c' }]);
    });

    it('clears a field that is missing from an otherwise complete record', async () => {
      form.patchValue({ title: 'Second' });
      await form.save(() => ({ ...sent, note: undefined }));
      expect([form.value.note, form.changes()]).toEqual(['', undefined]);
    });
  });

  describe('with an HTTP response object', () => {
    const saved = { ...RECORD, note: 'From the server' };
    const responses = {
      'a promise of a fetch Response': () => Promise.resolve(Response.json(saved)),
      'an observable of a fetch Response': () => of(Response.json(saved)),
      'an HttpResponse': () => of(new HttpResponse({ body: saved })),
    };
    for (const [name, action] of Object.entries(responses)) {
      it(`reads the body of ${name}`, async () => {
        expect([await form.save(action), joiInput(form)]).toEqual([true, saved]);
      });
    }

    it('treats a 204 as success, shows the errors of a 400, and rejects for a 500', async () => {
      form.patchValue({ title: 'Second' });
      const broken = new Response('', { status: 500 });
      await expectAsync(form.save(() => broken)).toBeRejectedWith(broken);
      expect(await form.save(() => Response.json({ title: 'Taken' }, { status: 400 }))).toBeFalse();
      expect(messages(form)).toEqual({ title: ['Taken'] });
      form.patchValue({ title: 'Third' });
      expect(await form.save(() => new Response(null, { status: 204 }))).toBeTrue();
      expect([form.value.title, form.changes()]).toEqual(['Third', undefined]);
    });
  });

  describe('with new rows', () => {
    it('gives each row its id, even if the server changed and sorted the rows and the user kept editing', async () => {
      const [tea, milk] = [
        rows.add({ name: 'green tea', qty: 1 }),
        rows.add({ name: 'milk', qty: 2 }),
      ];
      void form.save(server.send);
      tea.patchValue({ qty: 7 });
      rows.move(3, 0);
      const stored = [
        { id: 4, name: 'SKU-MILK', qty: 4 },
        { id: 3, name: 'SKU-GREEN-TEA', qty: 2 },
      ];
      await server.reply({ ...RECORD, rows: [...stored, ...RECORD.rows] });

      expect(joiInput(rows)).toEqual([stored[0], ...RECORD.rows, { ...stored[1], qty: 7 }]);
      expect([rows.at(0), rows.at(3)]).toEqual([milk, tea]);
    });

    it('gives each of 300 rows its id when the server returns them in reverse order', async () => {
      const added = Array.from({ length: 300 }, (_, i) => ({ name: `row ${i}`, qty: i % 3 }));
      rows.reset(added);
      const controls = [...rows.controls];
      const stored = added.map((row, i) => ({ ...row, id: i + 10, name: row.name.toUpperCase() }));
      await form.save(() => ({ ...RECORD, rows: stored.toReversed() }));
      expect(controls.map((row) => joiInput(row))).toEqual(stored);
    });

    it("writes the server's id into the row's id control, even with quiet: true", async () => {
      const other = joiGroup(Joi.object({ rows: Joi.array().items({ _id: text, name: text }) }));
      other.load({ rows: [] });
      const row = other.controls.rows.add({ name: 'a' });
      await other.save(() => ({ rows: [{ _id: 'x1', name: 'a' }] }), quiet);
      expect([row.value, other.changes()]).toEqual([{ _id: 'x1', name: 'a' }, undefined]);
    });
  });

  describe('while a request is under way', () => {
    it('resolves to false for a second save(), and sends no second request', async () => {
      const results = [form.save(server.send), form.save(server.send)];
      await server.reply();
      expect([await Promise.all(results), server.requests.length]).toEqual([[true, false], 1]);
    });

    it('waits if that request has quiet: true, and then sends the remaining changes', async () => {
      form.patchValue({ title: 'Second' });
      void form.save(server.send, quiet);
      form.patchValue({ note: 'More' });
      const saving = form.save(server.send);
      expect(server.requests.length).toBe(1);
      await server.reply();
      await server.reply();
      expect([await saving, server.changes()]).toEqual([
        true,
        [{ title: 'Second' }, { note: 'More' }],
      ]);
    });

    it('lets a newly loaded record be saved at once, and does not apply the earlier response to it', async () => {
      form.patchValue({ title: 'Second' });
      const first = form.save(server.send);
      const waiting = form.save(server.send, quiet);
      form.load({ id: 10, title: 'Other' });
      form.patchValue({ note: 'Typed' });
      void form.save(server.send);
      expect(server.changes()).toEqual([{ title: 'Second' }, { note: 'Typed' }]);

      await server.reply({ ...RECORD, title: 'Second' });
      expect([await first, await waiting, joiSubmitting(form)]).toEqual([true, false, true]);
      expect(joiInput(form)).toEqual({ id: 10, title: 'Other', note: 'Typed' });
    });

    it("does not show the request's server errors if load() has been called since", async () => {
      void form.save(server.send);
      form.load(RECORD);
      await server.fail({ status: 400, error: { title: ['Taken'] } });
      expect(messages(form)).toEqual({});
    });
  });
});

describe('a group that is forbidden, disabled and deleted by save()', () => {
  const address = { street: 'Main Street', city: 'Ulm' };
  let order;
  beforeEach(() => {
    const section = Joi.object({ street: text.required(), city: text });
    const ship = section.when('mode', { is: 'ship', otherwise: Joi.forbidden() });
    order = joiGroup(Joi.object({ mode: text, ship }));
    const { controls } = order;
    controls.mode.valueChanges.subscribe((mode) =>
      controls.ship[mode === 'ship' ? 'enable' : 'disable'](),
    );
    order.load({ mode: 'ship', ship: address });
    controls.mode.setValue('pickup');
    server = manualServer();
    void order.save(server.send);
  });

  it('is restored, and reported in changes(), if reset() is called during the request', async () => {
    order.reset();
    await server.reply({ mode: 'pickup' });
    expect(server.changes()).toEqual([{ mode: 'pickup', ship: null }]);
    expect(order.changes()).toEqual({ mode: 'ship', ship: address });
  });

  it('still has its values when the user makes the group allowed again', async () => {
    await server.reply({ mode: 'pickup' });
    expect([order.changes(), order.dirty]).toEqual([undefined, false]);
    order.controls.mode.setValue('ship');
    expect(order.changes()).toEqual({ mode: 'ship', ship: address });
  });
});

describe('load() with keepEdits, after a save whose response was lost,', () => {
  const timeOut = () => Promise.reject({ status: 504 });
  beforeEach(() => setUp());

  it('keeps the later edits and duplicates no row, if the server did store the save', async () => {
    form.patchValue({ title: 'Second ' });
    const row = rows.add({ name: 'c' });
    await form.save(timeOut, quiet).catch(() => null);
    row.patchValue({ name: 'cd' });
    form.patchValue({ title: 'First' });
    await form.save(() => Promise.reject({ status: 409 }), quiet).catch(() => null);

    const stored = { ...RECORD, title: 'Second', rows: [...RECORD.rows, { id: 3, name: 'c' }] };
    form.load(stored, { keepEdits: true });
    expect(form.changes()).toEqual({
      title: 'First',
      rows: [...RECORD.rows, { id: 3, name: 'cd' }],
    });
  });

  it("takes the server's value for a field that the user has reset, if the server did not store the save", async () => {
    form.patchValue({ title: 'Second' });
    await form.save(timeOut).catch(() => null);
    form.reset();
    form.load({ ...RECORD, title: 'Theirs' }, { keepEdits: true });
    expect([form.value.title, form.changes()]).toEqual(['Theirs', undefined]);
  });
});

describe('save() with quiet: true', () => {
  beforeEach(() => setUp());

  it('keeps a typed trailing space after an empty response and a refetch of the trimmed value', async () => {
    form.patchValue({ title: 'So ' });
    await form.save(() => undefined, quiet);
    form.load({ ...RECORD, title: 'So' }, { keepEdits: true });
    expect([form.value.title, form.changes()]).toEqual(['So ', undefined]);
  });

  it('keeps a second edit of a saved field in changes() after a refetch and a failed save', async () => {
    form.patchValue({ title: 'Second' });
    await form.save(() => undefined, quiet);
    form.patchValue({ title: 'Third' });
    form.save(server.send, quiet).catch(() => null);
    form.load({ ...RECORD, title: 'Second' }, { keepEdits: true });
    await server.fail({ status: 409 });
    expect(form.changes()).toEqual({ title: 'Third' });
  });

  it('keeps the typed value if the server stores a different value, until the next refetch', async () => {
    form.patchValue({ title: 'Ignored' });
    await form.save(() => RECORD, quiet);
    expect(form.value.title).toBe('Ignored');
    form.load(RECORD, { keepEdits: true });
    expect(form.value.title).toBe('First');
  });

  it('sends nothing if there are no changes, and does not mark an invalid form as touched', async () => {
    expect(await form.save(server.send, quiet)).toBeTrue();
    form.patchValue({ title: '' });
    expect([await form.save(server.send, quiet), form.touched]).toEqual([false, false]);
    expect(server.requests).toEqual([]);
  });

  it('sends one more request, with the latest value, for all the calls made during a request', async () => {
    form.valueChanges.subscribe(() => form.save(server.send, quiet));
    for (const title of ['S', 'Se', 'Sec']) {
      form.patchValue({ title });
      await nextTask();
    }
    await server.reply({ ...RECORD, title: 'S', status: 'live' });
    await server.reply({ ...RECORD, title: 'Sec' });
    expect([server.changes(), server.open]).toEqual([[{ title: 'S' }, { title: 'Sec' }], []]);
  });

  it('keeps a typed space that the server trims, through later saves and a refetch', async () => {
    form.patchValue({ title: 'So ' });
    await form.save(() => ({ ...RECORD, title: 'So' }), quiet);
    expect([form.value.title, form.changes(), form.dirty]).toEqual(['So ', undefined, false]);

    form.patchValue({ note: 'More' });
    const saved = { ...RECORD, title: 'So', note: 'More' };
    await form.save(() => saved, quiet);
    form.load(saved, { keepEdits: true });
    expect([form.value.title, joiInput(form)]).toEqual(['So ', saved]);
    form.patchValue({ title: 'So what' });
    expect(form.changes()).toEqual({ title: 'So what' });
  });

  it("shows a server's error, but no client-side error, and leaves the focus", async () => {
    const page = await render(
      `<form [formGroup]="form" joiForm>
        <input id="title" formControlName="title" /><input id="note" formControlName="note" />
        <input id="status" formControlName="status" />
      </form>`,
      { form },
    );
    await page.type('#title', 'Second');
    void form.save(server.send, quiet);
    page.one('#note').focus();
    await page.type('#status', 'li');
    await page.after(() => server.fail({ status: 422, error: { title: ['Taken'] } }));
    await page.after(() => nextTask(50));
    expect([page.texts('.joi-error'), document.activeElement?.id]).toEqual([['Taken'], 'note']);
    expect(form.touched).toBeFalse();
  });

  it('has an equivalent in joiSubmit with quiet: true, which queues only the latest value of a plain form', async () => {
    const plain = formOf(Joi.object({ name: text.min(2) }), { name: 'x' });
    expect([await joiSubmit(plain, server.send, quiet), plain.touched]).toEqual([false, false]);
    const results = ['ab', 'abc', 'abcd'].map((name) => {
      plain.setValue({ name });
      return joiSubmit(plain, server.send, quiet);
    });
    await server.reply();
    await server.reply();
    expect(server.requests).toEqual([{ name: 'ab' }, { name: 'abcd' }]);
    expect(await Promise.all(results)).toEqual([true, true, true]);
  });
});

describe('the response to save(), in a rendered form,', () => {
  const template = `<form [formGroup]="form" joiForm (ngSubmit)="form.save(server.send)">
    <input id="title" formControlName="title" />
    <div formArrayName="rows">
      @for (row of rows.controls; track row) {
        <div [formGroupName]="$index"><input class="name" formControlName="name" /></div>
      }
    </div>
  </form>`;

  it("keeps the focus and the caret in a row, and clears the form's submitted state", async () => {
    setUp();
    rows.add({ name: 'new row' });
    const page = await render(template, { form, rows, server });
    const input = page.all('.name')[2];
    await page.submit();
    input.focus();
    input.setSelectionRange(3, 3);
    const stored = [{ id: 5, name: 'theirs' }, ...RECORD.rows, { id: 3, name: 'new row' }];
    await page.after(() => server.reply({ ...RECORD, rows: stored }));

    expect(page.all('.name').map(({ value }) => value)).toEqual(['theirs', 'a', 'b', 'new row']);
    expect([document.activeElement, input.selectionStart]).toEqual([input, 3]);
    await page.after(() => rows.add());
    expect([page.texts('.joi-error'), page.one('form').matches('.ng-submitted')]).toEqual([
      [],
      false,
    ]);
  });

  for (const focused of [0, 1, 2]) {
    it(`leaves the focus and the caret in row ${focused} if the server reverses the rows`, async () => {
      setUp();
      rows.add({ name: 'c' });
      const page = await render(template, { form, rows, server });
      const input = page.all('.name')[focused];
      void form.save(server.send, quiet);
      input.focus();
      input.setSelectionRange(0, 1);
      const stored = [{ id: 3, name: 'c' }, ...RECORD.rows.toReversed()];
      await page.after(() => server.reply({ ...RECORD, rows: stored }));

      expect(page.all('.name').map(({ value }) => value)).toEqual(['c', 'b', 'a']);
      expect(document.activeElement === input).toBeTrue();
      expect([input.selectionStart, input.selectionEnd]).toEqual([0, 1]);
    });
  }

  it("leaves text alone that has not reached its control under updateOn: 'blur'", async () => {
    setUp({ updateOn: 'blur' });
    const page = await render(template, { form, rows, server });
    await page.submit();
    await page.type('#title', 'Still typing');
    await page.after(() => server.reply({ ...RECORD, title: 'FIRST' }));
    await page.leave('#title');
    expect([page.one('#title').value, form.changes()]).toEqual([
      'Still typing',
      { title: 'Still typing' },
    ]);
  });
});

describe('load with keepEdits', () => {
  const keepEdits = { keepEdits: true };
  const [a, b] = RECORD.rows;
  beforeEach(() => setUp());

  it("keeps the user's value where both sides changed a field, and takes the server's elsewhere", () => {
    form.patchValue({ title: 'Mine', note: '', rows: [{ qty: 5 }, {}] });
    const newer = { ...RECORD, title: 'Theirs', status: 'live', rows: [{ ...a, name: 'A' }, b] };
    form.load(newer, keepEdits);
    expect(form.changes()).toEqual({
      title: 'Mine',
      note: null,
      rows: [{ ...a, name: 'A', qty: 5 }, b],
    });
    expect(form.value.status).toBe('live');
    form.reset();
    expect(joiInput(form)).toEqual(newer);
  });

  it("adds the server's new rows, and removes the rows that the server deleted unless the user edited them", () => {
    rows.at(1).patchValue({ qty: 5 });
    rows.add({ name: 'mine' });
    const c = { id: 3, name: 'c' };
    form.load({ ...RECORD, rows: [c] }, keepEdits);
    expect(joiInput(rows)).toEqual([c, { ...b, qty: 5 }, { name: 'mine' }]);
  });

  it("keeps the user's removal and reordering of rows", () => {
    const c = { id: 3, name: 'c' };
    form.load({ ...RECORD, rows: [a, b, c] });
    rows.removeAt(1);
    rows.move(1, 0);
    form.load({ ...RECORD, rows: [a, { ...b, qty: 9 }, c] }, keepEdits);
    expect(form.changes()).toEqual({ rows: [c, a] });
  });

  it('throws for a record with another id, and leaves the form as it is', () => {
    form.patchValue({ title: 'Mine' });
    expect(() => form.load({ ...RECORD, id: 10 }, keepEdits)).toThrowError(/id 9.*id 10/);
    expect(joiInput(form)).toEqual({ ...RECORD, title: 'Mine' });
  });

  it('merges rows without ids by their values', () => {
    const other = joiGroup(Joi.object({ tags: Joi.array().items(text) }));
    other.load({ tags: ['red', 'green', 'blue'] });
    other.controls.tags.removeAt(1);
    other.controls.tags.add('mine');
    other.load({ tags: ['first', 'red', 'green'] }, keepEdits);
    expect(other.value).toEqual({ tags: ['first', 'red', 'mine'] });
  });

  it('keeps a key removed whose control was removed from a FormRecord', () => {
    const labels = new FormRecord({ en: new FormControl(''), de: new FormControl('') });
    const keys = { labels: Joi.object().pattern(/./, text) };
    const other = joiGroup(Joi.object(keys), { controls: { labels } });
    other.load({ labels: { en: 'Tea', de: 'Tee' } });
    labels.removeControl('de');
    other.load({ labels: { en: 'Chai', de: 'Tee', fr: 'Thé' } }, keepEdits);
    expect(other.changes()).toEqual({ labels: { de: null } });
  });

  it('does not duplicate a new row if the loaded record already contains the save that is in progress', async () => {
    const row = rows.add({ name: 'c' });
    void form.save(server.send);
    row.patchValue({ name: 'c and more' });
    const saved = { ...RECORD, rows: [a, b, { id: 3, name: 'c' }] };
    form.load({ ...saved, note: 'Pushed' }, keepEdits);
    expect(joiInput(rows)).toEqual([a, b, { id: 3, name: 'c and more' }]);

    await server.reply({ ...saved, note: 'Newer' });
    expect(form.value.note).toBe('Newer');
    expect(form.changes()).toEqual({ rows: [a, b, { id: 3, name: 'c and more' }] });
  });
});
