const { accessSync, constants } = require('node:fs');
const { delimiter, join } = require('node:path');

const BROWSERS = {
  chromium: {
    variable: 'CHROME_BIN',
    commands: ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'],
    places: [
      '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
      '/Applications/Chromium.app/Contents/MacOS/Chromium',
      'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
    ],
    advice: 'Install Chromium or Chrome (on Debian: apt-get install chromium)',
  },
  firefox: {
    variable: 'FIREFOX_BIN',
    commands: ['firefox', 'firefox-esr'],
    places: [
      '/Applications/Firefox.app/Contents/MacOS/firefox',
      'C:\\Program Files\\Mozilla Firefox\\firefox.exe',
    ],
    advice: 'Install Firefox (on Debian: apt-get install firefox-esr)',
  },
};

/**
 * Flags that turn off Chromium's background requests, which make it hang on a machine without a
 * network.
 */
const QUIET_CHROMIUM = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-quic',
  '--disable-sync',
  '--no-first-run',
];

/** The path of an installed browser. Throws an error that says what to install if there is none. */
function findBrowser(name) {
  const { variable, commands, places, advice } = BROWSERS[name];
  const given = process.env[variable];
  const folders = (process.env.PATH ?? '').split(delimiter);
  const onPath = commands.flatMap((command) => folders.map((folder) => join(folder, command)));
  const found = (given ? [given] : [...onPath, ...places]).find(isExecutable);
  if (found) return found;
  const cause = given ? `${variable} is ${given}, which cannot be run` : `No ${name} was found`;
  throw new Error(`${cause}. ${advice}, or set ${variable} to the browser's path.`);
}

function isExecutable(path) {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

/** Playwright's options for starting the installed Chromium. */
function chromiumOptions(...args) {
  return { executablePath: findBrowser('chromium'), args: [...QUIET_CHROMIUM, ...args] };
}

module.exports = { QUIET_CHROMIUM, chromiumOptions, findBrowser };
