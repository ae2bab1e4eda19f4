import { reflectComponentType } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { DateAdapter, MATERIAL_ANIMATIONS } from '@angular/material/core';
import { joiInput, joiValue } from 'ngx-joi';
import { render, until } from '../pages';
import { GuestList } from './guest-list';
import { LeaveDates } from './leave-dates';
import { StockTable } from './stock-table';
import { TaskOrder } from './task-order';
import { provideUtcDateAdapter } from './utc-date-adapter';

// Karma runs these west of Greenwich, and again east of it with Joi 17.

async function open(type) {
  const providers = [{ provide: MATERIAL_ANIMATIONS, useValue: { animationsDisabled: true } }];
  const template = `<${reflectComponentType(type).selector} />`;
  const page = await render(template, {}, { imports: [type], providers });
  const { form } = page.fixture.debugElement.children[0].componentInstance;
  return { ...page, form, values: () => page.all('input').map(({ value }) => value) };
}

const inOverlay = (selector): any => document.querySelector(`.cdk-overlay-container ${selector}`);

/** Drags a row by its handle with the mouse. `meanwhile` runs just before the drop. */
async function drag(page, fromIndex, toIndex, meanwhile = () => {}) {
  const handles = page.all('[cdkDragHandle]');
  const mouse = (type, over) =>
    page.after(() => {
      const { x, y } = over.getBoundingClientRect();
      const at = { clientX: x + 2, clientY: y + 8, buttons: 1, detail: 1 };
      over.dispatchEvent(new MouseEvent(type, { ...at, bubbles: true, cancelable: true }));
    });
  await mouse('mousedown', handles[fromIndex]);
  await mouse('mousemove', handles[toIndex]);
  await mouse('mousemove', handles[toIndex]);
  await page.after(meanwhile);
  await mouse('mouseup', handles[toIndex]);
}

const asJson = (form) => JSON.parse(JSON.stringify(joiInput(form)));

describe("the recipe for Material's dates", () => {
  const [START, END] = ['[matStartDate]', '[matEndDate]'];

  it('shows a loaded day, and accepts the same day as the end', async () => {
    const page = await open(LeaveDates);
    await page.after(() => page.form.load({ leave: { start: '2026-03-01' } }));
    await page.type(END, '3/1/2026');
    expect([page.values(), page.form.valid]).toEqual([['3/1/2026', '3/1/2026'], true]);
    expect(asJson(page.form).leave).toEqual({
      start: '2026-03-01',
      end: '2026-03-01T00:00:00.000Z',
    });
  });

  it('sends the days that are picked in the calendar', async () => {
    const page = await open(LeaveDates);
    await page.after(() => page.form.load({ leave: { start: '2026-06-01', end: '2026-06-02' } }));
    await page.click('mat-datepicker-toggle button');
    expect(document.querySelectorAll('.mat-calendar-body-cell').length).toBe(30);
    for (const day of [15, 30]) {
      await page.after(() => inOverlay(`[aria-label="June ${day}, 2026"]`).click());
    }
    expect(page.values()).toEqual(['6/15/2026', '6/30/2026']);
    expect(asJson(page.form).leave).toEqual({
      start: '2026-06-15T00:00:00.000Z',
      end: '2026-06-30T00:00:00.000Z',
    });
  });

  it("shows a day that does not exist, and a reversed range, in the range's mat-error", async () => {
    const page = await open(LeaveDates);
    await page.type(START, '2/1/2032');
    await page.type(END, '2/31/2032');
    await page.submit();
    expect(page.texts('mat-error, .joi-error')).toEqual(['End must be a valid date']);
    await page.type(END, '1/31/2032');
    expect(page.texts('mat-error')).toContain('End must be on or after Start');
    await page.type(END, '2/29/2032');
    expect([page.texts('mat-error, .joi-error'), page.form.valid]).toEqual([[], true]);
  });

  it("reads typed dates in the locale's order, and counts months in UTC", () => {
    TestBed.configureTestingModule({ providers: provideUtcDateAdapter() });
    const adapter = TestBed.inject<DateAdapter<Date>>(DateAdapter);
    const day = new Date('2032-01-31');
    adapter.setLocale('de');
    for (const text of ['31.1.2032', '2032-01-31']) expect(adapter.parse(text, null)).toEqual(day);
    for (const text of ['1.31.2032', '31.1.32', '1', 'soon']) {
      expect(adapter.isValid(adapter.parse(text, null)!)).toBeFalse();
    }
    expect(adapter.deserialize('2032-01-31T00:00:00')).toEqual(day);
    expect(adapter.addCalendarMonths(day, 1)).toEqual(new Date('2032-02-29'));
    expect(adapter.getYearName(new Date('2032-01-01'))).toBe('2032');
    expect(adapter.getDate(adapter.today())).toBe(new Date().getDate());
  });
});

