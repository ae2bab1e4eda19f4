// Generated from docs/ui-kits.md. Do not edit: run `npm run update:docs`.
// utc-date-adapter.ts
import { Injectable, type Provider } from '@angular/core';
import {
  DateAdapter,
  MAT_DATE_FORMATS,
  MAT_NATIVE_DATE_FORMATS,
  NativeDateAdapter,
} from '@angular/material/core';

/** Makes Material's date pickers hold midnight UTC, which is how Joi and JSON read a day. */
@Injectable()
export class UtcDateAdapter extends NativeDateAdapter {
  override getYear(date: Date): number {
    return date.getUTCFullYear();
  }
  override getMonth(date: Date): number {
    return date.getUTCMonth();
  }
  override getDate(date: Date): number {
    return date.getUTCDate();
  }
  override getDayOfWeek(date: Date): number {
    return date.getUTCDay();
  }
  override getYearName(date: Date): string {
    return this.format(date, { year: 'numeric' });
  }
  override getNumDaysInMonth(date: Date): number {
    return this.createDate(this.getYear(date), this.getMonth(date) + 1, 0).getUTCDate();
  }

  override createDate(year: number, month: number, day: number): Date {
    const date = new Date(0);
    date.setUTCFullYear(year, month, day);
    return date;
  }
  override today(): Date {
    const now = new Date();
    return this.createDate(now.getFullYear(), now.getMonth(), now.getDate());
  }
  override addCalendarDays(date: Date, days: number): Date {
    return this.createDate(this.getYear(date), this.getMonth(date), this.getDate(date) + days);
  }
  override addCalendarMonths(date: Date, months: number): Date {
    const first = this.createDate(this.getYear(date), this.getMonth(date) + months, 1);
    const day = Math.min(this.getDate(date), this.getNumDaysInMonth(first));
    return this.addCalendarDays(first, day - 1);
  }

  override format(date: Date, options: Intl.DateTimeFormatOptions): string {
    return new Intl.DateTimeFormat(this.locale as string, { ...options, timeZone: 'UTC' }).format(
      date,
    );
  }

  /** Reads a typed date: three numbers in the locale's order, or with the year first. */
  override parse(value: unknown): Date | null {
    const text = typeof value === 'string' ? value.trim() : '';
    if (!text) return null;
    const numbers = /^(\d+)[./ -]+(\d+)[./ -]+(\d+)\.?$/.exec(text)?.slice(1);
    if (!numbers) return this.invalid();

    const order = numbers[0].length === 4 ? ['year', 'month', 'day'] : this.localOrder();
    const [year, month, day] = ['year', 'month', 'day'].map((part) =>
      Number(numbers[order.indexOf(part)]),
    );
    const date = this.createDate(year, month - 1, day);
    const exists = this.getMonth(date) === month - 1 && this.getDate(date) === day;
    return exists && year >= 1000 && year <= 9999 ? date : this.invalid();
  }

  /** Reads a control's value. A string without a time zone means the day that it names. */
  override deserialize(value: unknown): Date | null {
    const day = typeof value === 'string' && /^(\d{4}-\d\d-\d\d)(T[\d:.]+)?$/.exec(value)?.[1];
    return day ? this.parse(day) : super.deserialize(value);
  }

  private localOrder(): string[] {
    const parts = new Intl.DateTimeFormat(this.locale as string).formatToParts();
    return parts.map(({ type }) => type).filter((type) => type !== 'literal');
  }
}

export function provideUtcDateAdapter(): Provider[] {
  return [
    { provide: DateAdapter, useClass: UtcDateAdapter },
    { provide: MAT_DATE_FORMATS, useValue: MAT_NATIVE_DATE_FORMATS },
  ];
}
