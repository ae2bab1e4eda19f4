// Prints the figures for docs/performance.md. To run only some sections, pass their names as
// arguments.
import { cpus } from 'node:os';
import { openBench } from './browser.mjs';
import { printSizes } from './size.mjs';

const SUBJECTS = ['no validator', 'schema.validate', 'Signal Forms', 'clear and set'];
/**
 * The number of rows in the sections from `removal` to `subscribers`. Set a small number for a
 * quick trial.
 */
const ROWS = Number(process.env.BENCH_ROWS ?? 1000);
const bench = await openBench();

const digits = (value, count) =>
  Number(value.toPrecision(count)).toLocaleString('en', { maximumFractionDigits: 4 });
const ms = (time) => (time === Infinity ? 'over the cap' : digits(time, 3));
const ratio = (a, b) => `${digits(a / b, 2)}x`;
const kB = (bytes) => (bytes / 1000).toFixed(1);
const row = (...cells) => console.log(`| ${cells.join(' | ')} |`);

function table(title, ...heads) {
  console.log(`\n${title}\n`);
  row(...heads);
  row(...heads.map(() => '---'));
}

async function keystrokeRow(name, ...args) {
  const { 'ngx-joi': ours, ...times } = await bench.measure(...args);
  const against = (time) => (time === Infinity ? ms(time) : `${ms(time)} (${ratio(time, ours)})`);
  const [bare, ...others] = SUBJECTS.map((subject) => times[subject]);
  row(name, `${ms(ours)} (${ratio(ours, bare)})`, ms(bare), ...others.map(against));
}

async function cornerTable(title, corners) {
  const heads = [ROWS, ROWS * 10].map((rows) => `${digits(rows, 5)} rows`);
  table(`${title}, in ms.`, 'Measure', ...heads, 'Growth');
  for (const [corner, name] of Object.entries(corners)) {
    const { few, many } = await bench.measure('corner', ROWS, corner);
    row(name, ms(few), ms(many), ratio(many, few));
  }
}

