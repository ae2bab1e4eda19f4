import { provideNativeDateAdapter } from '@angular/material/core';
import { MatDatepicker, MatDatepickerModule } from '@angular/material/datepicker';
import { By } from '@angular/platform-browser';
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

describe('half-typed text over a stored date, in a Material date picker that is hidden and shown again', () => {
  async function open({ disablesWhileHidden = false } = {}) {
    const form = joiGroup(Joi.object({ due: Joi.date() }));
    form.load({ due: '2040-01-01T12:00:00.000Z' });
    const page = await render(
      `<form [formGroup]="form" joiForm>
        @if (shown()) {
          <input formControlName="due" [matDatepicker]="picker" /><mat-datepicker #picker />
        }
      </form>`,
      { form },
      { imports: [MatDatepickerModule], providers: [provideNativeDateAdapter()] },
    );
    await page.type('input', 'Ma');
    for (const isShown of [false, true]) {
      if (disablesWhileHidden)
        await page.after(() => form.get('due')[isShown ? 'enable' : 'disable']());
      await page.after(() => page.fixture.componentInstance.shown.set(isShown));
    }
    return { ...page, form };
  }

  it('keeps the form invalid, so that an autosave does not delete the date', async () => {
    const { form } = await open();
    const server = manualServer();
    form.save(server.send, { quiet: true });

    expect([form.invalid, server.requests]).toEqual([true, []]);
  });

  it('keeps the form invalid if the control was disabled while the picker was hidden', async () => {
    const { form } = await open({ disablesWhileHidden: true });

    expect(form.get('due').hasError('date.base')).toBeTrue();
  });

  it('becomes valid when the app resets the form', async () => {
    const { form, ...page } = await open();
    await page.after(() => form.reset());

    expect([form.valid, form.changes()]).toEqual([true, undefined]);
  });

  it('leaves no error if a Cancel button resets the form and hides the picker at once', async () => {
    const { form, ...page } = await open();
    await page.type('input', 'Ju');
    await page.after(() => {
      form.reset();
      page.fixture.componentInstance.shown.set(false);
    });

    expect(form.get('due').hasError('date.base')).toBeFalse();
  });

  it('becomes valid when the user picks a date in the calendar', async () => {
    const { form, ...page } = await open();
    const date = new Date(2041, 0, 1);
    const picker = page.fixture.debugElement.query(By.directive(MatDatepicker)).componentInstance;
    await page.after(() => picker.select(date));

    expect([form.valid, form.changes()]).toEqual([true, { due: date }]);
  });
});
