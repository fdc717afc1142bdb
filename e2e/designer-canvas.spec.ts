import { designerOn } from './harness/designer';
import { expect, expectAccessible, test } from './harness/fixtures';

const ROUTE = 'HTTPRoute/shop/cart-v2-public';
const ACCEPTS = ['data-verdict', 'accepts'] as const;

let designer: ReturnType<typeof designerOn>;

test.beforeEach(async ({ page, demo }) => {
  await page.goto(`${demo.url}/design`);
  designer = designerOn(page);
});

async function publish(service = 'shop/cart-v2', listener = 'https') {
  await designer.drag(await designer.service(service), designer.listener('infra/public', listener));
  await expect(designer.form).toBeVisible();
}

test('targets light up or say why not, and Escape calls the drag off', async ({ page }) => {
  await designer.carry(
    await designer.service('shop/cart-v2'),
    designer.listener('infra/internal', 'syslog'),
  );
  await expect(designer.verdict).toHaveText('Service shop/cart-v2 has no UDP port.');
  await expect(designer.listener('infra/public', 'https')).toHaveAttribute(...ACCEPTS);
  await page.keyboard.press('Escape');
  await expect(designer.verdict).toBeHidden();
  await page.mouse.up();
  expect(await designer.text()).toBe('');
});

test('a second Service splits the traffic, brings its grant, and the slider moves the weights', async ({
  page,
}) => {
  await publish();
  await designer.drag(await designer.service('content/blog'), designer.rule(ROUTE));
  await expect(designer.canvas.getByRole('button', { name: /blog:80 10%/ })).toBeVisible();
  await expect(designer.canvas).toContainText('Lets shop use blog');

  const slider = designer.canvas.getByRole('slider');
  const thumb = (await slider.boundingBox())!;
  await slider.hover();
  await page.mouse.down();
  await page.mouse.move(thumb.x - 90, thumb.y, { steps: 3 });
  await page.mouse.up();
  const share = Number(await slider.getAttribute('aria-valuenow'));
  expect(share).toBeLessThan(70);
  expect((await designer.text()).match(/weight: \d+/g)).toEqual([
    `weight: ${share}`,
    `weight: ${100 - share}`,
  ]);

  await designer.drag(designer.part('filter rewrite'), designer.rule(ROUTE));
  await designer.form.getByLabel('With').fill('/v2');
  await expect(designer.canvas.getByRole('button', { name: /Rewrite to \/v2/ })).toBeVisible();
  await expectAccessible(page);
});

test('connections are drawn, moved and deleted', async ({ page }) => {
  await publish();
  await designer.drag(
    designer.listener('infra/public', 'http').locator('[data-outlet]'),
    designer.zone(`route ${ROUTE}`),
  );
  await expect.poll(designer.text).toContain('sectionName: http\n');
  await page.locator(`[data-wire^="Gateway/infra/public#http to"]`).click();
  await page.getByRole('button', { name: 'Delete this connection' }).click();
  await expect.poll(designer.text).not.toContain('sectionName: http\n');

  await designer.carry(
    await designer.service('shop/cart'),
    designer.canvas.getByRole('button', { name: 'Zoom out' }),
  );
  await page.mouse.up();
  await designer.drag(
    designer.canvas.getByRole('button', { name: /cart-v2:80/ }),
    designer.zone('service Service/shop/cart'),
  );
  await expect.poll(designer.text).toContain('- name: cart\n');
});

test('a card is moved by its icon, which leaves the draft as it is', async ({ page }) => {
  await publish();
  const card = designer.zone(`route ${ROUTE}`);
  await card.locator('[data-move]').hover();
  const [text, { x, y }] = [await designer.text(), (await card.boundingBox())!];
  await page.mouse.down();
  await page.mouse.move(x + 20, y + 180, { steps: 8 });
  await page.mouse.up();
  await expect.poll(async () => (await card.boundingBox())!.y).toBeGreaterThan(y + 100);
  expect(await designer.text()).toBe(text);
});

