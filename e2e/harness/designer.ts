import fs from 'node:fs';
import { expect, type Locator, type Page } from '@playwright/test';

/** The designer, as a user's hands and eyes reach it. */
export function designerOn(page: Page) {
  const region = (name: string) => page.getByRole('region', { name, exact: true });
  const canvas = region('Canvas');
  const part = (key: string) => page.locator(`[data-part="${key}"]`);
  const zone = (key: string) => page.locator(`[data-zone="${key}"]`);

  /** Presses on one element and moves over another, without letting go. */
  async function carry(from: Locator, to: Locator) {
    await from.hover();
    await page.mouse.down();
    await expect(to).toBeVisible();
    const box = (await to.boundingBox())!;
    await page.mouse.move(box.x + box.width / 2, box.y + Math.min(box.height / 2, 12), {
      steps: 4,
    });
  }

  /** The draft as the browser stores it. */
  const text = () =>
    page.evaluate(() => {
      const key = Object.keys(localStorage).find((each) => each.startsWith('routescope:draft:'));
      return key ? (JSON.parse(localStorage[key]).value as string) : '';
    });

  return {
    canvas,
    form: region('Form'),
    editor: region('YAML').locator('.view-lines'),
    problems: page.getByRole('tabpanel', { name: /^Problems/ }),
    verdict: page.getByRole('status', { name: 'At this target' }),
    message: page.getByRole('status', { name: 'Last change' }),
    text,
    part,
    zone,
    carry,
    listener: (gateway: string, name: string) => zone(`listener Gateway/${gateway}#${name}`),
    rule: (route: string, index = 0) => zone(`rule ${route} spec.rules[${index}]`),
    async service(qualified: string) {
      await page.getByRole('searchbox', { name: 'Search the palette' }).fill(qualified);
      // As long as the test may take: a fresh server and the editor both load meanwhile.
      await page.getByRole('tab', { name: /^Front doors 0/ }).waitFor();
      // Until the earlier search's rows are gone, this one may still move.
      const others = `[data-part^="service "]:not([data-part*="${qualified}"])`;
      await expect(region('Palette').locator(others)).toHaveCount(0);
      return part(`service Service/${qualified}`);
    },
    async drag(from: Locator, to: Locator) {
      await carry(from, to);
      await page.mouse.up();
    },
    /** Opens a starter and chooses its Services. Gives its dialog. */
    async openStarter(starter: string, ...services: string[]) {
      await page.getByRole('button', { name: 'Starters' }).click();
      await page.getByRole('menuitem', { name: new RegExp(`^${starter}`) }).click();
      const dialog = page.getByRole('dialog', { name: starter });
      for (const service of services) {
        await dialog.getByText('Choose a Service').click();
        await page.getByRole('combobox', { name: 'Search Services' }).fill(service);
        await page.getByRole('option', { name: service, exact: true }).click();
        await expect(page.getByRole('combobox', { name: 'Search Services' })).toBeHidden();
      }
      return dialog;
    },
    async download() {
      const arrival = page.waitForEvent('download');
      await page.getByRole('button', { name: 'Download' }).click();
      return fs.readFileSync(await (await arrival).path(), 'utf8');
    },
  };
}
