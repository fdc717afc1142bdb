import path from 'node:path';
import { expect, expectAccessible, test } from './harness/fixtures';
import { appYaml, routeYaml } from './harness/manifests';
import { runToEnd, tempFolder } from './harness/processes';
import { toolPath } from './harness/tools';

test.use({ permissions: ['clipboard-read', 'clipboard-write'] });

test("a tried fix's command mends the cluster, and the page says so", async ({
  page,
  serve,
  cluster,
}) => {
  const namespace = await cluster.namespace();
  await cluster.apply(appYaml(namespace, 'cart').replace('port: 80 }] }]', 'port: 8080 }] }]'));
  await cluster.kubectl([
    'annotate',
    '-n',
    namespace,
    'httproute/cart',
    'meta.helm.sh/release-name=shop',
  ]);
  const { link, url } = await serve({
    args: ['--kubeconfig', cluster.kubeconfig, '-n', namespace],
  });
  await page.goto(link);
  await page.goto(`${url}/trace?url=http://cart.${namespace}.test/`);
  const fix = page.getByRole('region', { name: 'Fix: Use port 80' });
  await expect(fix).toContainText('Helm manages it (release shop)');
  await expect(fix.getByRole('button', { name: /Copy YAML|Download/ })).toHaveCount(0);
  await fix.getByRole('button', { name: 'The command that applies it' }).click();
  await expect(fix.getByRole('group', { name: 'Command' })).toContainText('--context=test');
  await expectAccessible(page);

  await fix.getByRole('button', { name: 'Try this fix' }).click();
  const verdict = page.getByRole('region', { name: 'Verdict' });
  await expect(verdict).toContainText('Not applied yet');
  await page.getByRole('button', { name: 'Copy command' }).click();
  const stdin = await page.evaluate(() => navigator.clipboard.readText());
  const env = { PATH: path.dirname(toolPath('kubernetes', 'kubectl')), HOME: tempFolder() };
  expect(await runToEnd('/bin/sh', [], { stdin, env })).toMatchObject({ code: 0, stderr: '' });
  await expect(page.getByText('This fix has been applied: Use port 80.')).toBeVisible();
  await expect(page.getByRole('button', { name: 'Overlay 1 applied fix' })).toBeVisible();
  await expect(verdict).toContainText('forwards');
  await expect(verdict).not.toContainText('Not applied yet');

  await cluster.kubectl(['delete', '-n', namespace, 'httproute/cart']);
  await expect(page.getByText(/no longer fits.*HTTPRoute \S+ is gone/)).toBeVisible();
  await expect(verdict).toContainText('404');
  await page.getByRole('button', { name: 'Dismiss' }).click();
  await expect(page.getByText('no longer fits')).toBeHidden();
});

test('a fix that was stored as YAML opens, beside two dropped files of one name', async ({
  page,
  demo,
}) => {
  const value = [{ name: 'fix: Use port 80', text: routeYaml('shop', 'stored') }];
  await page.addInitScript(
    (stored) => sessionStorage.setItem('routescope:pastes:demo:Demo cluster', stored),
    JSON.stringify({ version: 1, value }),
  );
  await page.goto(`${demo.url}/findings`);
  await expect(page.getByText('Trying a fix, in this browser only: Use port 80.')).toBeVisible();
  const dataTransfer = await page.evaluateHandle(
    (texts) => {
      const transfer = new DataTransfer();
      for (const text of texts) transfer.items.add(new File([text], 'route.yaml'));
      return transfer;
    },
    [routeYaml('shop', 'one'), routeYaml('shop', 'two')],
  );
  await page.getByRole('main').dispatchEvent('drop', { dataTransfer });
  const layer = (name) => page.getByRole('region', { name, exact: true });
  await expect(layer('Fix: Use port 80')).toContainText('shop/stored');
  await expect(layer('route.yaml')).toContainText('shop/one');
  await expect(layer('route.yaml (2)')).toContainText('shop/two');
});
