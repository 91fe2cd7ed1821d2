// Moving about the picture, measuring it, and the keys.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import type { Locator } from '@playwright/test';
import { button, expectValue, picture } from './controls';
import { expect, Notebook, test } from './lab';
import { colorsAt, drag, dragBy, flat, geometry, middleOf, near, passFrames } from './viewer';
import { placeOf, press, readout, settled } from './viewer';

const SAMPLES = 'w = MantisDiff("reference.exr", "4spp.exr")\nw';
const AXE = fs.readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');

const widthOf = async (part: Locator) => (await part.boundingBox())!.width;
const heightOf = async (part: Locator) => (await part.boundingBox())!.height;
const metric = (view: Locator, name: string) => view.locator(`[data-metric=${name}]`);

test('the wheel scrolls until a click, then zooms all panes about the pointer', async ({ lab }) => {
  const { mouse } = lab.page;
  const view = await lab.show(SAMPLES);
  await lab.add('\n'.repeat(80));
  await view.scrollIntoViewIfNeeded();
  const fitted = await geometry(view);
  await picture(view).hover();
  await mouse.wheel(0, 30);
  await expect.poll(async () => (await geometry(view)).room.y).toBe(fitted.room.y - 30);
  expect((await geometry(view)).width).toBe(fitted.width);

  const uv = [0.25, 0.7] as const;
  const pointer = await placeOf(view, uv);
  await mouse.click(...pointer);
  await mouse.wheel(0, -480);
  await expect.poll(async () => (await geometry(view)).width).toBe(4 * fitted.width);
  expect(await placeOf(view, uv)).toEqual(pointer.map((at) => expect.closeTo(at, -1)));

  const before = await geometry(view, 'a');
  expect(before.width).toBe(4 * fitted.width);
  await drag(lab.page, pointer, [pointer[0] + 40, pointer[1] - 20]);
  expect(await geometry(view, 'a')).toMatchObject({ x: before.x + 40, y: before.y - 20 });

  await button(view, '1:1').click();
  expect((await geometry(view, 'b')).width).toBe(384);
  await press(view, 'f');
  expect(await geometry(view)).toMatchObject({ x: fitted.x, y: fitted.y, width: fitted.width });
});

test('splitters, the grip and full screen resize the pictures', async ({ lab }) => {
  const view = await lab.show(SAMPLES);
  const [a, output] = [picture(view, 'a'), picture(view)];
  const [width, height] = [await widthOf(output), await heightOf(output)];
  const separator = (name: string) => view.getByRole('separator', { name });
  await dragBy(separator('Between the images and the output'), [-120, 0]);
  await expect.poll(() => widthOf(output)).toBeCloseTo(width + 120, -1);
  const narrowed = await widthOf(a);
  await separator('Between A and B').press('ArrowRight');
  await expect.poll(() => widthOf(a)).toBeGreaterThan(narrowed + 10);

  await dragBy(separator('Height of the pictures'), [0, -100]);
  await expect.poll(() => heightOf(output)).toBeCloseTo(height - 100, -1);
  await expect.poll(async () => (await geometry(view)).height).toBeCloseTo(height - 100, -1);

  await button(view, 'Full screen').click();
  await expect.poll(async () => (await geometry(view)).height).toBeGreaterThan(height + 100);
  await press(view, 'Shift+F');
  await expect.poll(() => heightOf(output)).toBeCloseTo(height - 100, -1);
});

test('the view fits the size that its layout or its container gives', async ({ lab }) => {
  const view = await lab.show(`
from ipywidgets import HBox, Tab
w = MantisDiff(np.zeros((8, 8)), layout={"width": "500px", "height": "350px"})
tab = Tab([HBox([w])]); tab`);
  const size = async () => [await widthOf(view), await heightOf(view)];
  await expect.poll(size).toEqual([500, 350]);
  await lab.exec('w.layout.height = "800px"');
  await expect.poll(size).toEqual([500, 800]);
  await lab.exec('w.layout.height = None; tab.children = [w]; tab.layout.height = "400px"');
  await expect.poll(() => heightOf(view)).toBeLessThan(400);
  await expect(button(view, 'Full screen')).toBeInViewport({ ratio: 1 });
});

test('a key finds the one differing pixel of a 4K pair', async ({ lab }) => {
  const view = await lab.show(`
a = np.full((2160, 3840), 90, "uint8"); b = a.copy(); b[1234, 3001] = 91
MantisDiff(a, b, linear=False, scale=255)`);
  await expect(metric(view, 'Differing')).toHaveText('Differing 1 px');
  await press(view, 'w');
  await expect(view.locator('.mantis-readout [data-row=output]')).toBeVisible();
  expect(await readout(view)).toEqual(['x 3001, y 1234', 'A 90', 'B 91', 'Output 255']);
  const corner = (x: number) => [(x + 0.12) / 3840, 1234.12 / 2160] as const;
  const colors = await colorsAt(lab, view, 'output', corner(3001), corner(3002));
  expect(colors).toEqual([near(255, 255, 255), near(0, 0, 0)]);
});