describe('the recipe for', () => {
  beforeEach(() => spyOn(console, 'warn'));
  afterEach(() => expect(console.warn).not.toHaveBeenCalled());

  it("a dialog leaves the row unchanged on Cancel, and on Apply saves a cleared field and keeps the row's id", async () => {
    const page = await open(GuestList);
    await page.after(() => page.form.load({ guests: [{ id: 7, name: 'Ada', diet: 'Vegan' }] }));
    const type = (name, value) =>
      page.after(() => {
        const input = inOverlay(`[formControlName=${name}]`);
        input.value = value;
        input.dispatchEvent(new Event('input'));
      });
    const closeWith = async (selector) => {
      await page.after(() => inOverlay(selector).click());
      await page.after(() => until(() => !inOverlay('form')));
    };

    await page.click('button');
    await type('name', '');
    await page.after(() => inOverlay('form').requestSubmit());
    expect(inOverlay('.joi-error').textContent).toBe('Name is required');
    await closeWith('[mat-dialog-close]');
    expect(page.form.changes()).toBeUndefined();

    await page.click('button');
    await type('diet', '');
    await closeWith('button:last-of-type');
    expect(joiInput(page.form)).toEqual({ guests: [{ id: 7, name: 'Ada' }] });
    expect(page.one('p').textContent).not.toContain('Vegan');
  });

  it("a mat-table renders added and removed rows, keeps the focus, and shows an error in the row's cell", async () => {
    const page = await open(StockTable);
    await page.after(() => page.form.load({ stock: [{ code: 'A' }, { code: 'B' }] }));
    await page.click('form > button');
    await page.submit();
    const added = page.all('input')[2];
    expect(page.texts('tr:last-child td .joi-error')).toEqual(['Code is required']);
    expect(document.activeElement).toBe(added);

    await page.type('tr:last-child input', 'B');
    expect(document.activeElement).toBe(added);
    await page.click('td button');
    expect(page.values()).toEqual(['B', 'B']);
    expect(page.texts('tr:last-child .joi-error')).toEqual([
      'Code must not repeat an earlier entry',
    ]);
    await page.click('td button');
    expect(joiValue(page.form)).toEqual({ stock: [{ code: 'B' }] });
  });

  it('drag and drop moves a row with its error, by mouse and by button', async () => {
    const page = await open(TaskOrder);
    await page.type('input', '');
    await page.submit();
    await drag(page, 0, 1);
    await page.after(() => until(() => page.form.value.tasks[0].title === 'Build'));
    expect(page.values()).toEqual(['Build', '']);
    expect(page.description('[cdkDrag]:last-of-type input')).toEqual(['Title is required']);

    await page.click('button:enabled');
    await page.type('input', 'Test');
    expect(joiValue(page.form)).toEqual({ tasks: [{ title: 'Test' }, { title: 'Build' }] });
  });

  it('drag and drop moves the dragged row, even if a row is inserted during the drag', async () => {
    const page = await open(TaskOrder);
    const { tasks } = page.form.controls;
    await drag(page, 1, 0, () => tasks.add({ title: 'New' }, 0));
    await page.after(() => until(() => tasks.dirty));

    expect(page.values()).toEqual(['New', 'Build', 'Plan']);
  });
});
