import { readFileSync } from 'node:fs';
import { expect } from '@playwright/test';
import { test } from './person';

const PAGES = {
  Incident: 'incident',
  Loan: 'loan',
  'Sign-up': 'sign-up',
  Order: 'order',
  Admin: 'team',
  Bootstrap: 'trip',
  '1,000 rows': 'bookings',
};

test.use({ viewport: { width: 360, height: 740 } });

test('each page fits the width of a phone, and shows source code that matches its files', async ({
  page,
  person,
}) => {
  await page.goto('/');
  for (const [link, name] of Object.entries(PAGES)) {
    await page.getByRole('link', { name: link }).focus();
    await person.press(page.getByRole('link', { name: link }));
    for (const [kind, file] of Object.entries({
      Schema: `src/schemas/${name}.ts`,
      Component: `src/app/${name}/${name}-page.ts`,
      Template: `src/app/${name}/${name}-page.html`,
    })) {
      await expect(page).toHaveURL(new RegExp(name));
      await page.getByRole('button', { name: kind, exact: true }).click();
      await expect(page.getByRole('region', { name: file })).toHaveText(
        readFileSync(new URL(`../${file}`, import.meta.url), 'utf8'),
      );
    }
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  }
});

test('a failed submit on a phone focuses the first invalid field and scrolls its error into the viewport', async ({
  page,
  person,
}) => {
  await page.goto('/');
  await page.getByRole('button', { name: 'Send report' }).click();
  await expect(person.field('Type')).toBeFocused();
  await expect(page.getByText('Type is required')).toBeInViewport({ ratio: 1 });
});
