import { provideNativeDateAdapter } from '@angular/material/core';
import { MatDatepickerModule } from '@angular/material/datepicker';
import Joi from 'joi';
import { joiGroup } from 'ngx-joi';
import { render } from '../../testing/pages';
import { manualServer } from '../../testing/slow-server';

describe('half-typed text in a Material date picker that started empty', () => {
  const RECORD = { note: 'a' };
  const WITH_DATE = { ...RECORD, due: '2040-01-01T12:00:00.000Z' };

  async function open() {
    const form = joiGroup(Joi.object({ note: Joi.string(), due: Joi.date() }));
    form.load(RECORD);
    const page = await render(
      `<form [formGroup]="form" joiForm>
        <input formControlName="due" [matDatepicker]="picker" /><mat-datepicker #picker />
      </form>`,
      { form },
      { imports: [MatDatepickerModule], providers: [provideNativeDateAdapter()] },
    );
    return { ...page, form };
  }

  for (const [kind, record] of Object.entries({ 'a date': WITH_DATE, 'no date': RECORD })) {
    it(`stays, and keeps the form dirty, when a refetch has ${kind}`, async () => {
      const { form, ...page } = await open();
      await page.type('input', 'Ma');
      await page.after(() => form.load(record, { keepEdits: true }));

      expect([page.one('input').value, form.dirty, form.invalid]).toEqual(['Ma', true, true]);
    });

    it(`stays, and keeps the form dirty, when the reply to a save has ${kind}`, async () => {
      const { form, ...page } = await open();
      const server = manualServer();
      await page.after(() => void form.save(server.send));
      await page.type('input', 'Ma');
      await page.after(() => server.reply(record));

      expect([page.one('input').value, form.dirty, form.invalid]).toEqual(['Ma', true, true]);
    });
  }
});
