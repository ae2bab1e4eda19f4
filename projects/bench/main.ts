import { createApplication } from '@angular/platform-browser';
import type { ApplicationRef } from '@angular/core';
import { joiValidator } from 'ngx-joi';
import { bookingsSchema } from './schema';
import {
  bookings,
  flatCase,
  INVALID,
  rowsCase,
  TEXTS,
  unskippedCase,
  type Case,
  type UNSKIPPED,
} from './cases';
import { CORNERS, REMOVALS, removing } from './corners';
import { reloading, takingReply } from './editing';
import { loading } from './loading';
import { PAGES, timeTable } from './pages';
import { controlsOf, SUBJECTS, typist } from './subjects';
import { changing, type Change } from './subscribers';
import { median, medians, sample, sampleCold, type Medians } from './timing';

// The measurements that `run.mjs` calls in the browser. Each call gets a new page.

type Invalid = keyof typeof INVALID;

const started = createApplication();

function mapValues<T, U>(record: Record<string, T>, map: (value: T) => U): Record<string, U> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, map(value)]));
}

async function typing(
  form: Case,
  names = Object.keys(SUBJECTS),
  measure = sample,
): Promise<Medians> {
  const { injector } = await started;
  const acts = Object.fromEntries(names.map((name) => [name, SUBJECTS[name](form, injector)]));
  return medians(mapValues(acts, (act) => () => measure(act, form.isValid)));
}

/** Measures a `patchValue` that changes every field. */
function patching(rows: number, invalidEvery: number, hasValidator: boolean): () => number {
  const values = [1, 2].map((first) => bookings(rows, invalidEvery, first));
  const form = controlsOf(values[0], hasValidator ? joiValidator(bookingsSchema) : undefined);
  const isValid = !hasValidator || invalidEvery > rows;
  const patch = (): boolean => {
    form.patchValue(values.reverse()[0]);
    return form.valid;
  };
  return () => sample(patch, isValid);
}

const destroyed: WeakRef<object>[] = [];

async function makeAndDestroy(count: number, app: ApplicationRef): Promise<void> {
  for (let i = 0; i < count; i++) {
    const page = await PAGES['joiForm'](bookings(20, INVALID['a tenth']), app);
    page.form.markAllAsTouched();
    page.type(TEXTS.flipping[0]);
    page.destroy();
    destroyed.push(new WeakRef(page.form));
    await new Promise((resolve) => setTimeout(resolve));
  }
}

const bench = {
  keystroke: (rows: number, invalid: Invalid, texts: keyof typeof TEXTS) =>
    typing(rowsCase(rows, INVALID[invalid], TEXTS[texts])),
  flatKeystroke: () => typing(flatCase),
  unskipped: (rows: number, rule: keyof typeof UNSKIPPED) =>
    typing(unskippedCase(rows, rule), ['ngx-joi', 'schema.validate']),
  coldKeystroke: (rows: number) =>
    typing(
      rowsCase(rows, INVALID.none),
      ['ngx-joi', 'schema.validate', 'Signal Forms'],
      sampleCold,
    ),

  async growth(rows: number, invalid: Invalid, act: Change): Promise<Medians> {
    const { injector } = await started;
    const samplers: Record<string, () => number> = {};
    for (const name of ['ngx-joi', 'no validator']) {
      for (const count of [rows, rows * 10]) {
        const form = rowsCase(count, INVALID[invalid]);
        const type = act === 'keystroke' && SUBJECTS[name](form, injector);
        samplers[`${name} ${count}`] = type
          ? () => sample(type, form.isValid)
          : patching(count, INVALID[invalid], name === 'ngx-joi');
      }
    }
    return medians(samplers);
  },

  removal(rows: number, kind: keyof typeof REMOVALS): Promise<Medians> {
    const [schema, value] = REMOVALS[kind](rows);
    return medians({ ours: removing(value, schema), bare: removing(value) });
  },

  loading: (rows: number, invalid: Invalid) => medians(loading(rows, INVALID[invalid]), 15_000),

  saving: (rows: number) => medians({ reply: takingReply(rows), load: reloading(rows) }),

  corner: (rows: number, name: string) =>
    medians({ few: CORNERS[name](rows), many: CORNERS[name](rows * 10) }),

  subscribers: (rows: number, change: Change) =>
    medians({ all: changing(change, rows, true), none: changing(change, rows, false) }),

  async firstRender(rows: number, invalid: Invalid): Promise<Medians> {
    const app = await started;
    const samplers = mapValues(PAGES, (render) => async () => {
      const value = bookings(rows, INVALID[invalid]);
      const start = performance.now();
      const page = await render(value, app);
      document.body.getBoundingClientRect();
      const elapsed = performance.now() - start;
      page.destroy();
      return elapsed;
    });
    // Set no time limit. The slower page would otherwise be stopped before the browser has
    // optimised its code.
    return medians(samplers, Infinity);
  },

  async renderedKeystroke(rows: number, invalid: Invalid): Promise<Medians> {
    const app = await started;
    const samplers: Record<string, () => number> = {};
    for (const [name, render] of Object.entries(PAGES)) {
      const { form, type } = await render(bookings(rows, INVALID[invalid]), app);
      form.markAllAsTouched();
      const isValid = invalid === 'none';
      const act = typist({ texts: TEXTS.flipping, isValid }, type);
      samplers[name] = () => sample(act, isValid);
    }
    return medians(samplers);
  },

  async tableBesideForm(act: 'render' | 'update'): Promise<Medians> {
    const app = await started;
    const samplers = mapValues(PAGES, (render) => async () => {
      const page = await render(bookings(0, INVALID.none), app);
      const times: number[] = [];
      // Take the median of several runs, because one garbage collection takes longer than the
      // difference that we are measuring.
      while (times.length < 9) times.push(await timeTable(act, app));
      page.destroy();
      return median(times);
    });
    return medians(samplers, 15_000);
  },

  makeAndDestroy: async (count: number) => makeAndDestroy(count, await started),
  survivors: () => destroyed.splice(0).filter((form) => form.deref()).length,
};

Object.assign(globalThis, { bench });
