import fs from 'node:fs';
import type { Page } from '@playwright/test';
import { expect, expectAccessible, test } from './harness/fixtures';
import { appYaml, routeYaml } from './harness/manifests';
import { goToScreen } from './harness/navigation';
import { freePort, tempFolder } from './harness/processes';

const DRAFT_KEY = 'routescope:draft:demo:Demo cluster';
const newRoute = routeYaml('shop', 'fresh', 'aaa.example.com').replace(
  '{ name: edge }',
  '{ name: public, namespace: infra }',
);
const freshRow = (page: Page) => page.getByRole('row').filter({ hasText: 'HTTPRoute shop/fresh' });

async function open(page: Page, url: string) {
  await page.goto(url);
  await expect(page.getByRole('table')).toBeVisible();
}

test('the search box takes a name, a host and a curl command', async ({ page, demo }) => {
  await open(page, demo.url);
  async function search(text: string, first: RegExp) {
    await page.keyboard.press('Control+k');
    await page.getByRole('combobox', { name: 'Search' }).fill(text);
    await expect(page.getByRole('option', { selected: true })).toHaveText(first);
    await expectAccessible(page);
    await page.keyboard.press('Enter');
  }
  await search('route invoices', /accounts\/invoices/);
  await expect(
    page.getByRole('complementary', { name: 'HTTPRoute accounts/invoices' }),
  ).toBeFocused();
  await search('api.example', /api.example.com/);
  await expect(page.getByLabel('Filter by text')).toHaveValue('api.example.com');
  await search(
    `curl -X POST -H 'Authorization: Bearer hunter2' https://api.example.com/v1/refunds`,
    /^POST/,
  );
  await expect(page).toHaveURL(/\/trace\?url=https:\/\/api.example.com\/v1\/refunds&method=POST/);
  expect(page.url()).not.toContain('hunter2');
});

test('pasted YAML is laid over the source, with its errors, until it is removed', async ({
  page,
  demo,
  context,
}) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await open(page, demo.url);
  await page.evaluate(
    (text) => navigator.clipboard.writeText(text),
    `${newRoute}---\nkind: [Service\n`,
  );
  await page.keyboard.press('Control+v');
  await expect(freshRow(page)).toContainText('Paste');
  await expect(page.getByRole('region', { name: 'Paste 1' })).toContainText(
    /1 object.*paste 1, line 10/,
  );
  await expectAccessible(page);
  await page.reload();
  await page.getByRole('button', { name: 'Overlay 1 paste' }).click();
  await page.getByRole('button', { name: 'Remove paste 1' }).click();
  await expect(freshRow(page)).toBeHidden();
});

test('a dropped file becomes a layer, and one that is not text is refused', async ({
  page,
  demo,
}) => {
  await open(page, demo.url);
  const dataTransfer = await page.evaluateHandle((text) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], 'fresh.yaml'));
    transfer.items.add(new File(['PNG\0 and more'], 'logo.png'));
    return transfer;
  }, newRoute);
  await page.getByRole('main').dispatchEvent('drop', { dataTransfer });
  await expect(page.getByRole('dialog')).toContainText('logo.png is not text');
  await page.keyboard.press('Escape');
  await expect(freshRow(page)).toBeVisible();
});

test("another tab's draft shows, and can be left out", async ({ page, demo, context }) => {
  await open(page, demo.url);
  const other = await context.newPage();
  await other.goto(`${demo.url}/healthz`);
  await other.evaluate(
    ([key, value]) => localStorage.setItem(key, JSON.stringify({ version: 1, value })),
    [DRAFT_KEY, newRoute],
  );
  await other.close();
  await expect(freshRow(page)).toContainText('Draft');
  await page.getByRole('button', { name: 'Overlay Draft' }).click();
  await page.getByRole('switch', { name: 'Include' }).click();
  await expect(freshRow(page)).toBeHidden();
});

