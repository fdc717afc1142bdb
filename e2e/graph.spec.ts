import fs from 'node:fs';
import { NODE_HEIGHT } from '@/lib/features/graph/measure';
import { expect, expectAccessible, test } from './harness/fixtures';
import { gatewayYaml, routeYaml, serviceYaml } from './harness/manifests';
import { goToScreen } from './harness/navigation';
import { tempFolder } from './harness/processes';

const node = (page, id) => page.locator(`[data-node="${id}"]`);
const checkout = 'route:HTTPRoute/shop/checkout';

test('the demo shows weights, refusals and missing objects, and no text is cut', async ({
  page,
  demo,
}) => {
  await page.goto(`${demo.url}/graph`);
  await expect(node(page, checkout)).toBeVisible();
  await expect(node(page, 'backend:Service/content/career')).toContainText('Not found');
  await expect(page.locator('[data-wire=link]', { hasText: '90%' })).toHaveCount(1);
  await expect(node(page, 'route:GRPCRoute/monitoring/traces')).toContainText('/…TraceService');
  await expect(page.locator('[data-wire=mirror]')).toHaveText('mirror 20%');
  await expect(page.locator('[data-wire=refused]', { hasText: 'ReferenceGrant' })).toHaveCount(1);
  const cut = await page
    .locator('[data-node] .truncate')
    .evaluateAll((all) =>
      all.filter((e) => e.scrollWidth > e.clientWidth).map((e) => e.textContent),
    );
  expect(cut).toEqual([]);
  await expectAccessible(page);
});

test('a selection lights its path and opens the panel', async ({ page, demo }) => {
  await page.goto(`${demo.url}/graph?namespace=shop`);
  await node(page, checkout).click();
  await expect(page.locator('[data-lit=true]')).toHaveText([
    /^infra\/public/,
    /^https/,
    /^shop\/checkout HTTPRoute/,
    /^shop\/checkout Service/,
    /^shop\/checkout-canary/,
  ]);
  await expect(page).toHaveURL(/object=HTTPRoute\/shop\/checkout/);
  await page.emulateMedia({ colorScheme: 'dark' });
  await expectAccessible(page);
});

test('in a narrow window all four columns fit, with whole names at nearly full size', async ({
  page,
  demo,
}) => {
  await page.setViewportSize({ width: 1024, height: 768 });
  await page.goto(`${demo.url}/graph`);
  const service = node(page, 'backend:Service/accounts/login');
  await expect(service).toBeInViewport({ ratio: 0.99 });
  await expect(node(page, 'door:Gateway/infra/public')).toBeInViewport({ ratio: 0.99 });
  expect((await service.boundingBox())!.height).toBeGreaterThan(0.94 * NODE_HEIGHT);
  const cut = await page
    .locator('[data-node] > :first-child > .truncate')
    .evaluateAll((all) =>
      all.filter((e) => e.scrollWidth > e.clientWidth).map((e) => e.textContent),
    );
  expect(cut).toEqual([]);
});

test('in a narrow window the selection stays clear of the panel', async ({ page, demo }) => {
  await page.setViewportSize({ width: 1024, height: 768 });
  await page.goto(`${demo.url}/graph?object=HTTPRoute/shop/checkout`);
  for (const id of [checkout, 'backend:Service/shop/checkout']) {
    await expect(node(page, id)).toBeInViewport({ ratio: 0.99 });
    await node(page, id).click({ trial: true });
  }
});

test('the keyboard walks from a front door to a Service', async ({ page, demo }) => {
  await page.goto(`${demo.url}/graph?q=checkout`);
  await expect(node(page, checkout)).toBeVisible();
  await node(page, 'door:Gateway/infra/public').focus();
  for (const [key, id] of [
    ['ArrowRight', 'listener:Gateway/infra/public#https'],
    ['ArrowRight', checkout],
    ['ArrowRight', 'backend:Service/shop/checkout'],
    ['ArrowDown', 'backend:Service/shop/checkout-canary'],
  ]) {
    await page.keyboard.press(key);
    await expect(node(page, id)).toBeFocused();
  }
  await page.keyboard.press('Enter');
  await expect(page).toHaveURL(/object=Service\/shop\/checkout-canary/);
});

test('filters live in the address', async ({ page, demo }) => {
  await page.goto(`${demo.url}/graph`);
  await expect(node(page, checkout)).toBeVisible();
  await page.getByRole('switch', { name: 'Problems only' }).click();
  await expect(page).toHaveURL(/problems=1/);
  await page.goto(`${page.url()}&host=account.example.com`);
  await expect(page.getByRole('button', { name: 'Clear host account.example.com' })).toBeVisible();
  await expect(page.locator('[data-node^=route]')).toHaveText([/accounts\/invoices/]);
  await page.getByLabel('Filter by text').fill('nothing-like-it');
  await page.getByRole('button', { name: 'Show everything' }).click();
  await expect(node(page, checkout)).toBeVisible();
  await page.getByRole('button', { name: 'Front door', exact: true }).click();
  await page.getByRole('option', { name: 'monitoring/telemetry' }).click();
  await expect(page.locator('[data-node^=route]')).toHaveText([/monitoring\/traces/]);
});

test('the whole graph is exported as PNG and Mermaid', async ({ page, demo }) => {
  await page.goto(`${demo.url}/graph`);
  async function exported(name) {
    await page.getByRole('button', { name: 'Export' }).click();
    const download = page.waitForEvent('download');
    await page.getByRole('menuitem', { name }).click();
    return fs.readFileSync(await (await download).path());
  }
  const png = await exported('PNG image');
  const routes = await page.locator('[data-node^=route]').count();
  expect(png.toString('latin1', 1, 4)).toBe('PNG');
  expect(png.readUInt32BE(20)).toBeGreaterThan(routes * 100);
  expect(String(await exported('Mermaid'))).toContain('HTTPRoute shop/checkout<br>');
});

test('a big cluster is folded, and opens on demand', async ({ page, serve }) => {
  const apps = (namespace) =>
    Array.from({ length: 60 }, (_, i) => `app-${i}`)
      .map((name) => routeYaml(namespace, name) + serviceYaml(namespace, name))
      .join('');
  const text = ['red', 'blue'].map((namespace) => gatewayYaml(namespace) + apps(namespace));
  const folder = tempFolder({ 'red.yaml': text[0], 'blue.yaml': text[1] });
  await page.goto((await serve({ args: ['-f', folder] })).link);
  await goToScreen(page, 'Graph');
  await expect(page.getByText('120 routes, 120 folded')).toBeVisible();
  await page.getByRole('button', { name: 'red 60 routes' }).press('Enter');
  await expect(page.locator('[data-node^="route:HTTPRoute/red/"]:focus')).toBeVisible();
  await expect(node(page, 'backend:Service/red/app-0')).toBeVisible();
  await expect(page.getByText('120 routes, 60 folded')).toBeVisible();
  await page.getByRole('button', { name: 'Fold all' }).click();
  await expect(page.getByText('120 routes, 120 folded')).toBeVisible();

  await page.keyboard.press('Control+k');
  await page.getByRole('combobox', { name: 'Search' }).fill('Service/blue/app-42');
  await page.getByRole('option', { name: 'blue/app-42 Service' }).click();
  await expect(node(page, 'backend:Service/blue/app-42')).toBeInViewport();
  await expect(node(page, 'route:HTTPRoute/blue/app-42')).toHaveAttribute('data-lit', 'true');
  await expect(page.getByText('120 routes, 119 folded')).toBeVisible();
});
