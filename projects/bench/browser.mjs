import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { chromium } from '@playwright/test';
import { chromiumOptions } from '../../scripts/browsers.cjs';

/** Opens the built benchmark in headless Chromium. */
export async function openBench() {
  const script = readFileSync('dist/bench/browser/main.js');
  const server = createServer(({ url }, response) => {
    const isScript = url === '/main.js';
    response.writeHead(200, {
      'content-type': isScript ? 'text/javascript' : 'text/html',
      // These two headers make the page cross-origin isolated, which gives it a more precise timer.
      'cross-origin-opener-policy': 'same-origin',
      'cross-origin-embedder-policy': 'require-corp',
    });
    response.end(
      isScript ? script : '<!doctype html><script type="module" src="main.js"></script>',
    );
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const browser = await chromium.launch(chromiumOptions());

  /**
   * Calls `use` with a new page, so that garbage from one measurement does not slow down the next.
   */
  async function onNewPage(use) {
    const page = await browser.newPage();
    await page.goto(`http://127.0.0.1:${server.address().port}/`);
    const call = (...args) =>
      page.evaluate(([name, ...rest]) => globalThis.bench[name](...rest), args);
    try {
      return await use(call, await page.context().newCDPSession(page));
    } finally {
      await page.close();
    }
  }

  return {
    version: browser.version(),
    onNewPage,
    measure: (...args) => onNewPage((call) => call(...args)),
    close: () => browser.close().then(() => server.close()),
  };
}
