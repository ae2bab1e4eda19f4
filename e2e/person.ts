import { AxeBuilder } from '@axe-core/playwright';
import { test as base, expect, type Locator, type Page } from '@playwright/test';

/** Simulates a user who operates the page with the keyboard only. */
class Person {
  constructor(private readonly page: Page) {}

  field(label: string): Locator {
    return this.page.getByLabel(label, { exact: true }).or(
      // Find a <select> by its role, because a label that wraps a <select> includes the options'
      // text.
      this.page.getByRole('combobox', { name: label, exact: true }),
    );
  }

  async tabTo(target: Locator): Promise<void> {
    const element = await target.elementHandle();
    for (let presses = 0; presses < 60; presses++) {
      const key = await element.evaluate((node) => {
        if (node === document.activeElement) return null;
        const position = node.compareDocumentPosition(document.activeElement ?? document.body);
        return position & Node.DOCUMENT_POSITION_FOLLOWING ? 'Shift+Tab' : 'Tab';
      });
      if (!key) return;
      await this.page.keyboard.press(key);
    }
    throw new Error(`The keyboard does not reach ${String(target)}.`);
  }

  /** Replaces the text of a field, and leaves the focus in the field. */
  async type(field: string | Locator, text: string): Promise<void> {
    await this.press(typeof field === 'string' ? this.field(field) : field, 'ControlOrMeta+A');
    await (text ? this.page.keyboard.type(text) : this.page.keyboard.press('Delete'));
  }

  async fillIn(values: Record<string, string>): Promise<void> {
    for (const [label, text] of Object.entries(values)) await this.type(label, text);
  }

  async choose(field: string | Locator, option: string): Promise<void> {
    await this.tabTo(typeof field === 'string' ? this.field(field) : field);
    await this.page.keyboard.type(option);
  }

  async press(target: string | Locator, key = 'Enter'): Promise<void> {
    await this.tabTo(
      typeof target === 'string' ? this.page.getByRole('button', { name: target }) : target,
    );
    await this.page.keyboard.press(key);
  }

  /**
   * Asserts that a screen reader describes a field as invalid, with this message. Pass `null` to
   * assert that the field has no error.
   */
  async hears(field: string | Locator, message: string | null): Promise<void> {
    const target = typeof field === 'string' ? this.field(field) : field;
    await expect(target).toHaveAccessibleDescription(message ?? '');
    await expect(target.and(this.page.locator('[aria-invalid=true]'))).toHaveCount(message ? 1 : 0);
  }

  async findsNoBarriers(...except: string[]): Promise<void> {
    // Wait for animations to end. Axe would report low contrast for a message that is still fading
    // in.
    await this.page.waitForFunction(() =>
      document.getAnimations().every(({ playState }) => playState !== 'running'),
    );
    const axe = new AxeBuilder({ page: this.page });
    for (const selector of except) axe.exclude(selector);
    const { violations } = await axe.analyze();
    expect(violations.map(({ id, nodes }) => [id, nodes.map(({ html }) => html)])).toEqual([]);
  }
}

export const test = base.extend<{ person: Person; failsRequests: boolean }>({
  /**
   * Set this in a test whose requests fail on purpose, so that their console errors are allowed.
   */
  failsRequests: [false, { option: true }],
  person: async ({ page, failsRequests }, use) => {
    const logged: string[] = [];
    page.on('pageerror', ({ message }) => logged.push(message));
    page.on('console', (entry) => {
      const isMeant = failsRequests && entry.text().startsWith('Failed to load resource');
      if (['error', 'warning'].includes(entry.type()) && !isMeant) logged.push(entry.text());
    });
    await use(new Person(page));
    expect(logged).toEqual([]);
  },
});

/** Clicks twice, with time in between for a fast server to answer the first click. */
export async function slowDoubleClick(page: Page, button: string, success: string): Promise<void> {
  const target = page.getByRole('button', { name: button });
  await target.click();
  await expect(page.getByText(success)).toBeVisible();
  await target.click({ force: true });
}

/** Holds back the requests to a URL until `release` lets them through to the real server. */
export async function holdRequests(page: Page, url: string) {
  const { promise, resolve } = Promise.withResolvers<undefined>();
  const held = { count: 0, release: () => resolve(undefined) };
  await page.route(url, async (route) => {
    held.count++;
    await promise;
    await route.continue();
  });
  return held;
}