test('a listener that does not admit the route offers the change, and names who must make it', async () => {
  await publish('shop/cart-v2', 'http');
  await expect(designer.problems).toContainText(
    'The owner of Gateway infra/public must make this change.',
  );
  await designer.problems.getByRole('button', { name: /^Admit/ }).click();
  await expect(designer.problems).toContainText('No problems');
  expect(await designer.text()).toContain('kind: Gateway\n');
});

test('a drop that will not attach says so, and a listener that admits it is the first fix', async () => {
  await publish('shop/gift-cards', 'http');
  await expect(designer.message).toContainText(/^Drafted .* does not admit this route/);
  await expect(designer.message.getByRole('img', { name: 'Warning' })).toBeVisible();
  await expect(designer.form).toContainText(/Not attached to\s*infra\/public, listener http/);
  const first = designer.problems.getByRole('button', { name: /^(Move|Admit)/ }).first();
  await expect(first).toHaveText('Move to listener https');
  await first.click();
  await expect(designer.problems).toContainText('No problems');
  await expect(designer.form).toContainText(/Attached to\s*infra\/public, listener https/);
});

test("a database's port gets a caution while it is dragged and after, until that is undone", async ({
  page,
}) => {
  await designer.carry(
    await designer.service('data/warehouse'),
    designer.listener('infra/public', 'https'),
  );
  await expect(designer.verdict).toContainText('looks like PostgreSQL');
  await page.mouse.up();
  await expect(designer.message).toContainText('looks like PostgreSQL');
  await page.getByRole('button', { name: /^Undo/ }).click();
  await expect(designer.message).toBeEmpty();
});

test('in a small window an opened route is in sight, and Problems opens once it has any', async ({
  page,
  demo,
}) => {
  await publish('shop/gift-cards');
  await expect.poll(designer.text).toContain('gift-cards');
  await page.setViewportSize({ width: 1024, height: 768 });
  await page.goto(`${demo.url}/design?edit=HTTPRoute/shop/checkout`);
  await expect(designer.zone('route HTTPRoute/shop/checkout')).toBeInViewport({ ratio: 0.99 });
  await expect(designer.problems).toBeHidden();
  await expectAccessible(page);
  await designer.form.getByLabel('Host names').fill('Not a host');
  await expect(designer.problems).toContainText('HTTPRoute shop/checkout');
  await page.getByRole('button', { name: 'Fold this area away' }).click();
  await expect(designer.problems).toBeHidden();
});

test("the palette lists all of a small cluster's Services", async ({ page }) => {
  await expect(designer.part('service Service/shop/wishlist')).toBeAttached();
  await expect(page.getByText('Search to reach')).toBeHidden();
});

test('the keyboard alone publishes a Service and adds a filter', async ({ page }) => {
  await (await designer.service('shop/cart-v2')).press('Enter');
  await page.getByRole('button', { name: /Listener https of infra\/public/ }).press('Enter');
  await designer.canvas.getByRole('button', { name: /Rule 1/ }).press('Enter');
  await designer.form.getByRole('button', { name: 'Add filter' }).press('Enter');
  await page.getByRole('menuitem', { name: /CORS/ }).press('Enter');
  const filter = designer.canvas.getByRole('button', { name: /CORS/ });
  await filter.press('Delete');
  await expect(filter).toBeHidden();
  expect(await designer.text()).toMatch(/kind: HTTPRoute(?![^]*CORS)/);
});

test('the empty screen and a starter are accessible in the dark, in a small window', async ({
  page,
}) => {
  await page.emulateMedia({ colorScheme: 'dark' });
  await page.setViewportSize({ width: 1024, height: 768 });
  await expect(designer.editor).toBeAttached();
  await expect(designer.listener('infra/public', 'https')).toBeVisible();
  await expectAccessible(page);
  const dialog = await designer.openStarter('Canary', 'shop/cart-v2', 'shop/checkout');
  await expect(dialog.getByRole('region', { name: 'What it changes' })).toContainText('10%');
  await expectAccessible(page);
});
