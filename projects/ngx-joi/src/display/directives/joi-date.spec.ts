import { signal } from '@angular/core';
import { FormControl } from '@angular/forms';
import Joi from 'joi';
import { joiGroup, joiInput } from 'ngx-joi';
import { errorKeys, formOf, messages } from '../../testing/forms';
import { render } from '../../testing/pages';

// These tests run in time zones west and east of UTC, both of which have daylight saving time.

const HOUR = 3_600_000;
/** Formats a time as the local `YYYY-MM-DDTHH:mm`. The Swedish locale gives that order. */
const onTheClock = (time) => new Date(time).toLocaleString('sv').replace(' ', 'T').slice(0, 16);

describe('joiDate', () => {
  const alone = async (attributes, control = new FormControl<any>(null)) => {
    const page = await render(`<input joiDate ${attributes} [formControl]="control" />`, {
      control,
    });
    const show = async (value) => (
      await page.after(() => control.setValue(value)),
      page.one('input').value
    );
    return { ...page, control, show };
  };

  it('shows a Date, an ISO text or a timestamp as its UTC day', async () => {
    const { show } = await alone('type="date"');
    for (const text of ['2031-03-04', '2031-03-04T23:59:59Z', '2031-03-05T01:00:00+02:00']) {
      for (const value of [text, new Date(text), Date.parse(text), `${Date.parse(text)}`]) {
        expect(await show(value)).toBe('2031-03-04');
      }
    }
    expect([await show(0), await show('1969-12-31T12:00Z')]).toEqual(['1970-01-01', '1969-12-31']);
    for (const none of [null, undefined, '', 'soon', new Date(NaN)])
      expect(await show(none)).toBe('');
  });

  it('sets the control to the Date that Joi would parse from the typed day, or to null if it is cleared', async () => {
    const { control, type, leave, after, one } = await alone('type="date"');
    await type('input', '2031-03-04');
    expect([control.value, control.dirty]).toEqual([Joi.attempt('2031-03-04', Joi.date()), true]);
    await type('input', '');
    await leave('input');
    await after(() => control.disable());
    expect([control.value, control.touched, one('input').disabled]).toEqual([null, true, true]);
  });

  it("uses the user's time zone on a datetime-local, also when the clocks change", async () => {
    const { control, show, type } = await alone('type="datetime-local"');
    const offset = (time) => new Date(time).getTimezoneOffset();
    const hours = Array.from({ length: 365 * 24 }, (_, i) => Date.UTC(2031, 0, 1, i, 30));
    const near = hours.filter((time) => offset(time - 2 * HOUR) !== offset(time + 2 * HOUR));
    expect(near.length).toBe(8);
    for (const time of near) {
      expect(await show(time)).toBe(onTheClock(time));
      await type('input', onTheClock(time + 48 * HOUR));
      expect(control.value).toEqual(new Date(time + 48 * HOUR));
      // When the clocks go back, one hour occurs twice. Retyping the same text must keep the same
      // instant.
      await type('input', onTheClock(time));
      expect(control.value).toEqual(new Date(time));
    }
  });

  it('shows seconds if the input has step="1"', async () => {
    const { show } = await alone('type="datetime-local" step="1"');
    expect(await show(new Date(2031, 2, 4, 10, 30, 15, 500))).toBe('2031-03-04T10:30:15');
  });

  it('sends a loaded date unchanged, also after the user types the same day again', async () => {
    const record = { due: '2031-03-04T10:30:15.250Z' };
    const form = joiGroup(Joi.object({ due: Joi.date().iso() }));
    form.load(record);
    const { one, type } = await render(
      '<form [formGroup]="form" joiForm><input type="date" joiDate formControlName="due" /></form>',
      { form },
    );
    expect([one('input').value, joiInput(form)]).toEqual(['2031-03-04', record]);
    await type('input', '2031-03-05');
    expect(form.changes()).toEqual({ due: new Date('2031-03-05') });
    await type('input', '2031-03-04');
    expect([form.changes(), joiInput(form)]).toEqual([undefined, record]);
  });

  it('sets min and max from the schema, and updates them when a referenced field changes', async () => {
    const to = Joi.date().greater(Joi.ref('from')).max('2031-06-01T10:00:30Z');
    const schema = Joi.object({ from: Joi.date(), to });
    const form = formOf(schema, { from: new Date('2031-05-01'), to: null });
    const { all, after } = await render(
      `<form [formGroup]="form">
        <input type="date" joiDate formControlName="to" />
        <input type="datetime-local" joiDate formControlName="to" />
      </form>`,
      { form },
    );
    const limits = () => all('input').map(({ min, max }) => [min, max]);
    const last = onTheClock('2031-06-01T10:00Z');
    expect(limits()).toEqual([
      ['2031-05-02', '2031-06-01'],
      [onTheClock('2031-05-01T00:01Z'), last],
    ]);
    await after(() => form.get('from').setValue(null));
    expect(limits()).toEqual([
      ['', '2031-06-01'],
      ['', last],
    ]);
  });

  it('does not rewrite an unchanged min, which would clear a half-typed date', async () => {
    const control = formOf(Joi.date().min('2031-01-01'), null);
    const { all, after } = await render('<input type="date" joiDate [formControl]="control" />', {
      control,
    });
    const written = spyOn(all('input')[0], 'setAttribute').and.callThrough();
    await after(() => control.setValue(new Date('2031-02-02')));
    expect(all('input')[0].min).toBe('2031-01-01');
    expect(written).not.toHaveBeenCalledWith('min', jasmine.anything());
  });

  it('does not overwrite a min or max that the app sets by attribute or by binding', async () => {
    const date = Joi.date().min(Joi.ref('$min')).max('2031-06-01');
    const context = { min: '2031-01-01' };
    const [control, max] = [formOf(date, null, { context }), signal('2040-01-01')];
    const { all, after } = await render(
      `<input type="date" joiDate [formControl]="control" min="2020-01-01" [max]="max()" />
       <input type="date" joiDate [formControl]="control" [attr.max]="max()" />`,
      { control, max },
    );
    await after(() => ((context.min = '2031-02-02'), control.updateValueAndValidity()));
    expect(all('input').map(({ min, max }) => [min, max])).toEqual([
      ['2020-01-01', '2040-01-01'],
      ['2031-02-02', '2040-01-01'],
    ]);
  });

  describe('under a schema that does not accept a Date, or its JSON', () => {
    const day = Date.parse('2031-03-04');
    const time = new Date(2031, 2, 4, 10, 30);
    const cases = {
      'string().isoDate()': [Joi.string().isoDate(), '2031-03-04', time.toISOString()],
      "date().timestamp('unix')": [Joi.date().timestamp('unix'), day / 1000, +time / 1000],
      'date().timestamp()': [Joi.date().timestamp(), day, +time],
      'number()': [Joi.number(), day, +time],
      'alternatives()': [
        Joi.alternatives(Joi.valid(null), Joi.string().isoDate()),
        '2031-03-04',
        time.toISOString(),
      ],
    };
    for (const [name, [due, sentDay, sentTime]] of Object.entries(cases)) {
      for (const [type, text, sent] of [
        ['date', '2031-03-04', sentDay],
        ['datetime-local', '2031-03-04T10:30', sentTime],
      ]) {
        it(`shows and sends what ${name} accepts, on a ${type} input`, async () => {
          const schema = Joi.object({ due });
          const form = formOf(schema, { due: sent });
          const page = await render(
            `<form [formGroup]="form"><input type="${type}" joiDate formControlName="due" /></form>`,
            { form },
          );
          expect(page.one('input').value).toBe(text);

          await page.after(() => form.reset());
          await page.type('input', text);
          const body = JSON.parse(JSON.stringify(joiInput(form)));
          expect(body).toEqual({ due: sent });
          expect([form.valid, schema.validate(body).error]).toEqual([true, undefined]);
        });
      }
    }
  });

  it('shows the day that a string without a time zone names, and keeps the string', async () => {
    const { control, show, type } = await alone('type="date"');
    for (const text of ['1990-03-04T00:00:00', '1990-03-04 23:59', '1990-03-04T23:00:00.1234567']) {
      expect(await show(text)).toBe('1990-03-04');
      await type('input', '1990-03-05');
      await type('input', '1990-03-04');
      expect(control.value).toBe(text);
    }
    expect(await show('2031-02-30')).toBe('');
  });

  it('shows a local time in a year whose UTC offset has seconds', async () => {
    const { show } = await alone('type="datetime-local"');
    expect(await show(new Date('0045-03-04T16:30'))).toBe('0045-03-04T16:30');
  });

  it('does not rewrite the input when the app sets the control to the date that is already shown', async () => {
    const { control, one, type, after } = await alone('type="datetime-local"');
    const setter = spyOnProperty(HTMLInputElement.prototype, 'value', 'set').and.callThrough();
    // The clocks skip 02:30 on these days, in Los Angeles and in Auckland.
    const skipped = ['2031-03-09T02:30', '2031-09-28T02:30'];
    for (const text of ['0045-03-04T16:30', '20455-03-04T16:30', ...skipped, '']) {
      await type('input', text);
      setter.calls.reset();
      await after(() => control.setValue(JSON.parse(JSON.stringify(control.value))));
      expect([one('input').value, setter.calls.count()]).toEqual([text, 0]);
    }
  });

  it('changes min and max only after the user has left the input', async () => {
    const context = { max: '2031-06-01' };
    const control = formOf(Joi.date().max(Joi.ref('$max')), null, { context });
    const { one, type, leave } = await alone('type="date"', control);
    one('input').focus();
    context.max = '2031-06-02';
    await type('input', '2031-03-01');
    expect(one('input').max).toBe('2031-06-01');
    await leave('input');
    expect(one('input').max).toBe('2031-06-02');
  });

  it('rounds min up to a multiple of step, so that stepping up gives round times', async () => {
    const control = formOf(Joi.date().min(new Date(2031, 2, 4, 9, 1)), new Date(2031, 2, 4, 10));
    const input = (await alone('type="datetime-local" step="900"', control)).one('input');
    input.stepUp();
    expect([input.min, input.value]).toEqual(['2031-03-04T09:15', '2031-03-04T10:15']);
  });
});

describe('string().isoDate()', () => {
  it('rejects a day that does not exist, such as February 30, with a string.isoDate error', () => {
    for (const text of ['2031-02-30', '2031-04-31T10:00:00Z', '2031-02-29T00:00']) {
      expect(errorKeys(formOf(Joi.string().isoDate(), text))).toEqual({ '': ['string.isoDate'] });
      expect(messages(formOf(Joi.string().isoDate().message('No'), text))).toEqual({ '': ['No'] });
    }
    expect(formOf(Joi.string().isoDate(), '2032-02-29').valid).toBeTrue();
  });
});
