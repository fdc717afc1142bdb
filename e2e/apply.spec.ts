import { once } from 'node:events';
import http from 'node:http';
import { text } from 'node:stream/consumers';
import { designerOn } from './harness/designer';
import { expect, expectAccessible, test } from './harness/fixtures';
import { appYaml, routeYaml, serviceYaml } from './harness/manifests';
import { goToScreen } from './harness/navigation';
import { freePort, start, tempFolder } from './harness/processes';
import { hasTools, toolPath } from './harness/tools';
import { startLoopbackRelay } from './live/traefik/api';

const HOST = 'cart.example.com';

const traefikGateway = (namespace: string, port: number) => `---
apiVersion: gateway.networking.k8s.io/v1
kind: GatewayClass
metadata: { name: traefik }
spec: { controllerName: traefik.io/gateway-controller }
---
apiVersion: gateway.networking.k8s.io/v1
kind: Gateway
metadata: { name: edge, namespace: ${namespace} }
spec:
  gatewayClassName: traefik
  listeners: [{ name: http, port: ${port}, protocol: HTTP, allowedRoutes: { namespaces: { from: Same } } }]
`;

/** A real Traefik for one namespace, with a Gateway and Services whose pods say what they got. */
async function startTraefik(cluster, namespace: string, services: string[]) {
  const [port, relay] = [await freePort(), await startLoopbackRelay(cluster)];
  const pods = [];
  for (const name of services) {
    const pod = http.createServer(({ url }, response) =>
      response.end(`${namespace}/${name} ${url}`),
    );
    await once(pod.listen(0, '127.0.0.1'), 'listening');
    await cluster.apply(serviceYaml(namespace, name).replaceAll('8080', pod.address().port));
    pods.push(pod);
  }
  await cluster.apply(traefikGateway(namespace, port));
  const home = tempFolder();
  const traefik = start(
    toolPath('traefik3', 'traefik'),
    [
      `--entryPoints.web.address=127.0.0.1:${port}`,
      `--providers.kubernetesGateway.namespaces=${namespace}`,
      '--providers.providersThrottleDuration=30ms',
      '--global.checkNewVersion=false',
      '--global.sendAnonymousUsage=false',
    ],
    { cwd: home, env: { HOME: home, KUBECONFIG: relay.kubeconfig } },
  );
  return {
    port,
    async ask(path: string) {
      const request = http.get({ host: '127.0.0.1', port, path, headers: { host: HOST } });
      const [response] = await once(request, 'response').catch(() => []);
      const body = response && (await text(response));
      return response?.statusCode === 200 ? body : response?.statusCode;
    },
    async stop() {
      await traefik.stop();
      relay.stop();
      for (const pod of pods) pod.close();
    },
  };
}

test('a dragged route is applied, a real Traefik serves it as the trace said, and Revert undoes it', async ({
  page,
  cluster,
  serve,
}) => {
  test.skip(!hasTools('traefik3'), 'Traefik is not installed');
  test.slow();
  const ns = await cluster.namespace('apply');
  const traefik = await startTraefik(cluster, ns, ['cart', 'cart-v2']);
  try {
    const server = await serve({
      args: ['--kubeconfig', cluster.kubeconfig, '-n', ns, '--allow-apply'],
    });
    await page.goto(server.link);
    await goToScreen(page, 'Design');
    const designer = designerOn(page);
    const rule = designer.rule(`HTTPRoute/${ns}/cart`);
    await designer.drag(
      await designer.service(`${ns}/cart`),
      designer.listener(`${ns}/edge`, 'http'),
    );
    await expect(rule).toBeVisible();
    const second = await designer.service(`${ns}/cart-v2`);
    // Its row moves up once the search has dropped the first Service.
    await expect(designer.part(`service Service/${ns}/cart`)).toBeHidden();
    await designer.carry(second, rule);
    await expect(rule).toHaveAttribute('data-verdict', 'accepts');
    await page.mouse.up();
    await expect(designer.canvas.getByRole('button', { name: /cart-v2:80 10%/ })).toBeVisible();
    await designer.drag(designer.part('filter rewrite'), rule);
    await designer.form.getByLabel('With').fill('/v2');
    await page.getByRole('tab', { name: /^Impact/ }).click();
    await expect(page.getByRole('tabpanel', { name: /^Impact/ })).toContainText('Newly exposed');

    const requests = [{ url: `http://${HOST}:${traefik.port}/items?page=2` }];
    const traced = await server.api('/api/evaluate', { overlay: await designer.text(), requests });
    const [{ backends }] = (await traced.json()).traces;
    expect(backends).toMatchObject(
      [0.9, 0.1].map((share) => ({ share, request: { path: '/v2/items?page=2' } })),
    );
    await expect.poll(() => traefik.ask('/items'), { timeout: 60_000 }).toBe(404);

    await page.getByRole('button', { name: 'Apply…' }).click();
    await expect(page.getByRole('dialog', { name: 'Apply to context test?' })).toContainText(
      'Newly exposed',
    );
    await page.getByRole('button', { name: 'Apply to test' }).click();
    const receipt = page.getByRole('dialog', { name: 'Applied to context test' });
    await expect(receipt).toContainText('Its controller reports Accepted', { timeout: 60_000 });
    await expectAccessible(page);

    await expect.poll(() => traefik.ask('/items')).toContain('/v2/items');
    const answers = [];
    for (let n = 0; n < 100; n++) answers.push(await traefik.ask('/items?page=2'));
    for (const { service, share, request } of backends) {
      const served = answers.filter((answer) => answer === `${service} ${request.path}`);
      expect(served.length / 100, service).toBeCloseTo(share, 1);
    }

    await page.reload();
    await page.getByRole('button', { name: 'Last write…' }).click();
    await receipt.getByRole('button', { name: 'Revert…' }).click();
    await expect(page.getByRole('dialog', { name: 'Revert in context test?' })).toContainText(
      'No longer served',
    );
    await page.getByRole('button', { name: 'Revert in test' }).click();
    await expect(page.getByRole('dialog', { name: 'Reverted in context test' })).toContainText(
      'It is gone.',
    );
    await expect.poll(() => traefik.ask('/items')).toBe(404);
  } finally {
    await traefik.stop();
  }
});

