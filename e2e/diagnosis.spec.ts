import { readFile } from 'node:fs/promises';
import { expect, expectAccessible, test } from './harness/fixtures';
import { gatewayYaml, serviceYaml } from './harness/manifests';

const region = (page, name) => page.getByRole('region', { name, exact: true });

/** The Gateway admits only its own namespace, and the route names the container's port. */
const SOURCE = `${gatewayYaml('infra')}${serviceYaml('shop', 'cart')}---
apiVersion: gateway.networking.k8s.io/v1
kind: HTTPRoute
metadata: { name: cart, namespace: shop }
spec:
  parentRefs: [{ name: edge, namespace: infra }]
  hostnames: [shop.example.com]
  rules:
    - matches: [{ path: { value: /cart } }]
      backendRefs:
        - name: cart # moved here in spring
          port: 8080
`;

test.use({ permissions: ['clipboard-read', 'clipboard-write'] });

test.beforeEach(async ({ page, serve }) => {
  const { link, url } = await serve({ args: ['-f', '-'], stdin: SOURCE });
  await page.goto(link);
  await page.goto(`${url}/trace`);
  const box = page.getByRole('textbox', { name: 'URL or curl command' });
  await box.fill('shop.example.com/cart');
  await box.press('Enter');
  await expect(region(page, 'Verdict')).toContainText(
    '404 from the gateway: HTTPRoute shop/cart is not attached',
  );
});

test('a failing URL leads through its cause and its fix to a forwarded trace, and back', async ({
  page,
}) => {
  const causes = region(page, 'Causes');
  await expect(causes).toContainText('the owner of namespace infra must apply it');
  await expect(page.getByRole('group', { name: 'Changes to HTTPRoute shop/cart' })).toContainText(
    /- +port: 8080\s+\+ +port: 80/,
  );
  await expectAccessible(page);

  await causes.getByRole('button', { name: 'Try this fix' }).click();
  await expect(region(page, 'Verdict')).toContainText('forwards this as GET /cart to shop/cart:80');
  await expect(region(page, 'Verdict')).toContainText(/Fix\s*Not applied yet/);
  await expect(page.getByRole('button', { name: 'Overlay Trying 1 fix' })).toBeVisible();
  await expect(page.getByText('so a 404 likely comes from the application')).toBeVisible();
  await expectAccessible(page);

  await page.getByRole('button', { name: 'Undo' }).click();
  await expect(region(page, 'Verdict')).toContainText('404');
});

test('a fix is copied and downloaded with its comments', async ({ page }) => {
  await page.getByRole('button', { name: 'Copy YAML' }).click();
  const copied = await page.evaluate(() => navigator.clipboard.readText());
  expect(copied).toContain('name: cart # moved here in spring\n          port: 80\n');
  const saved = page.waitForEvent('download');
  await page.getByRole('button', { name: 'Download' }).click();
  expect(await readFile(await (await saved).path(), 'utf8')).toBe(copied);
});

test('a fix opens in the designer', async ({ page }) => {
  await page.getByRole('button', { name: 'Open in the designer' }).click();
  await expect(page).toHaveURL(/\/design/);
  await expect(page.locator('.monaco-editor').first()).toContainText('allowedRoutes');
});