test('a draft in an unknown format is offered as text', async ({ page, demo }) => {
  const stored = '{"version":99,"documents":["mine"]}';
  await page.addInitScript(([key, text]) => localStorage.setItem(key, text), [DRAFT_KEY, stored]);
  await open(page, demo.url);
  const saved = page.waitForEvent('download');
  await page.getByRole('button', { name: 'Download as text' }).click();
  expect(fs.readFileSync(await (await saved).path(), 'utf8')).toBe(stored);
});

test('the chosen theme comes with the page, before any script', async ({ page, demo }) => {
  await open(page, demo.url);
  await page.keyboard.press('Tab');
  await expect(page.getByRole('link', { name: 'Skip to content' })).toBeInViewport();
  await page.getByRole('button', { name: 'Theme' }).click();
  await page.getByRole('menuitemradio', { name: 'Dark' }).click();
  await expect(page.locator('body')).toHaveCSS('background-color', 'rgb(12, 13, 17)');
  expect(await (await page.request.get(demo.url)).text()).toContain('data-theme="dark"');
});

test('broken, passed-over and unmodelled input is told, and so is a server that has gone', async ({
  page,
  serve,
}) => {
  const folder = tempFolder({
    'app.yaml': appYaml('shop', 'cart'),
    'broken.yaml': 'apiVersion: v1\nkind: Service\nmetadata:\n\tname: cart\n',
    'job.yaml': 'apiVersion: batch/v1\nkind: Job\nmetadata: { name: job }\n',
    'proxy.yaml': 'apiVersion: getambassador.io/v2\nkind: Mapping\nmetadata: { name: old }\n',
  });
  const server = await serve({ args: ['-f', folder] });
  await open(page, server.link);
  await expect(page.getByRole('main').getByRole('alert')).toContainText(
    /broken.yaml:4 can’t be read.*tab/i,
  );
  await expect(page.getByText('Not modelled: 1 Mapping')).toBeVisible();
  await page.getByRole('button', { name: /^Source/ }).click();
  await expect(page.getByRole('dialog')).toContainText('Passed over: 1 file or object');
  await expectAccessible(page);
  await server.stop();
  await expect(page.getByText(/This is the state of \d+ s ago.*does not answer/)).toBeVisible();
  await expect(page.getByRole('table')).toContainText('cart.shop.test');
});

test('an unreachable cluster says what to do, and another context can be chosen', async ({
  page,
  serve,
  cluster,
}) => {
  const config = JSON.parse(fs.readFileSync(cluster.writeKubeconfig(), 'utf8'));
  config.clusters.push({
    name: 'down',
    cluster: { server: `https://127.0.0.1:${await freePort()}` },
  });
  config.contexts.push({ name: 'down', context: { cluster: 'down', user: 'test' } });
  const kubeconfig = `${tempFolder({ config: JSON.stringify(config) })}/config`;
  await page.goto(
    (await serve({ args: ['--kubeconfig', kubeconfig, '--context', 'down'], loaded: false })).link,
  );
  await expect(page.getByRole('heading', { name: 'Can’t read context down' })).toBeVisible();
  await expectAccessible(page);
  await page.getByRole('button', { name: 'Switch context' }).click();
  await page.getByRole('option', { name: 'test' }).click();
  await expect(page.getByRole('button', { name: /^Source/ })).toContainText(/test.*Live/);
  await goToScreen(page, 'Trace');
  await expect(page).toHaveURL(/\/trace\?context=test$/);
});

test('without a kubeconfig, a banner says that this is the demo and why', async ({
  page,
  serve,
}) => {
  await page.goto((await serve({ args: [] })).link);
  await expect(page.getByRole('status').filter({ hasText: 'No kubeconfig' })).toContainText(
    'This is the demo',
  );
});

test('a browser that asks for /favicon.ico gets one', async ({ request, demo }) => {
  const response = await request.get(`${demo.url}/favicon.ico`);
  expect(response.headers()['content-type']).toMatch(/^image\//);
});

test('an unknown address leads back', async ({ page, demo }) => {
  expect((await page.goto(`${demo.url}/nowhere`))!.status()).toBe(404);
  await page.getByRole('link', { name: 'Go to Exposure' }).click();
  await expect(page.getByRole('table')).toBeVisible();
});
