const { join } = require('node:path');
const { QUIET_CHROMIUM, findBrowser } = require('../../scripts/browsers.cjs');

module.exports = (config) => {
  if (process.argv.some((argument) => /firefox/i.test(argument))) {
    process.env.FIREFOX_BIN = findBrowser('firefox');
  } else process.env.CHROME_BIN = findBrowser('chromium');
  // Run the tests outside UTC, to catch dates that shift by a day. The Joi 17 run is east of UTC,
  // and the other runs are west of it.
  process.env.TZ = process.argv.includes('joi17') ? 'Pacific/Auckland' : 'America/Los_Angeles';

  config.set({
    listenAddress: '127.0.0.1',
    hostname: '127.0.0.1',
    frameworks: ['jasmine'],
    plugins: ['jasmine', 'chrome-launcher', 'firefox-launcher', 'coverage'].map((name) =>
      require(`karma-${name}`),
    ),
    client: {
      jasmine: { failSpecWithNoExpectations: true },
      // Pass the seed and the number of steps to the model tests.
      args: [process.env.SEED, process.env.STEPS],
    },
    // Hide warnings, because many tests trigger ngx-joi's development warnings on purpose.
    browserConsoleLogOptions: { level: 'error' },
    reporters: ['dots'],
    browsers: ['Chromium'],
    browserNoActivityTimeout: 120_000,
    browserDisconnectTimeout: 60_000,
    pingTimeout: 60_000,
    customLaunchers: {
      Chromium: {
        base: 'ChromeHeadless',
        // Chromium refuses to start its sandbox as root.
        flags: [
          ...QUIET_CHROMIUM,
          '--js-flags=--expose-gc',
          ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
        ],
      },
    },
    coverageReporter: {
      dir: join(__dirname, '../../coverage'),
      subdir: '.',
      reporters: [{ type: 'text-summary' }, { type: 'html' }, { type: 'lcovonly' }],
      check: { global: { lines: 95 } },
    },
  });
};
