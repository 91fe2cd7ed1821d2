// Ranges, tone curves and small errors. Each of these runs with WebGPU and without.
import type { Locator } from '@playwright/test';
import { button, expectValue } from './controls';
import { expect } from './lab';
import { colorsAt, flat, framesOf, middleOf, near, placeOf, press, readout } from './viewer';
import { SOURCES } from './viewer';

const grey = (level: number) => near(level, level, level);
const metric = (view: Locator, name: string) => view.locator(`[data-metric="${name}"]`);

for (const [source, test] of Object.entries(SOURCES)) {
  test.describe(`the display, with pictures from the ${source}`, () => {
    test('depth and normals share a range, under a legend', async ({ notebook: lab }) => {
      const view = await lab.show(`
a = Image(np.float32([[0, 4, 4.5, 5, 6]]), name="depth")
w = MantisDiff(a, candidates={"b": np.float32([[np.inf, 4, 4.5, 6, 6]]), "c": np.float32([[0, 4, 5, 6, 8]])}); w`);
      const columns = [0, 1, 3].map((column) => [(column + 0.1) / 5, 0.1] as const);
      const legend = view.locator('.mantis-range-key .mantis-legend > span');
      const frames = await framesOf(view);
      await expect(legend).toHaveText(['4', '', '8', 'Normalized']);
      expect(await colorsAt(lab, view, 'a', ...columns)).toEqual([0, 0, 64].map(grey));
      expect(await colorsAt(lab, view, 'b', ...columns)).toEqual([
        [0, 255, 255],
        grey(0),
        grey(128),
      ]);
      await lab.page.mouse.move(...(await placeOf(view, [0.7, 0.5], 'a')));
      await expect.poll(() => readout(view)).toEqual(['x 3, y 0', 'A 5', 'B 6', 'Output 1']);
      await lab.page.mouse.move(0, 0);

      await view.getByRole('slider', { name: 'Exposure' }).fill('1');
      await expect(legend).toHaveText(['4', '', '6', 'Normalized']);
      expect(await colorsAt(lab, view, 'a', columns[2])).toEqual([grey(128)]);
      await press(view, 'r', 'n');
      await expect(legend).toHaveCount(0);
      expect(await colorsAt(lab, view, 'a', columns[1])).toEqual([grey(255)]);
      await press(view, 'd', 'd', 'd');
      await expectValue(lab, 'w.display').toBe('false-color');
      // The first colour of viridis.
      expect(await colorsAt(lab, view, 'a', columns[1])).toEqual([near(68, 1, 84)]);
      expect(await framesOf(view)).toBe(frames);

      await lab.exec(
        `w.update(candidates={}, image_a=${flat('0, -2, 1', 'float32')}, image_b=None)`,
      );
      await button(view, 'Display and tone curve').click();
      await view.getByRole('combobox', { name: 'Display' }).selectOption('signed');
      await lab.page.keyboard.press('Escape');
      await expect(legend).toHaveText(['-2', '', '2', /zero is grey/]);
      expect(await middleOf(lab, view, 'a')).toEqual(near(128, 0, 191));
    });

    test('a tone curve follows exposure, and the histogram has the values', async ({
      notebook: lab,
    }) => {
      const images = `${flat('3, 1, 0.25', 'float32')}, ${flat('3, 1, 0.75', 'float16')}`;
      const view = await lab.show(`w = MantisDiff(${images})\nw`);
      await press(view, 't');
      // By hand: 3/4, 1/2 and 1/5 in sRGB. The difference of 0.5 takes no curve.
      expect(await middleOf(lab, view, 'a')).toEqual(near(225, 188, 124));
      expect(await middleOf(lab, view)).toEqual(near(0, 0, 188));
      await press(view, 'e', 'e');
      expect(await middleOf(lab, view, 'a')).toEqual(near(238, 213, 156));
      await button(view, 'Display and tone curve').click();
      await view.getByRole('combobox', { name: 'Tone curve' }).selectOption('agx');
      await lab.page.keyboard.press('Escape');
      await expectValue(lab, 'w.tonemap').toBe('agx');
      await view.getByRole('combobox', { name: 'Preset' }).selectOption('pass-through');
      expect(await middleOf(lab, view)).toEqual(near(...(await middleOf(lab, view, 'a'))));

      await press(view, 'h');
      await view.getByRole('tab', { name: 'Values' }).click();
      const values = view.getByRole('img', { name: 'Histogram of values, from 0.25 to 3' });
      await expect(values.locator('[data-image]')).toHaveCount(6);
      await lab.page.keyboard.press('ArrowUp');
      await expect(view.getByRole('img', { name: 'Histogram of errors' })).toBeVisible();
    });

    test('an output that looks black says so, and the scale is fitted', async ({
      notebook: lab,
    }) => {
      const view = await lab.show(`
a = np.full((30, 40, 3), 0.5, "float32"); b = a.copy(); b.reshape(-1, 3)[400:838] += 1e-5
w = MantisDiff(a, b); w`);
      const notice = view.locator('.mantis-looks-black');
      await expect(notice).toContainText('438 pixels differ, too faintly to see.');
      expect(await middleOf(lab, view)).toEqual([0, 0, 0]);
      await button(notice, 'Fit the scale').click();
      await expectValue(lab, 'w.scale').toBe(100_000);
      await expect(notice).toBeHidden();
      expect(await middleOf(lab, view)).toEqual([255, 255, 255]);

      await view.getByRole('combobox', { name: 'Preset' }).selectOption('squared-error');
      await expect(notice).toBeVisible();
      await press(view, 'a');
      await expectValue(lab, 'w.scale').toBe(1e10);
      await lab.exec('w.update(preset="heatmap", image_b=a + 3)');
      await expect(metric(view, 'MAE')).toHaveText('MAE 3');
      await button(view.locator('.mantis-toolbar'), 'Fit the scale').click();
      await expectValue(lab, 'w.scale').toBe(0.2);

      await lab.exec(`w.update(preset="rgb-diff", image_b=np.dstack([a, a[..., 0]]))`);
      await expect(notice).toHaveText(/1,200 pixels differ in alpha, which this shader does not/);
      await button(notice, 'Dismiss').click();
      await expect(notice).toBeHidden();
    });

    test('the readout and the strip give the true error', async ({ notebook: lab }) => {
      const view = await lab.show(`
from mantis_diff import Metric
a = np.zeros((16, 16), "float32"); b = a + 0.25; b[:, 12:] = 7.25
w = MantisDiff(a, b, preset="heatmap", scale=4, shown_metrics=Metric("<top>", lambda a, b: b.max())); w`);
      await lab.page.mouse.move(...(await placeOf(view, [0.9, 0.53], 'a')));
      await expect.poll(() => readout(view)).toEqual(['x 14, y 8', 'A 0', 'B 7.25', 'Output 7.25']);
      await expect(metric(view, 'Mean Δ')).toHaveText('Mean Δ 2');
      await expect(metric(view, '<top>')).toHaveText('<top> 7.25');

      await button(view, 'Add a metric').click();
      // The kernel's answer to the first click must not undo the second for a moment.
      const mse = await view.getByRole('checkbox', { name: 'MSE', exact: true }).elementHandle();
      const ticks = await view
        .getByRole('checkbox', { name: '<top>' })
        .evaluateHandle((top, first) => {
          const written: boolean[] = [];
          for (const box of [first, top]) (box as HTMLElement).click();
          Object.defineProperty(top, 'checked', { set: (value) => written.push(value) });
          return written;
        }, mse);
      await lab.page.keyboard.press('Escape');
      await expect(metric(view, 'MSE')).toHaveText('MSE 13.19');
      await expectValue(lab, 'w.shown_metrics').toEqual(['mse']);
      await expect(metric(view, '<top>')).toHaveCount(0);
      expect(await ticks.jsonValue()).not.toContain(true);
      await lab.exec('w.region = (10, 0, 4, 4)');
      await expect(metric(view, 'Mean Δ')).toHaveText('Mean Δ 3.75');

      await lab.exec('w.update(preset="flip", region=None, image_a=a + 0.5)');
      const flip = await lab.value<number>('w.metrics(metrics="flip").flip');
      const shown = async () => Number((await metric(view, 'FLIP').innerText()).split(' ')[1]);
      await expect.poll(shown).toBeCloseTo(flip, 3);
      await lab.exec('w.shown_metrics = Metric("bad", lambda a, b: 1 / 0)');
      await expect(view.locator('.mantis-metrics')).toContainText(
        /PSNR.*No bad.*ZeroDivisionError/,
      );
    });
  });
}
