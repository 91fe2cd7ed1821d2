// Exported pages and the report, opened as files with the network off. pages.py writes them.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium, expect, test, type Browser, type Page } from '@playwright/test';
import { launchOptions } from '../../scripts/chromium.mjs';
import { inRoot, python } from '../../scripts/project.mjs';
import { button, enter, picture } from '../browser/controls';
import { near, press, readout } from '../browser/viewer';
import { launchFirefox, openFence } from './browsers';
import { Screen, type Tab } from './screen';

const FOLDER = inRoot('build', 'pages');
const NAME = '</script><img src=x onerror=alert(1)>';
const browsers = {} as Record<'gpu' | 'kernel', Browser>;
let faults: string[] = [];

test.beforeAll(async () => {
  fs.rmSync(FOLDER, { recursive: true, force: true });
  fs.mkdirSync(FOLDER, { recursive: true });
  execFileSync(python, [path.join(import.meta.dirname, 'pages.py')], { cwd: FOLDER });
  browsers.gpu = await chromium.launch(launchOptions({ webgpu: true }));
  browsers.kernel = await chromium.launch(launchOptions({ webgpu: false }));
});
test.afterAll(() => Promise.all(Object.values(browsers).map((browser) => browser.close())));
test.afterEach(async () => {
  const contexts = Object.values(browsers).flatMap((browser) => browser.contexts());
  await Promise.all(contexts.map((context) => context.close()));
  const found = faults;
  faults = [];
  expect(found).toEqual([]);
});

async function open(browser: Browser, name: string, javaScriptEnabled = true) {
  const page: Page = await browser.newPage({ offline: true, javaScriptEnabled });
  page.on('request', (one) => /^(file|data|blob):/.test(one.url()) || faults.push(one.url()));
  page.on('pageerror', (error) => faults.push(String(error)));
  page.on('console', (said) => said.type() === 'error' && faults.push(said.text()));
  await page.goto(pathToFileURL(path.join(FOLDER, name)).href);
  return { page, view: page.locator('.mantis-view'), screen: new Screen(page) };
}

for (const source of ['gpu', 'kernel'] as const) {
  test.describe(source === 'gpu' ? 'a page with WebGPU' : 'a page without WebGPU', () => {
    test('has pixels, values, the scale, metrics, candidates and the grid', async () => {
      const { page, view, screen } = await open(browsers[source], 'study.html');
      await screen.expectColor('output', [20, 60, 0]);
      await screen.waitFor(`[data-source=${source}]`);
      await expect(page.locator('h1')).toHaveText(NAME);
      await expect(page.locator('img:visible')).toHaveCount(0);
      await picture(view, 'a').hover();
      expect((await readout(view)).slice(1, 3)).toEqual(['A 100 50 10', 'B 90 80 10']);
      await expect(view.locator('.mantis-status-bar')).toContainText(/PSNR.*SSIM\s*0\.\d/);
      await enter(view, 'Scale value', 1);
      await press(view, '2');
      await screen.expectColor('output', [100, 0, 50]);
      await press(view, 'g');
      await screen.expectColor('"candidate far"', [200, 50, 60]);
      await expect(view.locator('.mantis-tile-caption').nth(1)).toContainText(NAME);
      await expect(view.locator('.mantis-tile-caption').nth(2)).toContainText(/0\.\d{3}/);
      await button(view, 'Histogram').click();
      await expect(view.locator('.mantis-details svg').first()).toBeVisible();
      await expect(button(view, 'Edit shader')).toBeVisible({ visible: source === 'gpu' });
      await expect(button(view, 'Capture')).toBeHidden();
    });

    test("shows the user's shader, with its input, for each candidate", async () => {
      const { view, screen } = await open(browsers[source], 'shader.html');
      await screen.expectColor('output', [91, 82, 13]);
      await press(view, '2');
      await screen.expectColor('output', [201, 52, 63]);
      await expect(view.locator('.mantis-scale')).toBeVisible({ visible: source === 'gpu' });
    });

    test('steps through frames, finds the worst, and tells of a missing one', async () => {
      const { view, screen } = await open(browsers[source], 'frames.html');
      await screen.expectColor('output', [10, 10, 10]);
      await expect(view.getByRole('group', { name: 'Frames' })).toHaveAttribute(
        'aria-busy',
        'false',
      );
      await press(view, 'Shift+W');
      await screen.expectColor('output', [90, 90, 90]);
      await screen.expectColor('a', [20, 20, 20]);
      await press(view, 'End');
      await expect(view.locator('[data-pane=b]')).toContainText('no frame to go with "3.png"');
      await press(view, 'Home');
      await view.locator('.mantis-stage').press(' ');
      await expect(view.locator('.mantis-frame-name')).not.toHaveText('0.png');
    });
  });
}

