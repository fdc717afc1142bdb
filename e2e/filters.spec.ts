import fs from 'node:fs';
import { expect, expectAccessible, test } from './harness/fixtures';

test('the open public hosts are one click away, and the export follows', async ({ page, demo }) => {
  await page.goto(`${demo.url}/?namespace=accounts`);
  const counts = page.getByRole('group', { name: 'Public without authentication' });
  const open = counts.getByRole('button').first();
  const [hosts] = /\d+ hosts/.exec(await open.innerText());
  await open.click();
  await expect(page).toHaveURL(/\/\?open=yes$/);
  await expect(page.getByText(new RegExp(`of \\d+ rules for ${hosts}`))).toBeVisible();

  await page.getByRole('button', { name: 'Export' }).click();
  const saved = page.waitForEvent('download');
  await page.getByRole('menuitem', { name: 'JSON' }).click();
  const { rows } = JSON.parse(fs.readFileSync(await (await saved).path(), 'utf8'));
  const kinds = rows.map((row) => `${row.scope} ${row.authentication.state} ${row.answer?.to}`);
  expect(new Set(kinds)).toEqual(new Set(['public none undefined']));
});

test('a filter takes several values', async ({ page, demo }) => {
  await page.goto(`${demo.url}/?scope=public,unknown`);
  await page.getByRole('button', { name: 'Scope: Public, Unknown' }).click();
  await page.getByRole('option', { name: 'Internal' }).click();
  await page.getByRole('option', { name: 'Public' }).click();
  await expect(page).toHaveURL(/\?scope=unknown&scope=internal$/);
  await expectAccessible(page);
  await page.keyboard.press('Escape');
  await expect(page.locator('[data-route]').filter({ hasText: 'accounts/profile' })).toHaveCount(0);
  await expect(page.locator('[data-route]').first()).toBeVisible();
});

test('a pasted URL follows from screen to screen, without its token', async ({ page, demo }) => {
  const url = 'https://account.example.com/invoices/7';
  const go = (name) => page.getByRole('navigation').getByRole('link', { name }).click();
  await page.goto(demo.url);
  await page.getByLabel('Filter by text').fill(`${url}?access_token=abc`);
  await expect(page).toHaveURL(`${demo.url}/?q=${url}`);
  await expect(page.locator('[data-route]').filter({ hasText: 'shop/cart' })).toHaveCount(0);
  await go('Graph');
  await expect(page.locator('[data-node^=route]').filter({ hasText: 'invoices' })).toBeVisible();
  await go('Findings');
  await expect(page.getByRole('article')).toHaveText([/accounts\/invoices/]);
  await go('Migrate');
  await expect(page).toHaveURL(`${demo.url}/migrate`);
});
