import { HttpClient, provideHttpClient } from '@angular/common/http';
import { HttpTestingController, provideHttpClientTesting } from '@angular/common/http/testing';
import { TestBed } from '@angular/core/testing';
import Joi from 'joi';
import { joiGroup } from 'ngx-joi';
import { nextTask } from '../forms';
import { manualServer } from '../slow-server';
import { autosave } from './autosave';
import { loadIfNewer } from './load-if-newer';
import { openRecord } from './open-record';
import { saveWithRetry } from './save-with-retry';

const row = Joi.object({ qty: Joi.number() }).unknown();
const schema = Joi.object({ name: Joi.string(), rows: Joi.array().items(row) }).unknown();

describe('the recipe for', () => {
  it('autosave sends the edits after a pause, and reports whether they are saving, saved or not saved', async () => {
    const [form, server] = [joiGroup(schema), manualServer()];
    const status = TestBed.runInInjectionContext(() => autosave(form, server.send));
    form.load({ name: 'a' });
    const statuses = [status()];
    for (const answer of [() => server.fail({ status: 503 }), () => server.reply()]) {
      form.patchValue({ name: 'b' });
      while (!server.open.length) await nextTask(50);
      statuses.push(status());
      await answer();
      statuses.push(status());
    }
    expect(statuses).toEqual([
      'Saved',
      'Saving…',
      'Not saved. Please try again.',
      'Saving…',
      'Saved',
    ]);
    expect(server.requests).toEqual([{ name: 'b' }, { name: 'b' }]);
  });

  it('a refetch ignores a record that is older than the last save, or that has another id', async () => {
    const form = joiGroup(schema);
    const recordAt = (version, name, id = 1) => ({ id, version, name });
    form.load(recordAt(1, 'a'));
    form.patchValue({ name: 'b' });
    await form.save(() => recordAt(2, 'b'));
    const names = [recordAt(1, 'a'), recordAt(9, 'other', 2), recordAt(3, 'c')].map((record) => {
      loadIfNewer(form, record);
      return form.value.name;
    });
    expect(names).toEqual(['b', 'b', 'c']);
  });

  it('a refetch loads the version that the last save created, if the reply had only its number', async () => {
    const form = joiGroup(schema);
    form.load({ id: 1, version: 1, name: 'a' });
    form.patchValue({ name: 'b' });
    await form.save(() => ({ version: 2 }));
    const refetched = { id: 1, version: 2, name: 'Bea' };
    loadIfNewer(form, refetched);

    expect(form.value.name).toBe('Bea');
  });

  it("a 409 conflict refetches the record and saves again, keeping the other user's change to another row", async () => {
    TestBed.configureTestingModule({
      providers: [provideHttpClient(), provideHttpClientTesting()],
    });
    const http = TestBed.inject(HttpTestingController);
    const rowsWith = (...quantities) => quantities.map((qty, i) => ({ id: i + 1, qty }));
    const form = joiGroup(schema);
    form.load({ version: 1, rows: rowsWith(1, 1) });
    form.get('rows.0.qty')?.setValue(5);

    const saving = saveWithRetry(form, TestBed.inject(HttpClient), '/order');
    http.expectOne({ method: 'PATCH' }).flush(null, { status: 409, statusText: 'Conflict' });
    await nextTask();
    http.expectOne({ method: 'GET' }).flush({ version: 2, rows: rowsWith(1, 9) });
    await nextTask();
    const retry = http.expectOne({ method: 'PATCH' });
    retry.flush({ version: 3 });

    expect([retry.request.headers.get('If-Match'), retry.request.body]).toEqual([
      '"2"',
      { rows: rowsWith(5, 9) },
    ]);
    expect([await saving, form.changes()]).toEqual([true, undefined]);
  });

  it('opening another record first saves text that is typed during the last save', async () => {
    const [form, server] = [joiGroup(schema), manualServer()];
    form.load({ name: 'a' });
    form.patchValue({ name: 'b' });
    const opening = openRecord(form, { id: 2, name: 'other' }, server.send);
    form.patchValue({ name: 'bc' });
    await server.reply();
    await server.reply();

    expect(server.changes()).toEqual([{ name: 'b' }, { name: 'bc' }]);
    expect([await opening, form.value.name]).toEqual([true, 'other']);
  });

  it('opening the record that is already open keeps the edits that were saved after it was fetched', async () => {
    const form = joiGroup(schema);
    const fetched = { id: 1, name: 'a' };
    form.load(fetched);
    form.patchValue({ name: 'b' });
    await openRecord(form, fetched, () => undefined);

    expect(form.value.name).toBe('b');
  });

  it('opening another record leaves the form alone if its edits are invalid', async () => {
    const [form, server] = [joiGroup(schema), manualServer()];
    form.load({ rows: [{ qty: 1 }] });
    form.patchValue({ rows: [{ qty: 'many' }] });

    expect(await openRecord(form, { id: 2, name: 'other' }, server.send)).toBeFalse();
    expect(form.value.rows).toEqual([{ qty: 'many' }]);
  });
});