test('with WebGPU the presets and the editor are live', async () => {
  const { view, screen } = await open(browsers.gpu, 'study.html');
  await view.getByLabel('Preset').selectOption('flip');
  await expect(view.locator('.mantis-status-bar')).toContainText(/Mean Δ\s*0\.\d/);
  await button(view, 'Edit shader').click();
  await screen.write('.cm-content', 'b.bgr ');
  await screen.press('Shift', 'Enter');
  await screen.expectColor('output', [10, 80, 90]);
  await screen.write('.cm-content', 'let one = 1.0;\nb + frag.uv ');
  await screen.press('Shift', 'Enter');
  await expect(view.locator('[data-shader]')).toContainText('Line 2');
});

test("without WebGPU the difference is the GPU's, in any space, depth, range and size", async () => {
  const both = [await open(browsers.gpu, 'kinds.html'), await open(browsers.kernel, 'kinds.html')];
  for (const key of '12345') {
    for (const { view } of both) await press(view, key);
    const [exact, plain] = await Promise.all(both.map(({ screen }) => screen.color('output')));
    expect(Math.max(...exact!)).toBeGreaterThan(50);
    expect(plain, `candidate ${key}`).toEqual(near(...exact!));
  }
});

test('a page opens in Firefox without WebGPU', async () => {
  const fence = await openFence();
  const firefox = await launchFirefox(fence, false);
  try {
    const screen = new Screen((await firefox.newPage()) as unknown as Tab);
    await screen.tab.goto(pathToFileURL(path.join(FOLDER, 'study.html')).href);
    await screen.expectColor('output', [20, 60, 0]);
    await screen.tab.keyboard.press('2');
    await screen.expectColor('output', [200, 0, 100]);
  } finally {
    await firefox.close();
    fence.close();
  }
});

test('a page has other layers, with their exact floats', async () => {
  const { view } = await open(browsers.kernel, 'layers.html');
  await press(view, 'l');
  await picture(view, 'a').hover();
  await expect.poll(async () => (await readout(view)).slice(1, 3)).toEqual(['A 1.5', 'B 1.625']);
});

test('without scripts a page is a still picture, with its numbers', async () => {
  const { page } = await open(browsers.kernel, 'study.html', false);
  await expect(page.locator('img:visible')).toHaveCount(3);
  await expect(page.locator('.still')).toContainText('PSNR');
  await expect(page.locator('noscript p')).toBeVisible();
});

test('a page that was cut short says so', async () => {
  const whole = fs.readFileSync(path.join(FOLDER, 'study.html'), 'utf8');
  fs.writeFileSync(
    path.join(FOLDER, 'cut.html'),
    whole.slice(0, whole.lastIndexOf('</script>') - 20),
  );
  const { view } = await open(browsers.kernel, 'cut.html');
  await press(view, '2');
  await expect(view.locator('.mantis-problem')).toContainText('damaged, or was cut short');
});

test('the report opens a pair in the viewer, and closes it', async () => {
  const { page, view, screen } = await open(browsers.gpu, 'report.html');
  const worst = page.locator('section', { has: page.locator('.study') }).first();
  await button(worst, 'Open in the viewer').click();
  await screen.expectColor('b', [110, 110, 110]);
  await expect(worst.locator('img:visible')).toHaveCount(0);
  await button(worst, 'Close the viewer').click();
  await expect(view).toHaveCount(0);
  await page.locator('figure > img').last().click();
  await screen.expectColor('b', [10, 10, 10]);
});
