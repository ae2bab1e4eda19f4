// Prints the tables of docs/performance.md. Name sections as arguments to run only those.
import { cpus } from 'node:os';
import { openBench } from './browser.mjs';
import { sizeOf } from './size.mjs';

const SUBJECTS = ['no validator', 'schema.validate', 'Signal Forms', 'clear and set'];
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
    await keystrokeRow('1,000 rows, `custom()` in each', 'customKeystroke', 1000);
    await keystrokeRow('10 fields', 'flatKeystroke');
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

  size() {
    const without = sizeOf('without');
    const folders = ['schema', 'controls', 'validator', 'messages', 'submit', 'display', 'other'];
    table(
      'Added to an app, in kB: gzipped in all, and minified by folder.',
      'Imports',
      'Gzipped',
      ...folders,
    );
    for (const app of ['validator', 'everything']) {
      const { gzipped, minified } = sizeOf(app);
      const added = (folder) => kB((minified[folder] ?? 0) - (without.minified[folder] ?? 0));
      row(app, kB(gzipped - without.gzipped), ...folders.map(added));
    }
  },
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
