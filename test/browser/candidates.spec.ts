// Many methods at once: their scores, the grid, and one layer for all.
import type { Locator } from '@playwright/test';
import { button, enter, expectValue, picture } from './controls';
import { expect, test, type Notebook } from './lab';
import { flat, geometry, middleOf, near, placeOf, press, readout, settled } from './viewer';
import { SOURCES, watchGpu, watchKernel } from './viewer';

// Off by 51, 17 and 34 of 255 in every channel, so the PSNRs are 20 log10 of 5, 15 and 7.5.
const THREE = `
candidates = {"far": ${flat('151, 151, 151')}, "near": ${flat('117, 117, 117')}, "<b>": ${flat('66, 66, 66')}}
w = MantisDiff(${flat('100, 100, 100')}, candidates=candidates, linear=False)\nw`;
const NAMES = ['far', 'near', '<b>'];
const SCORED = ['1far13.98 dB', '2near23.52 dB', '3<b>17.50 dB'];

const tile = (name: string) => `"candidate ${name}"`;
const grey = (level: number) => [level, level, level];

async function tileColors(lab: Notebook, view: Locator, names = NAMES) {
  const colors = [];
  for (const name of names) colors.push(await middleOf(lab, view, tile(name)));
  return colors;
}

for (const [source, test] of Object.entries(SOURCES)) {
  test.describe(`candidates from the ${source}`, () => {
    test('they show with their scores, and going back moves no pixels', async ({
      notebook: lab,
    }) => {
      const view = await lab.show(THREE);
      const choices = view.getByRole('group', { name: 'Candidates' }).getByRole('button');
      const best = choices.filter({ has: lab.page.getByRole('img', { name: 'Best' }) });
      await expect(choices).toHaveText(SCORED);
      await expect(best).toHaveText([SCORED[1]]);
      if (source === 'gpu') {
        const next = 'w._candidates[1]["images"]["b"]["id"]';
        await expectValue(lab, `${next} in w._connection.link._sent`).toBe(true);
      }
      await choices.nth(1).click();
      await expect.poll(() => middleOf(lab, view)).toEqual(grey(17));
      await choices.nth(2).click();
      await expect.poll(() => middleOf(lab, view)).toEqual(grey(34));
      await expect(choices.nth(2)).toHaveAttribute('aria-pressed', 'true');

      const sent = await watchKernel(lab);
      if (source === 'gpu') await watchGpu(lab.page);
      await press(view, '1');
      await expect.poll(() => middleOf(lab, view)).toEqual(grey(51));
      await press(view, '[');
      await expect.poll(() => middleOf(lab, view, 'b')).toEqual(grey(66));
      await lab.page.mouse.move(...(await placeOf(view, [0.5, 0.5], 'b')));
      expect(await readout(view)).toContain('B 66 66 66');
      expect((await sent()).filter(({ method }) => /read|render/.test(method))).toEqual([]);
      if (source === 'gpu') {
        // The view may have made one more output, to draw the next candidate ahead.
        const labels = () => lab.page.evaluate(() => [...gpuLog.textures].map((one) => one.label));
        await expect.poll(async () => (await labels()).join()).toMatch(/^(output[^,]*)?$/);
      }

      await lab.exec(`w.candidates = {**w.candidates, "same": w.image_a}`);
      await expect(best).toHaveText(['4same∞ dB']);
      await choices.first().press('g');
      await expect(view.locator('.mantis-stage')).toBeFocused();
      await lab.exec('w.shown_metrics = ["mae"]');
      await expect(view.locator('.mantis-grid')).toContainText('Scores: MAE');
      await expect(view.locator('.mantis-tile-caption').nth(1)).toHaveText('1far0.2');
    });

    test('the grid has one camera, images or diffs, and a click selects', async ({
      notebook: lab,
    }) => {
      const view = await lab.show(THREE);
      await button(view, 'Grid').click();
      const captions = view.locator('.mantis-tile-caption');
      await expect(captions).toHaveText(['AReference', ...SCORED]);
      await expect(captions.nth(2).getByRole('img', { name: 'Best' })).toBeVisible();
      expect(await tileColors(lab, view)).toEqual([151, 117, 66].map(grey));
      expect(await middleOf(lab, view, 'a')).toEqual(grey(100));

      await button(view, 'Diffs').click();
      await enter(view, 'Scale value', 2);
      expect(await tileColors(lab, view)).toEqual([102, 34, 68].map(grey));
      await picture(view, tile('<b>')).hover();
      expect((await readout(view)).slice(2)).toEqual(['B 66 66 66', 'Output 68 68 68 255']);
      await picture(view, tile('near')).click();
      await expectValue(lab, 'w.selected, w.mode, w.touch').toEqual(['near', 'grid', [0.5, 0.5]]);
      await expect(captions.nth(2)).toHaveAttribute('aria-pressed', 'true');

      const { width } = await geometry(view, 'a');
      await lab.page.mouse.wheel(0, 240);
      await expect.poll(async () => (await geometry(view, 'a')).width).toBeCloseTo(width / 2, -0.5);
      const boxes = await view
        .locator('[data-image]')
        .evaluateAll((all) => all.map((one) => one.dataset.image!.split(' ').slice(2).join()));
      expect([boxes.length, new Set(boxes).size]).toEqual([4, 1]);

      await lab.page.mouse.move(0, 0);
      await lab.exec('w.shader += "oops"');
      await expect(view.locator('.mantis-problem')).toBeVisible();
      expect(await tileColors(lab, view, ['far']), 'the last good shader').toEqual([grey(102)]);
      await press(view, 'g');
      await lab.exec(`w.candidates = {"far": ${flat('0, 0, 9', 'uint8', '(8, 8)')}}`);
      await expect(captions).toHaveText(['AReference', /^1farsize ≠ A/]);
      expect(await tileColors(lab, view, ['far'])).toEqual([[0, 0, 9]]);
    });

    test('all images share a layer, and two different ones are flagged', async ({
      notebook: lab,
    }) => {
      const view = await lab.show(`
import OpenEXR
for name, level in {"truth": 0, "one": 0.125, "two": 0.25}.items():
    planes = {"RGB": np.full((8, 8, 3), level, "float32")}
    planes |= {f"{layer}.{c}": np.full((8, 8), level + rise, "float32")
               for layer, rise in {"albedo": 0.25, "diffuse": 0.5}.items() for c in "RGB"}
    OpenEXR.File({}, planes).write(f"{name}.exr")
w = MantisDiff("truth.exr", candidates={"one": "one.exr", "two": "two.exr"}); w`);
      const layers = '[i.layer for i in (w.image_a, *w.candidates.values())], w.selected';
      await press(view, '-');
      const zoomed = await geometry(view);
      await view.getByRole('combobox', { name: 'Layer of B' }).selectOption('albedo');
      await expectValue(lab, layers).toEqual([Array(3).fill('albedo'), 'one']);
      await press(view, '2');
      // 0.5, and then 0.75, in linear light.
      await expect.poll(() => middleOf(lab, view, 'b')).toEqual(near(188, 188, 188));
      await press(view, 'l');
      await expect.poll(() => middleOf(lab, view, 'b')).toEqual(near(225, 225, 225));
      await press(view, 'Shift+L', 'Shift+L', 'l');
      await expectValue(lab, 'w.layer, w.selected').toEqual(['albedo', 'two']);
      expect(await geometry(view)).toEqual(zoomed);
      await expect(view.locator('.mantis-flag')).toHaveCount(0);

      await view.getByRole('combobox', { name: 'Layer of B' }).selectOption('diffuse (B only)');
      await expectValue(lab, layers).toEqual([['albedo', 'albedo', 'diffuse'], 'two']);
      const flags = ['layer ≠ A', 'diffuse ≠ A', 'Layers differ'];
      await expect(view.locator('.mantis-flag')).toHaveText(flags);
    });
  });
}

test('a grid of large images keeps to its GPU budget, and frees it', async ({ lab }) => {
  await watchGpu(lab.page);
  const view = await lab.show(`
a = np.zeros((1080, 1920), "uint8")
w = MantisDiff(a, candidates={n: a + 10 * n for n in range(1, 19)}, mode="grid"); w`);
  const pictures = () =>
    lab.page.evaluate(() => [...gpuLog.textures].filter(({ height }) => height === 1080).length);
  // Sixteen fit in 512 MiB. The pair has A, B and the output, and the tiles have an A of their own.
  await expect.poll(pictures).toBe(16 + 4);
  expect(await tileColors(lab, view, ['12', '18'])).toEqual([120, 180].map(grey));
  await press(view, 'm');
  await settled(view);
  // The pair remains, and the next candidate with its output. Measuring the output takes textures
  // too, for a moment.
  await expect.poll(pictures).toBe(3 + 2);
});