test("others' changes and fields are shown, and each needs its own consent", async ({
  page,
  cluster,
  serve,
}) => {
  const ns = await cluster.namespace('apply');
  await cluster.apply(appYaml(ns, 'web'));
  await cluster.kubectl(['annotate', 'httproute/web', '-n', ns, 'meta.helm.sh/release-name=shop']);
  const { link, url } = await serve({
    args: ['--kubeconfig', cluster.kubeconfig, '-n', ns, '--allow-apply'],
  });
  await page.goto(link);
  await page.goto(`${url}/design?edit=HTTPRoute/${ns}/web`);
  await designerOn(page).form.getByLabel('Host names').fill('mine.test');
  await page.getByRole('button', { name: 'Validate' }).click();
  await expect(
    page.getByRole('dialog', { name: 'The API server accepts the draft' }),
  ).toContainText('mine.test');
  await page.keyboard.press('Escape');

  await cluster.apply(routeYaml(ns, 'web', 'theirs.test'));
  await page.reload();
  await page.getByRole('button', { name: 'Apply…' }).click();
  const dialog = page.getByRole('dialog', { name: 'Apply to context test?' });
  for (const shown of ['changed it meanwhile', 'kubectl owns spec', 'Helm manages it']) {
    await expect(dialog).toContainText(shown);
  }
  await expectAccessible(page);
  const button = dialog.getByRole('button', { name: 'Apply to test' });
  for (const consent of [/^Overwrite/, /^Take over/]) {
    await expect(button).toBeDisabled();
    await dialog.getByRole('checkbox', { name: consent }).check();
  }
  await button.click();
  await expect(page.getByRole('dialog', { name: 'Applied to context test' })).toContainText(
    'Waiting for the controller',
  );
  expect(await cluster.kubectl(['get', 'httproute/web', '-n', ns, '-o', 'yaml'])).toContain(
    'mine.test',
  );
});

test('impact follows the draft and shows both traces, and without a cluster Apply says why not', async ({
  page,
  serve,
}) => {
  const { link, url } = await serve({ args: ['-f', '-'], stdin: appYaml('shop', 'web') });
  await page.goto(link);
  await page.goto(`${url}/design?edit=HTTPRoute/shop/web`);
  const designer = designerOn(page);
  await page.getByRole('tab', { name: /^Impact/ }).click();
  const impact = page.getByRole('tabpanel', { name: /^Impact/ });
  await expect(impact).toContainText('No request changes');

  await designer.form.getByLabel('Host names').fill('new.shop.test');
  await expect(impact.getByRole('listitem')).toHaveText([
    /No longer served.*web\.shop\.test/,
    /Newly exposed.*new\.shop\.test/,
  ]);
  await expectAccessible(page);
  await impact.getByRole('button', { name: 'Both traces' }).first().click();
  await expect(page.getByRole('group', { name: 'Before' })).toContainText('shop/web');
  await expect(page.getByRole('group', { name: 'With the draft' })).toContainText('404');
  await expectAccessible(page);
  await page.keyboard.press('Escape');

  await page.getByRole('button', { name: 'Apply…' }).press('Enter');
  await expect(designer.canvas).toContainText('There is no cluster');
});
