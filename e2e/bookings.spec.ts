import { expect } from '@playwright/test';
import { test } from './person';

test('typing in one of 1,000 rows changes the DOM of that row only', async ({ page, person }) => {
  test.slow();
  const email = page.locator('[aria-label="Booking 2"] [formcontrolname=email]');
  const shown = page.locator('.joi-error:not(:empty)');
  await page.goto('/bookings');
  await person.press(page.getByText('Spoil every tenth row'));
  await expect(shown).toHaveCount(100);

  await person.tabTo(email);
  const touched = await page.evaluateHandle(() => {
    const rows = new Set();
    new MutationObserver((records) => {
      for (const { target } of records) {
        rows.add((target as Element).closest('app-booking-row')?.firstElementChild?.ariaLabel);
      }
    }).observe(document.querySelector('.rows')!, {
      subtree: true,
      childList: true,
      attributes: true,
    });
    return rows;
  });
  await person.type(email, 'x');
  await person.hears(email, 'Email must look like name@example.com');
  expect(await touched.evaluate((rows) => [...rows])).toEqual(['Booking 2']);
  await person.findsNoBarriers('app-booking-row:nth-child(n + 11)');

  await person.press(page.getByText('Restore all rows'));
  await person.press(page.locator('[type=submit]'));
  await expect(page.locator('[role=status]')).toHaveText('All 1000 bookings are valid.');
  await expect(shown).toHaveCount(0);

  const code = page.locator('[aria-label="Booking 2"] [formcontrolname=code]');
  await person.type(code, 'BK-1');
  await person.hears(code, 'Another booking has this code');
  await expect(page.locator('[role=status]')).toBeEmpty();
  await person.type(code, '2');
  await person.hears(code, 'Enter two capitals, a dash and a number, like BK-12');
});