test('metrics are live, and a dragged region reaches them and Python', async ({ lab }) => {
  const view = await lab.show(`
a = np.zeros((20, 20, 3), "uint8"); b = a.copy(); b[:10, :10] = 51
w = MantisDiff(a, b); w`);
  // A quarter of the pixels are off by 0.2, so the mean square is 0.01.
  await expect(view.locator('[data-metric]')).toHaveText([
    'PSNR 20.00 dB',
    'RMSE 0.1',
    'MAE 0.05',
    'Max 0.2',
    'Differing 100 px',
  ]);
  await button(view, 'Histogram').click();
  const histogram = view.getByRole('img', { name: 'Histogram of errors' });
  await expect(histogram).toContainText('Largest channel error, in 8-bit steps');
  await expect(histogram.locator('rect')).toHaveText(['Error 51: 100 px']);

  const [from, to] = [await placeOf(view, [0.73, 0.28]), await placeOf(view, [0.28, 0.13])];
  await lab.page.keyboard.down('Shift');
  await drag(lab.page, from, to);
  await lab.page.keyboard.up('Shift');
  await expectValue(lab, 'w.region').toEqual([5, 2, 10, 4]);
  await expect(metric(view, 'MAE')).toHaveText('MAE 0.1');
  await expect(view.getByRole('row', { name: 'B mean' })).toHaveText(/0.1\s*0.1\s*0.1\s*1$/);

  await lab.exec('w.region = (12, 12, 4, 4)');
  await expect(view.locator('.mantis-metrics')).toHaveText('4 × 4 at 12, 12Identical');
  await press(view, 'Escape');
  await expectValue(lab, 'w.region').toBe(null);
  await lab.exec('w.image_b = a[:10]');
  await expect(view.locator('.mantis-metrics')).toContainText('Sizes differ');
  await expect(view.locator('.mantis-metrics')).not.toContainText('Identical');
});

test('a region, touch and zoom have other ways: a button, keys and fingers', async ({ lab }) => {
  const { page } = lab;
  const view = await lab.show(`w = MantisDiff(${flat('0')}, ${flat('9')})\nw`);
  const [from, to] = [await placeOf(view, [0.28, 0.28]), await placeOf(view, [0.6, 0.4])];
  await button(view, 'Select a region').click();
  await drag(page, from, to);
  await expectValue(lab, 'w.region').toEqual([4, 4, 6, 3]);
  await page.keyboard.down('Alt');
  await drag(page, from, to);
  await page.keyboard.up('Alt');
  await expectValue(lab, 'w.touch').toEqual([expect.closeTo(0.6, 2), expect.closeTo(0.4, 2)]);
  await press(view, 's', 'Enter');
  await expectValue(lab, 'w.region, w.touch').toEqual([
    [0, 0, 16, 16],
    [0.5, 0.5],
  ]);

  const { width } = await geometry(view);
  const [x, y] = await placeOf(view, [0.5, 0.5]);
  const devtools = await page.context().newCDPSession(page);
  const fingers = (type: 'touchStart' | 'touchMove' | 'touchEnd', ...offsets: number[]) => {
    const touchPoints = offsets.map((offset, id) => ({ x: x + offset, y, id }));
    return devtools.send('Input.dispatchTouchEvent', { type, touchPoints });
  };
  await fingers('touchStart', -40, 40);
  await fingers('touchMove', -80, 80);
  await fingers('touchEnd');
  await expect.poll(async () => (await geometry(view)).width).toBeCloseTo(2 * width, -1);
  await devtools.detach();
});

test('captions describe the images as text, and choose layers', async ({ lab }) => {
  const view = await lab.show(`
b = Image(np.zeros((3, 9, 12), "float32"), name="<img src=x>")
w = MantisDiff("reference.exr", b); w`);
  const [a, b] = ['a', 'b'].map((side) => view.locator(`.mantis-caption[data-side=${side}]`));
  await expect(a).toContainText('reference.exr');
  await expect(a).toContainText('384 × 384 · RGB float16 · linear');
  await expect(b).toContainText('<img src=x>');
  await expect(b).toContainText('12 × 9 ≠ A');
  await b.getByRole('button', { name: /notes? on B/ }).click();
  await expect(b.getByText((await lab.value<string[]>('b.notes'))[0])).toBeVisible();

  await view.getByRole('combobox', { name: 'Layer of A' }).selectOption('depth');
  await expect(a).toContainText('384 × 384 · Y float');
  // Everything in the box is further away than 1.
  await lab.exec('w.display = "color"');
  await expect.poll(() => middleOf(lab, view, 'a')).toEqual([255, 255, 255]);
});

