import { computed } from '@angular/core';
import Joi from 'joi';
import { joiGroup } from 'ngx-joi';
import { applyMergePatch, manualServer } from '../../testing/slow-server';

const text = Joi.string();
const schema = Joi.object({
  title: text,
  note: text,
  address: { street: text, city: text },
  rows: Joi.array().items(Joi.object({ name: text }).unknown()),
});
const RECORD = {
  note: 'Note',
  address: { street: 'Mill Lane', city: 'Ulm' },
  rows: [
    { id: 1, name: 'a' },
    { id: 2, name: 'b' },
  ],
};

const EDITS = {
  'a changed field': (form) => form.patchValue({ note: 'Oops' }),
  'a cleared field': (form) => form.patchValue({ note: '' }),
  'a field that was empty': (form) => form.patchValue({ title: 'Oops' }),
  'a nested field': (form) => form.patchValue({ address: { city: 'Bonn' } }),
  'a cleared section': (form) => form.patchValue({ address: { street: '', city: '' } }),
  'a removed row': (form) => form.controls.rows.removeAt(0),
  'an added row': (form) => form.controls.rows.add({ name: 'c' }),
};

describe('after a save whose reply was lost', () => {
  let form, server;
  beforeEach(() => {
    form = joiGroup(schema);
    form.load(structuredClone(RECORD));
    server = manualServer();
  });

  const autosave = () => form.save(server.send, { quiet: true }).catch(() => false);
  /** The record of a server that has stored every request so far. */
  const stored = () => server.changes().reduce(applyMergePatch, RECORD);

  async function saveAndFail(failure: unknown = { status: 504 }) {
    autosave();
    await server.fail(failure);
  }

  for (const [name, edit] of Object.entries(EDITS)) {
    it(`the next save sends an undo of ${name}`, async () => {
      edit(form);
      await saveAndFail();
      form.reset();
      autosave();

      expect(stored()).toEqual(RECORD);
      await server.reply();
      expect(form.changes()).toBeUndefined();
    });
  }

  it('a waiting autosave sends an undo that was made before the failure', async () => {
    form.patchValue({ note: 'Oops' });
    autosave();
    form.patchValue({ note: 'Note' });
    autosave();
    await server.fail(new TypeError('Failed to fetch'));

    expect(stored()).toEqual(RECORD);
  });

  it('an undo is a change while the save is under way, and no longer once it is refused', async () => {
    form.patchValue({ note: 'Oops' });
    autosave();
    form.reset();
    const changes = computed(() => form.changes());
    expect(changes()).toEqual({ note: 'Note' });

    await server.fail({ status: 403 });
    expect(changes()).toBeUndefined();
  });

  it('the next save has the undo together with newer edits, even after more failures', async () => {
    form.patchValue({ note: 'Oops', address: { city: 'Bonn' } });
    await saveAndFail();
    form.reset();
    for (let i = 0; i < 15; i++) {
      form.patchValue({ address: { street: `Lane ${i}` } });
      await saveAndFail({ status: 0 });
    }

    expect(form.changes()).toEqual({ note: 'Note', address: { street: 'Lane 14', city: 'Ulm' } });
  });

  for (const status of [409, 503]) {
    it(`an undo survives a refetch, after the undo's own save has failed with ${status}`, async () => {
      form.patchValue({ note: 'Oops' });
      await saveAndFail();
      form.patchValue({ note: 'Note' });
      await saveAndFail({ status });
      form.load({ ...RECORD, note: 'Oops' }, { keepEdits: true });

      expect([form.value.note, form.changes()]).toEqual(['Note', { note: 'Note' }]);
    });
  }

  it('an undo is no change once a refetch shows that the save was not stored', async () => {
    form.patchValue({ note: 'Oops' });
    await saveAndFail();
    form.reset();
    form.load(structuredClone(RECORD), { keepEdits: true });

    expect(form.changes()).toBeUndefined();
  });

  it('another record starts without changes', async () => {
    form.patchValue({ note: 'Oops' });
    await saveAndFail();
    form.load({ note: 'Other' });

    expect(form.changes()).toBeUndefined();
  });

  for (const status of [400, 403, 409]) {
    it(`an undo is no change if the server has refused the save with ${status}`, async () => {
      form.patchValue({ note: 'Oops' });
      await saveAndFail({ status });
      form.reset();

      expect(form.changes()).toBeUndefined();
    });
  }
});
