import { defineConfig } from '@playwright/test';
import { chromiumOptions } from '../scripts/browsers.cjs';

const port = process.env['E2E_PORT'] ?? '4310';
const baseURL = `http://127.0.0.1:${port}`;

export default defineConfig({
  outputDir: '../test-results',
  reporter: 'list',
  forbidOnly: true,
  timeout: 60_000,
  expect: { timeout: 15_000 },
  use: { baseURL, launchOptions: chromiumOptions(), screenshot: 'only-on-failure' },
  // Start the demo as the README does. That is a development build, so it also reports Angular's
  // NG0100 errors.
  webServer: {
    command: `npm start -- --port ${port} --no-watch --no-prebundle`,
    cwd: '..',
    url: baseURL,
    timeout: 180_000,
    gracefulShutdown: { signal: 'SIGTERM', timeout: 5000 },
  },
});
