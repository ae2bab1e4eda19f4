import { HttpClient, provideHttpClient } from '@angular/common/http';
import { HttpTestingController, provideHttpClientTesting } from '@angular/common/http/testing';
import { signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import Joi from 'joi';
import { firstValueFrom } from 'rxjs';
import { joiErrors, joiGroup, joiSubmit, joiSubmitting } from 'ngx-joi';
import { formOf } from './forms';
import { render } from './pages';

const REFUSED = { status: 400, statusText: 'Bad Request' };
const FORM = '<form [formGroup]="form" joiForm><input formControlName="name"></form>';

/**
 * Defines tests like those that an app would write for a submit. They are run both with and without
 * zone.js.
 */
export function itSubmitsOverHttp(providers: any[]) {
  async function open(html = FORM, name = (rule) => rule) {
    const schema = Joi.object({ name: name(Joi.string()) });
    const form = formOf(schema, { name: '' });
    const saved = signal(false);
    const page = await render(
      html,
      { form, saved, joiErrors, joiSubmitting },
      { providers: [...providers, provideHttpClient(), provideHttpClientTesting()] },
    );
    form.setValue({ name: 'Ann' });
    const post = () => TestBed.inject(HttpClient).post('/save', form.value);
    return {
      ...page,
      form,
      post,
      http: TestBed.inject(HttpTestingController),
      save: async (action: () => unknown = post) => saved.set(await joiSubmit(form, action)),
    };
  }

  it('has made the HTTP request by the time that it returns', async () => {
    const page = await open();
    void page.save();
    expect(page.http.expectOne('/save').request.body).toEqual({ name: 'Ann' });
  });

  const pages = {
    joiForm: FORM,
    'no ngx-joi directive':
      '@for (each of joiErrors(form.get("name")); track 0) {{{each.message}}}',
  };
  for (const [kind, html] of Object.entries(pages)) {
    it(`shows the server's error after flush() and one whenStable(), with ${kind}`, async () => {
      const page = await open(html);
      void page.save();
      await page.fixture.whenStable();
      page.http.expectOne('/save').flush({ name: ['Taken'] }, REFUSED);
      await page.fixture.whenStable();
      expect(page.fixture.nativeElement.textContent).toBe('Taken');
    });
  }

  for (const status of [200, 500]) {
    it(`makes joiSubmitting false in the template after a ${status} response and one whenStable()`, async () => {
      const page = await open('{{ joiSubmitting(form) }}');
      page.save().catch(() => null);
      await page.fixture.whenStable();
      expect(page.fixture.nativeElement.textContent).toBe('true');
      page.http.expectOne('/save').flush({}, { status, statusText: 'Any' });
      await page.fixture.whenStable();
      expect(page.fixture.nativeElement.textContent).toBe('false');
    });
  }

  it('rejects each save() promise with its own error when a save and a queued autosave both fail', async () => {
    const page = await open();
    const form = joiGroup(Joi.object({ name: Joi.string() }));
    form.patchValue({ name: 'Ann' });
    const statuses = [false, true].map((quiet) =>
      form.save(page.post, { quiet }).catch(({ status }) => status),
    );
    for (const status of [500, 503])
      page.http.expectOne('/save').flush({}, { status, statusText: 'Any' });
    expect(await Promise.all(statuses)).toEqual([500, 503]);
  });

  it('lets the app render its result after flush() and one whenStable()', async () => {
    const page = await open(`${FORM}<output>{{ saved() }}</output>`);
    void page.save();
    await page.fixture.whenStable();
    page.http.expectOne('/save').flush({});
    await page.fixture.whenStable();
    expect(page.texts('output')).toEqual(['true']);
  });

  it("does not block whenStable() while an action's promise is pending, and shows the server's error once awaited", async () => {
    const page = await open();
    const done = page.save(async () => void (await firstValueFrom(page.post())));
    await page.fixture.whenStable();
    page.http.expectOne('/save').flush({ name: ['Taken'] }, REFUSED);
    await done;
    await page.fixture.whenStable();
    expect(page.description('input')).toEqual(['Taken']);
  });

  it('does not block whenStable() while it waits for an external() rule', async () => {
    const ask = () => firstValueFrom(TestBed.inject(HttpClient).get('/free'));
    const page = await open(FORM, (rule) => rule.external(ask));
    const action = jasmine.createSpy();
    const done = page.save(action);
    await page.fixture.whenStable();
    expect(action).not.toHaveBeenCalled();
    page.http.expectOne('/free').flush('Ann');
    await done;
    expect(action).toHaveBeenCalledTimes(1);
  });
}
