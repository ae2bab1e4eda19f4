import { once } from 'node:events';
import { join } from 'node:path';
import { chromium, expect } from '@playwright/test';
import express from 'express';
import { chromiumOptions } from '../browsers.cjs';

/** Serves a built app, and fills in its forms in Chromium. */
export async function useApp(folder, { isServerRendered }) {
  const server = express()
    .use(express.static(folder))
    .use((_request, response) => response.sendFile(join(folder, 'index.html')))
    .listen(0, '127.0.0.1');
  await once(server, 'listening');
  const browser = await chromium.launch(chromiumOptions());
  try {
    const page = await browser.newPage({ baseURL: `http://127.0.0.1:${server.address().port}` });
    const logged = [];
    page.on('pageerror', ({ message }) => logged.push(message));
    page.on('console', (entry) => /error|warning/.test(entry.type()) && logged.push(entry.text()));
    await useReadmeExample(page);
    await useTeamPage(page, isServerRendered);
    await useOrderPage(page);
    expect(logged).toEqual([]);
  } finally {
    await browser.close();
    server.close();
  }
}

const field = (page, label) => page.getByLabel(label, { exact: true });
const says = (page, label, text) => expect(field(page, label)).toHaveAccessibleDescription(text);

async function useReadmeExample(page) {
  await page.goto('/', { waitUntil: 'networkidle' });
  await field(page, 'Password').fill('long enough');
  await page.getByRole('button', { name: 'Add a guest' }).press('Enter');
  await page.getByRole('button', { name: 'Sign up' }).press('Enter');
  await says(page, 'Guest 1', 'Please fill in Guest');
  await says(page, 'Email', 'Please fill in Email');
  await says(page, 'Repeat password', 'Repeat password must match Password');
  await expect(field(page, 'Email')).toBeFocused();

  await field(page, 'Email').fill('ada@example.com');
  await field(page, 'Repeat password').fill('long enough');
  await field(page, 'Guest 1').fill('bo@example.com');
  const alerts = [];
  page.once('dialog', (dialog) => (alerts.push(dialog.message()), dialog.accept()));
  await page.getByRole('button', { name: 'Sign up' }).press('Enter');
  await expect.poll(() => alerts).toEqual(['Welcome, ada@example.com']);
}

async function useTeamPage(page, isServerRendered) {
  const hasFirstMessages = async () => {
    await says(page, 'Name', 'Please fill in Name');
    await says(page, 'Motto', 'Motto must be at least 5 characters');
    await says(page, 'Code', /at least 3 characters Code must contain only/);
    await says(page, 'Member 2', 'Members must be at least 2 characters');
    await expect(page.getByText('Members must have at most 1 item')).toHaveCount(1);
  };

  const scripts = Promise.withResolvers();
  await page.route('**/*.js', (route) => scripts.promise.then(() => route.continue()));
  await page.goto('/team/', { waitUntil: 'commit' });
  if (isServerRendered) await hasFirstMessages();
  const serverNode = isServerRendered && (await field(page, 'Code').elementHandle());
  scripts.resolve();
  await page.waitForLoadState('networkidle');
  await hasFirstMessages();
  if (serverNode) expect(await serverNode.evaluate((node) => node.isConnected)).toBe(true);

  await field(page, 'Name').fill('taken');
  await page.getByRole('button', { name: 'Remove' }).press('Enter');
  await says(page, 'Member 1', 'Members must be at least 2 characters');
  await page.getByRole('button', { name: 'Save' }).press('Enter');
  await expect(page.locator('joi-error-summary')).toBeFocused();
  await page.getByRole('link', { name: 'Taken' }).press('Enter');
  await expect(field(page, 'Name')).toBeFocused();

  await field(page, 'Name').fill('free');
  await field(page, 'Code').fill('');
  await field(page, 'Member 1').fill('Bo');
  await page.getByRole('button', { name: 'Save' }).press('Enter');
  await expect(page.locator('output')).toHaveText('{"name":"free","motto":"Go","members":["Bo"]}');
}

async function useOrderPage(page) {
  const press = (name) => page.getByRole('button', { name }).press('Enter');
  await page.goto('/order/', { waitUntil: 'networkidle' });
  await expect(field(page, 'Row 1')).toHaveValue('1');
  await press('Load');
  await press('Move');
  await press('Save');
  await says(page, 'Row 1', 'Quantity must be at least 1');
  await field(page, 'Row 1').fill('3');
  await press('Save');
  await expect(page.locator('output')).toHaveText('Ada: 3,2');
  await expect(field(page, 'Row 2')).toHaveCount(0);

  await press('Add');
  await expect(field(page, 'Untyped')).toHaveValue('7');

  await expect(field(page, 'Due')).toHaveAttribute('min', '2031-01-01');
  await field(page, 'Due').fill('2031-03-05');
  await expect(page.locator('samp')).toHaveText('VALID { "due": "2031-03-05T00:00:00.000Z" }');
  await press('Undo');
  await expect(field(page, 'Due')).toHaveValue('2031-03-04');
  await expect(page.locator('samp')).toHaveText('VALID');
}
