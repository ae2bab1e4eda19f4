import { expect, type Page } from '@playwright/test';
import { test } from './person';

const SAVED = 'The team is saved.';
const errors = (page: Page) => page.locator('mat-error:not(:empty), .joi-error:not(:empty)');
const select = (page: Page, name: string) => page.getByRole('combobox', { name });

/** Runs `submit`, and returns the body that the server has accepted. */
async function bodySentBy(page: Page, submit: () => Promise<void>) {
  const request = page.waitForRequest((each) => each.method() === 'PUT');
  await submit();
  await expect(page.getByRole('status')).toHaveText(SAVED);
  return (await request).postDataJSON();
}

for (const [timezoneId, reviewShown] of [
  ['Europe/Berlin', '2025-06-02T12:30'],
  ['America/Los_Angeles', '2025-06-02T03:30'],
]) {
  test.describe(`in ${timezoneId}`, () => {
    test.use({ timezoneId });
    test.beforeEach(async ({ page, person }) => {
      await page.goto('/team');
      await expect(person.field('Start')).toHaveValue('3/1/2026');
    });

    test('a team is edited with the mouse', async ({ page, person }) => {
      const click = (name: string) => page.getByRole('button', { name, exact: true }).click();
      const toggle = async (name: string, option: string) => {
        await select(page, name).click();
        await page.getByRole('option', { name: option }).click();
        await page.locator('.cdk-overlay-backdrop').click({ position: { x: 1, y: 1 } });
        await expect(page.getByRole('listbox')).toBeHidden();
      };
      await expect(person.field('Last review')).toHaveValue(reviewShown);
      await toggle('Regions', 'West');
      await click('Open calendar');
      await click('March 15, 2026');
      await click('March 31, 2026');

      await click('Note 1');
      await person.field('Note').clear();
      await click('Apply');
      await expect(page.getByRole('table')).not.toContainText('Part time');
      await click('Remove member 2');
      await click('Add a member');
      await click('Save');
      await expect(errors(page)).toHaveText([
        'Name is required',
        'Choose at least one option for Roles',
      ]);
      await person.findsNoBarriers();
      await person.field('Name 2').fill('Cy');
      await toggle('Roles 2', 'Trainer');

      expect(await bodySentBy(page, () => click('Save'))).toEqual({
        address: { city: 'Lyon', regions: ['South', 'West'] },
        season: { start: '2026-03-15T00:00:00.000Z', end: '2026-03-31T00:00:00.000Z' },
        lastReview: '2025-06-02T10:30:00Z',
        staff: [
          { name: 'Ada', roles: ['Planner'] },
          { name: 'Cy', roles: ['Trainer'] },
        ],
      });

      await click('Undo all');
      await expect(select(page, 'Regions')).toHaveText('South');
      await expect(select(page, 'Roles 2')).toHaveText('Driver, Trainer');
      await expect(person.field('End')).toHaveValue('3/20/2026');
    });

    test('a team is edited with the keyboard', async ({ page, person }) => {
      const toggleFirstRegion = async () => {
        await person.press(select(page, 'Regions'));
        await expect(page.getByRole('listbox')).toBeVisible();
        for (const key of ['Home', 'ArrowDown', 'Enter', 'Escape']) await page.keyboard.press(key);
      };
      await toggleFirstRegion();
      await person.type('End', '2/31/2032');
      await person.press('Save');
      await expect(select(page, 'Regions')).toBeFocused();
      await expect(errors(page)).toHaveText([
        'Choose at least one option for Regions',
        'End must be a valid date',
      ]);

      await toggleFirstRegion();
      await person.type('End', '2/28/2026');
      await expect(errors(page)).toHaveText(['End must be on or after Start']);
      await person.type('End', '3/1/2026');
      await person.type('Name 2', 'Ada');
      await expect(errors(page)).toHaveText(['Name must not repeat an earlier entry']);
      await person.type('Name 2', 'Bo');

      await person.press('Note 2');
      await expect(person.field('Note')).toBeFocused();
      await page.keyboard.type('x'.repeat(41));
      await page.keyboard.press('Enter');
      await expect(errors(page)).toHaveText(['Note must be at most 40 characters']);
      await person.type('Note', 'New');
      await page.keyboard.press('Enter');
      await expect(page.getByRole('table')).toContainText('New');

      expect(await bodySentBy(page, () => person.press('Save'))).toMatchObject({
        address: { regions: ['South'] },
        season: { start: '2026-03-01', end: '2026-03-01T00:00:00.000Z' },
        staff: [{ note: 'Part time' }, { name: 'Bo', note: 'New' }],
      });
    });

    test("the user can type a two-digit day into a date input whose schema has max('now')", async ({
      page,
      person,
    }) => {
      await page.clock.setFixedTime(Date.now() + 120_000);
      await person.press(person.field('Last review'), 'ArrowRight');
      await page.keyboard.type('15', { delay: 100 });
      await expect(person.field('Last review')).toHaveValue(reviewShown.replace('-02T', '-15T'));
    });
  });
}
