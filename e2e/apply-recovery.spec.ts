import { designerOn } from './harness/designer';
import { expect, expectAccessible, test } from './harness/fixtures';
import { appYaml, routeYaml } from './harness/manifests';

test("Undo keeps the check for others' changes, and a lost answer is found out and reverted", async ({
  page,
  cluster,
  serve,
}) => {
  test.slow();
  const ns = await cluster.namespace('recovery');
  await cluster.apply(appYaml(ns, 'web'));
  const { link, url } = await serve({
    args: ['--kubeconfig', cluster.kubeconfig, '-n', ns, '--allow-apply'],
  });
  const designer = designerOn(page);
  const dialog = page.getByRole('dialog');
  const press = (name: string) => page.getByRole('button', { name, exact: true }).click();
  const hosts = designer.form.getByLabel('Host names');
  const liveHost = () =>
    cluster.kubectl(['get', 'httproute/web', '-n', ns, '-o', 'jsonpath={.spec.hostnames[0]}']);
  async function undoAndType(host: string) {
    await press('Undo');
    await designer.canvas.getByTitle(`HTTPRoute/${ns}/web`).click();
    await hosts.fill(host);
  }
  /** Gives the plan's text. */
  async function apply() {
    await press('Apply…');
    await expect(dialog).toContainText('Nothing has been written yet');
    for (const consent of await dialog.getByRole('checkbox').all()) await consent.check();
    const text = await dialog.textContent();
    await press('Apply to test');
    return text;
  }

  await page.goto(link);
  await page.goto(`${url}/design?edit=HTTPRoute/${ns}/web`);
  await hosts.fill('NOT A HOST');
  await expect(hosts).toHaveAttribute('aria-invalid', 'true');
  await page.getByRole('button', { name: 'Copy kubectl' }).press('Enter');
  await expect(designer.message).toContainText('This draft is invalid');
  await hosts.fill('first.test');
  await expect(designer.message).toBeEmpty();

  await press('Clear the draft');
  await cluster.apply(routeYaml(ns, 'web', 'theirs.test'));
  await undoAndType('first.test');
  expect(await apply()).toContain('changed it meanwhile');
  await press('Done');

  // The write is made, and its answer never reaches the page.
  await undoAndType('second.test');
  await page.route('**/api/apply/confirm', (route) => route.fetch().then(() => route.abort()));
  expect(await apply()).not.toContain('changed it meanwhile');
  await expect(page.getByRole('dialog', { name: 'Applied to context test' })).toBeVisible();
  await page.unrouteAll();
  await press('Revert…');
  await press('Revert in test');
  await press('Done');
  expect(await liveHost()).toBe('first.test');

  // The confirmation itself is lost.
  await undoAndType('third.test');
  expect(await apply()).not.toContain('changed it meanwhile');
  await press('Done');
  await cluster.kubectl(['annotate', 'httproute/web', '-n', ns, 'owner=ops']);
  await undoAndType('fourth.test');
  await page.route('**/api/apply/confirm', (route) => route.abort());
  expect(await apply()).toContain('changed it meanwhile');
  await expect(dialog).toContainText('The cluster still has it as it was.');
  await page.reload();
  await expect(dialog).toContainText('The cluster still has it as it was.');
  await expect(dialog.getByRole('button', { name: 'Revert…' })).toBeHidden();
  await expectAccessible(page);
});