const sections = {
  async keystroke() {
    table(
      'One keystroke, in ms. In brackets: ngx-joi against no validator, the others against ngx-joi.',
      'Form',
      'ngx-joi',
      ...SUBJECTS,
    );
    for (const rows of [100, 1000, 10_000]) {
      for (const invalid of ['none', 'a tenth', 'all']) {
        await keystrokeRow(
          `${digits(rows, 5)} rows, ${invalid} invalid`,
          'keystroke',
          rows,
          invalid,
          'valid',
        );
      }
    }
    for (const invalid of ['none', 'a tenth']) {
      await keystrokeRow(
        `1,000 rows, ${invalid} invalid, flipping`,
        'keystroke',
        1000,
        invalid,
        'flipping',
      );
    }
    await keystrokeRow('10 fields', 'flatKeystroke');
  },

  async unskipped() {
    table(
      'One keystroke with a rule in each of 1,000 rows that has to run, in ms.',
      'Rule',
      'ngx-joi',
      'schema.validate',
      'Ratio',
    );
    for (const rule of ['custom', 'root', 'now']) {
      const [ours, whole] = Object.values(await bench.measure('unskipped', 1000, rule));
      row(rule, ms(ours), ms(whole), ratio(ours, whole));
    }
  },

  async cold() {
    table(
      'One keystroke in 1,000 rows, after other work, in ms.',
      'ngx-joi',
      'schema.validate',
      'Signal Forms',
    );
    const [ours, ...others] = Object.values(await bench.measure('coldKeystroke', 1000));
    row(ms(ours), ...others.map((time) => `${ms(time)} (${ratio(time, ours)})`));
  },

  async growth() {
    table(
      'Ten times the rows, in ms.',
      'Change',
      '1,000 rows',
      '10,000 rows',
      'Growth',
      'Growth with no validator',
    );
    for (const act of ['keystroke', 'patchValue']) {
      for (const invalid of ['none', 'all']) {
        const times = await bench.measure('growth', 1000, invalid, act);
        const [few, many, bareFew, bareMany] = Object.values(times);
        row(
          `${act}, ${invalid} invalid`,
          ms(few),
          ms(many),
          ratio(many, few),
          ratio(bareMany, bareFew),
        );
      }
    }
  },

  async removal() {
    const title = `Removing all ${digits(ROWS, 5)} rows from the front, in ms.`;
    table(title, 'Form', 'ngx-joi', 'no validator', 'Ratio');
    for (const kind of ['valid rows', 'invalid rows', 'invalid rows of plain controls']) {
      const { ours, bare } = await bench.measure('removal', ROWS, kind);
      row(kind, ms(ours), ms(bare), ratio(ours, bare));
    }
  },

  async loading() {
    const title = `Loading ${digits(ROWS, 5)} rows into a new form, in ms.`;
    table(
      title,
      'Rows',
      'By hand and schema.validate',
      'reset, against that',
      'load, against reset',
    );
    for (const invalid of ['none', 'a tenth']) {
      const { reset, load, byHand } = await bench.measure('loading', ROWS, invalid);
      row(
        `${invalid} invalid`,
        ms(byHand),
        `${ms(reset)} (${ratio(reset, byHand)})`,
        `${ms(load)} (${(load / reset).toFixed(2)}x)`,
      );
    }
  },

  async saving() {
    const title = `A reply with ${digits(ROWS, 5)} rows, and one edit made during the save, in ms.`;
    table(title, 'Taking in the reply', 'load, into the same rows', 'Ratio');
    const { reply, load } = await bench.measure('saving', ROWS);
    row(ms(reply), ms(load), ratio(reply, load));
  },

  editing: () =>
    cornerTable('An edit form', {
      reply: "taking in a save's reply",
      eachRow: '`changes()`, `joiInput` and `joiValue` of each row',
      refusedKeys: 'loading that many keys which the schema refuses',
    }),

  unique: () => cornerTable("Under `unique('k')`", { unique: 'a keystroke, half the rows blank' }),

  external: () => cornerTable('One `external()` in each row', { external: 'until settled' }),

  server: () =>
    cornerTable('A server error in each row, set and read', {
      serverList: 'as a list',
      serverJoined: "as hapi's joined message",
    }),

  async subscribers() {
    const title = `${digits(ROWS, 5)} rows, by the subscribers to \`valueChanges\`, in ms.`;
    table(title, 'Change', 'One on every control', 'None', 'Ratio');
    for (const change of ['keystroke', 'patchValue']) {
      const { all, none } = await bench.measure('subscribers', ROWS, change);
      row(change, ms(all), ms(none), ratio(all, none));
    }
  },

  async render() {
    table('1,000 rows on the page, in ms.', 'Measure', 'joiForm', 'Angular validators', 'Ratio');
    const measures = {
      'first render': 'firstRender',
      'keystroke and change detection': 'renderedKeystroke',
    };
    for (const [title, measure] of Object.entries(measures)) {
      for (const invalid of ['none', 'a tenth']) {
        const [ours, angular] = Object.values(await bench.measure(measure, 1000, invalid));
        row(`${title}, ${invalid} invalid`, ms(ours), ms(angular), ratio(ours, angular));
      }
    }
  },

  async neighbours() {
    const title = 'A table of 3,000 rows beside a form of one field, in ms.';
    table(title, 'Measure', 'joiForm', 'Angular validators', 'Ratio');
    for (const act of ['render', 'update']) {
      const [ours, angular] = Object.values(await bench.measure('tableBesideForm', act));
      row(act, ms(ours), ms(angular), `${(ours / angular).toFixed(2)}x`);
    }
  },

  async heap() {
    table(
      'After making and destroying forms of 20 rows.',
      'Forms so far',
      'Heap in kB',
      'Forms alive',
    );
    await bench.onNewPage(async (call, devTools) => {
      for (let total = 200; total <= 2000; total += 200) {
        await call('makeAndDestroy', 200);
        await devTools.send('HeapProfiler.collectGarbage');
        const alive = await call('survivors');
        await devTools.send('HeapProfiler.collectGarbage');
        row(total, kB((await devTools.send('Runtime.getHeapUsage')).usedSize), alive);
      }
    });
  },

  size: printSizes,
};

try {
  const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(sections);
  const unknown = names.find((name) => !Object.hasOwn(sections, name));
  if (unknown)
    throw new Error(
      `There is no section "${unknown}". Choose from: ${Object.keys(sections).join(', ')}.`,
    );
  console.log(`Chromium ${bench.version} on ${cpus().length} cores of ${cpus()[0].model}`);
  for (const name of names) await sections[name]();
} finally {
  await bench.close();
}
