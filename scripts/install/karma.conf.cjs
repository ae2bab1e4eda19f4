// The Karma configuration for a newly created app. It uses the app's own plugins and a headless
// browser, and listens on loopback.
const { createRequire } = require('node:module');
const { join } = require('node:path');
const { QUIET_CHROMIUM, findBrowser } = require('../browsers.cjs');

const fromApp = createRequire(join(process.cwd(), 'package.json'));
// Only an app that is built with webpack needs Angular's Karma plugin.
const hasWebpack = '@angular-devkit/build-angular' in fromApp('./package.json').devDependencies;
const plugins = ['karma-jasmine', 'karma-chrome-launcher'];

module.exports = (config) => {
  process.env.CHROME_BIN = findBrowser('chromium');
  if (hasWebpack) plugins.push('@angular-devkit/build-angular/plugins/karma');
  config.set({
    listenAddress: '127.0.0.1',
    hostname: '127.0.0.1',
    frameworks: hasWebpack ? ['jasmine', '@angular-devkit/build-angular'] : ['jasmine'],
    plugins: plugins.map((name) => fromApp(name)),
    browsers: ['Chromium'],
    customLaunchers: {
      Chromium: {
        base: 'ChromeHeadless',
        flags: [...QUIET_CHROMIUM, ...(process.getuid?.() === 0 ? ['--no-sandbox'] : [])],
      },
    },
  });
};
