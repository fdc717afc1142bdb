import { expect, expectAccessible, test } from './harness/fixtures';
import { gatewayYaml, routeYaml, serviceYaml } from './harness/manifests';
import { goToScreen } from './harness/navigation';

test('a route opens from its row, leads to what it uses, and gives the focus back', async ({
  page,
  demo,
}) => {
  await page.goto(demo.url);
  const link = page.getByRole('link', { name: 'HTTPRoute accounts/invoices' });
  await link.press('Enter');
  const route = page.getByRole('complementary', { name: 'HTTPRoute accounts/invoices' });
  await expect(route).toBeFocused();
  await expect(route.getByRole('region', { name: 'Problems' })).toContainText('no ReferenceGrant');
  await expect(route.getByRole('region', { name: 'Conditions' })).toContainText('RefNotPermitted');
  await expect(route.getByRole('link', { name: 'Edit' })).toHaveAttribute(
    'href',
    '/design?edit=HTTPRoute/accounts/invoices',
  );
  await expectAccessible(page);

  await route.getByRole('link', { name: 'payments/billing:80' }).click();
  await expect(page.getByRole('region', { name: 'Referred to by' })).toContainText(
    'accounts/invoices',
  );
  await page.goBack();
  await expect(route).toBeFocused();
  await page.keyboard.press('Escape');
  await expect(route).toBeHidden();
  await expect(link).toBeFocused();
});

test('a link opens a Gateway, which stays open from screen to screen', async ({ page, demo }) => {
  await page.emulateMedia({ colorScheme: 'dark' });
  await page.goto(`${demo.url}/?object=Gateway/infra/public`);
  const listeners = page.getByRole('region', { name: 'Listeners' });
  await expect(listeners).toContainText('Secret infra/public-tls');
  await expectAccessible(page);
  await goToScreen(page, 'Graph');
  await expect(page).toHaveURL(/\/graph\?object=Gateway\/infra\/public/);
  await page
    .getByRole('complementary', { name: 'Gateway infra/public' })
    .getByRole('link', { name: 'Trace', exact: true })
    .click();
  await expect(page).toHaveURL(/\/trace\?url=https:.*via=Gateway\/infra\/public$/);
});

test('YAML is masked text with its place, and a missing object says who needs it', async ({
  page,
  serve,
}) => {
  const headers = `[{ name: Authorization, value: Bearer hunter2 }, { name: X-Note, value: '<b>bold</b>' }]`;
  const filter = `filters: [{ type: RequestHeaderModifier, requestHeaderModifier: { set: ${headers} } }]`;
  const route = routeYaml('shop', 'cart').replace('backendRefs', `${filter}, backendRefs`);
  const { link, url } = await serve({ args: ['-f', '-'], stdin: gatewayYaml('shop') + route });
  await page.goto(link);
  await page.locator('[data-route]').getByText('Bad backend').click();
  const panel = page.getByRole('complementary');
  await expect(panel).toContainText('X-Note: <b>bold</b>');
  await expect(panel).not.toContainText('hunter2');
  await panel.getByRole('tab', { name: 'YAML' }).click();
  await expect(panel).toContainText(/:14 · Credentials are masked.*kind: HTTPRoute/s);
  await expect(panel).not.toContainText('hunter2');
  await expectAccessible(page);

  await page.goto(`${url}/?object=Service/shop/cart`);
  await expect(panel).toContainText('Service shop/cart does not exist.');
  await expect(panel.getByRole('region', { name: 'Referred to by' })).toContainText(
    'HTTPRoute shop/cart',
  );
});

test("a Service's URLs come in pages, and each opens its trace", async ({ page, serve }) => {
  const hosts = Array.from({ length: 30 }, (_, n) => `h${n + 10}.test`);
  const routes = hosts.map((host, n) =>
    routeYaml('shop', 'cart', host).replace('name: cart, namespace', `name: r${n}, namespace`),
  );
  const stdin = gatewayYaml('shop') + serviceYaml('shop', 'cart') + routes.join('');
  const { link, url } = await serve({ args: ['-f', '-'], stdin });
  await page.goto(link);
  await page.goto(`${url}/?object=Service/shop/cart`);
  const urls = page.getByRole('region', { name: 'URLs that reach it' });
  await expect(urls).toContainText('1–25 of 30');
  await expectAccessible(page);
  await urls.getByRole('button', { name: 'Next URLs' }).click();
  await expect(urls).toContainText('26–30 of 30');
  await urls.getByRole('link', { name: 'http://h39.test/' }).click();
  await expect(page).toHaveURL(/\/trace\?url=http:\/\/h39.test\/&via=Gateway\/shop\/edge$/);
});