test('a colour map has a legend, which exposure leaves true', async ({ lab }) => {
  const images = `${flat('0, 0, 0')}, ${flat('51, 51, 51')}`;
  const view = await lab.show(`MantisDiff(${images}, preset="heatmap", scale=4, linear=False)`);
  await expect(view.locator('.mantis-legend > span')).toHaveText(['0', '', '0.25', /B − A/]);
  const [onRamp] = await lab.colors(view.locator('.mantis-ramp'), [0.8, 0.5]);
  await press(view, 'e', 'e');
  expect(await middleOf(lab, view)).toEqual(onRamp.map((level) => expect.closeTo(level, -1.2)));
  expect(await middleOf(lab, view, 'b')).toEqual(near(73, 73, 73));
});

test('digits and the buttons pick a candidate, and keep the zoom', async ({ lab }) => {
  const candidates = `{"one": ${flat('10, 10, 10')}, "<b>": ${flat('20, 20, 20')}}`;
  const view = await lab.show(`w = MantisDiff(${flat('0, 0, 0')}, candidates=${candidates})\nw`);
  await press(view, '-', '-', 'ArrowLeft', '2');
  const zoomed = await geometry(view);
  await expect.poll(() => middleOf(lab, view, 'b')).toEqual([20, 20, 20]);
  expect(await lab.value('w.selected')).toBe('<b>');
  await view.getByRole('button', { name: /^one/ }).click();
  await expect.poll(() => middleOf(lab, view, 'b')).toEqual([10, 10, 10]);
  expect(await geometry(view)).toEqual(zoomed);
  expect(zoomed.width).toBe(128);
});

test('panes of any colour have a plain divider between them', async ({ lab }) => {
  const view = await lab.show(
    `w = MantisDiff(${flat('255')}, ${flat('255')}, viewport=(4, 4, 2, 2))\nw`,
  );
  const divider = view.getByRole('separator', { name: 'Between A and B' });
  const across = Array.from({ length: 7 }, (_, step) => [(step + 0.5) / 7, 0.5] as const);
  const levels = async () => (await lab.colors(divider, ...across)).map(([red]) => red);
  expect(await widthOf(divider)).toBeGreaterThan(5);
  expect(Math.min(...(await levels()))).toBeLessThan(200);
  await lab.theme('Dark');
  expect(Math.max(...(await levels()))).toBeGreaterThan(80);
});

test("a number that a pane's edge or the wipe would cut is left out", async ({ lab }) => {
  await lab.page.evaluate(() => {
    const { prototype } = CanvasRenderingContext2D;
    const { fillText } = prototype;
    Object.assign(globalThis, { numbers: new Set() });
    prototype.fillText = function (...args) {
      globalThis.numbers.add(args[0]);
      fillText.apply(this, args);
    };
  });
  const written = async (change: string) => {
    await lab.page.evaluate('numbers.clear()');
    await lab.exec(change);
    return expect.poll(() => lab.page.evaluate('[...numbers].sort().join(" ")'));
  };
  await lab.show(`a = np.tile(np.arange(100, 140, dtype="uint8"), (40, 1))
w = MantisDiff(a, a + 100, shader="0.0"); w`);
  // The edges go through the middles of columns 1 and 4.
  await (await written('w.viewport = (1.5, 9, 3, 1)')).toBe('0 102 103 202 203');
  // Neither pixel's middle is in view, so its number moves into the part that is.
  await (await written('w.viewport = (1.55, 9, 0.9, 0.9)')).toBe('0 101 102 201 202');
  await (await written('w.update(mode="wipe", viewport=(1, 9, 5, 1))')).toBe('101 102 204 205');
});

test("a shader's error shows one line, and moves into the editor", async ({ lab }) => {
  const view = await lab.show(`w = MantisDiff(shader="max(a, true)", size=(8, 8))\nw`);
  const problem = view.locator('.mantis-problem');
  await expect(problem.locator('summary')).toHaveText(/^Line 1, column 1: .*max[^\n]*$/);
  expect(await heightOf(problem)).toBeLessThan(30);
  await button(view, 'Edit shader').click();
  await expect(view.locator('.cm-content')).toBeVisible();
  await view.locator('.mantis-editor-box summary').press('Enter');
  await expect(problem.getByText(/candidate functions/)).toBeVisible();
  await button(view, 'Edit shader').click();
  await expect(problem).toBeVisible();
});

test('no key but Save reaches the notebook, until Escape leaves', async ({ lab }) => {
  const { page } = lab;
  const view = await lab.show(SAMPLES);
  const cells = () => page.evaluate(() => JSON.stringify(panel.model!.sharedModel.cells));
  const before = await cells();
  await picture(view).click();
  const keys = [...'abddxzm1r00ii', 'ArrowUp', 'Enter', 'Shift+Enter', 'Control+Enter', 'Shift+M'];
  for (const key of keys) await page.keyboard.press(key);
  await button(view, 'Fit').focus();
  for (const key of 'abdd') await page.keyboard.press(key);

  await press(view, '?');
  const help = view.getByRole('dialog', { name: 'Keyboard shortcuts' });
  await expect(help).toContainText('Jump to the worst pixel');
  await page.keyboard.press('Escape');
  await expect(help).toBeHidden();
  await expect(view.locator('.mantis-stage')).toBeFocused();
  expect(await cells()).toBe(before);
  await expect(page.locator('.jp-Dialog')).toHaveCount(0);

  await press(view, 'Control+s');
  await expect.poll(() => page.evaluate(() => panel.model!.dirty)).toBe(false);
  await page.keyboard.press('Escape');
  await page.keyboard.press('b');
  await expect
    .poll(async () => JSON.parse(await cells()).length)
    .toBe(JSON.parse(before).length + 1);
});

test('axe finds nothing serious, in either theme, and nothing overflows', async ({ lab }) => {
  const { page } = lab;
  const view = await lab.show(`
w = MantisDiff("reference.exr", candidates={"small": np.zeros((3, 9, 9))}, preset="side-by-side")
w.region = (1, 2, 30, 40); w`);
  await page.evaluate(AXE);
  const audit = async () => {
    await expect(view.locator('.mantis-metrics')).toHaveAttribute('aria-busy', 'false');
    await settled(view);
    const found = await page.evaluate(`axe.run('.mantis-view').then(({ violations }) => violations
      .filter(({ impact }) => impact === 'serious' || impact === 'critical')
      .flatMap(({ id, nodes }) => nodes.map(({ html }) => id + ': ' + html)))`);
    expect(found).toEqual([]);
  };
  for (const name of ['Histogram', 'Options', 'Edit shader']) await button(view, name).click();
  await expect(view.locator('.cm-content')).toBeVisible();
  await button(view, 'More').click();
  await audit();
  await page.keyboard.press('Escape');
  await view.locator('.cm-content').press('ControlOrMeta+End');
  await page.keyboard.insertText('\n'.repeat(30));
  await page.keyboard.press('Control+Space');
  await expect(view.getByRole('listbox', { name: 'Completions' })).toBeInViewport({ ratio: 0.99 });
  await audit();
  await page.keyboard.press('Escape');

  await lab.theme('Dark');
  await lab.exec('w.mode = "wipe"; w.shader += "oops"');
  await expect(view.locator('.mantis-problem')).toBeVisible();
  await page.setViewportSize({ width: 460, height: 1600 });
  await expect.poll(() => widthOf(view)).toBeLessThan(400);
  await passFrames(page);
  await audit();
  expect(await view.evaluate((root) => root.scrollWidth - root.clientWidth)).toBe(0);
  await press(view, '?');
  await audit();
});

test('in Notebook 7, on a dense, wide-gamut, extended-range screen', async ({
  gpuBrowser,
  server,
}) => {
  const lab = await Notebook.open(gpuBrowser, server, { app: 'notebooks', deviceScaleFactor: 2 });
  await lab.page.evaluate(() => {
    const real = matchMedia;
    window.matchMedia = (query) => real(/color-gamut|dynamic-range/.test(query) ? 'all' : query);
  });
  const view = await lab.show(`
a = np.full((200, 200, 3), (200, 100, 50), "uint8"); a[:, 1::2] = 0
w = MantisDiff(a, preset="pass-through", mode="diff"); w`);
  // Notebook 7 sees keys before the view does, and would take these two for a restart.
  await press(view, '0', '0');
  await expect(lab.page.locator('.jp-Dialog')).toHaveCount(0);
  expect((await geometry(view)).width).toBe(100);
  const columns = [100.5, 101.5, 102.5, 103.5].map((x) => [x / 200, 0.5] as const);
  const colors = (await colorsAt(lab, view, 'output', ...columns)).sort();
  expect(colors).toEqual([near(0, 0, 0), near(0, 0, 0), near(200, 100, 50), near(200, 100, 50)]);
  const canvas = picture(view).locator('canvas');
  const configuration = await canvas.evaluate((element: HTMLCanvasElement) => {
    const { colorSpace, format, toneMapping } = element.getContext('webgpu')!.getConfiguration()!;
    return [colorSpace, format, toneMapping!.mode];
  });
  expect(configuration).toEqual(['display-p3', 'rgba16float', 'extended']);
  await view.getByRole('slider', { name: 'Scale' }).fill('7');
  await expectValue(lab, 'w.scale').toBe(7);
  await lab.close();
});
