// One view with two sources of pictures: each of these runs with WebGPU and without.
import { button, enter, expectValue, picture, solid } from './controls';
import { expect } from './lab';
import { colorsAt, dragBy, flat, framesOf, geometry, middleOf, near } from './viewer';
import { placeOf, press, readout, settled, SOURCES } from './viewer';

const PAIR = `${flat('200, 100, 50')}, ${flat('180, 100, 90')}`;

for (const [source, test] of Object.entries(SOURCES)) {
  test.describe(`pictures from the ${source}`, () => {
    test('the panes show A, B and the diff, and follow the toolbar', async ({ notebook: lab }) => {
      const view = await lab.show(`w = MantisDiff(${PAIR}, linear=False)\nw`);
      await expect(view).toHaveAttribute('data-source', source);
      const reason =
        'This browser offers no WebGPU adapter. The kernel draws the pictures instead.';
      await expect(view.locator('.mantis-fallback')).toHaveText(source === 'gpu' ? '' : reason);
      expect(await middleOf(lab, view, 'a')).toEqual([200, 100, 50]);
      expect(await middleOf(lab, view, 'b')).toEqual([180, 100, 90]);
      expect(await middleOf(lab, view)).toEqual([20, 0, 40]);

      await view.getByRole('slider', { name: 'Scale' }).fill('3');
      expect(await middleOf(lab, view)).toEqual([60, 0, 120]);
      await enter(view, 'Scale value', 12);
      expect(await middleOf(lab, view)).toEqual([240, 0, 255]);
      await enter(view, 'Scale value', 1);
      await view.getByRole('checkbox', { name: 'Linear RGB' }).check();
      // By hand: 0.5776 - 0.4564 and 0.1022 - 0.0319 in linear light, encoded again.
      expect(await middleOf(lab, view)).toEqual(near(98, 0, 75));
      await view.getByRole('combobox', { name: 'Preset' }).selectOption('pass-through');
      expect(await middleOf(lab, view)).toEqual([200, 100, 50]);
      await expectValue(lab, 'w.preset, w.scale, w.linear').toEqual(['pass-through', 1, true]);

      await button(view, 'Capture').click();
      await expect(view.locator('.mantis-message')).toContainText('Captured');
      expect(await lab.value('w.captured[0, 0]')).toEqual([200, 100, 50, 255]);
    });

    test('exposure, channels and zoom do not run the shader', async ({ notebook: lab }) => {
      const images = `${flat('0.25, 0.5, 0.0, 1.0', 'float16')}, ${flat('1, 0, 0, 0.2', 'float32')}`;
      const view = await lab.show(`w = MantisDiff(${images})\nw`);
      const frames = await framesOf(view);
      expect(await middleOf(lab, view, 'a')).toEqual(near(137, 188, 0));
      const across = Array.from({ length: 12 }, (_, step) => [0.3 + step / 100, 0.5] as const);
      const checks = await colorsAt(lab, view, 'b', ...across);
      expect(new Set(checks.map(String)).size, 'a checkerboard shows through').toBe(2);

      await press(view, 'e', 'e', 'e', 'Shift+E');
      expect(await middleOf(lab, view, 'a')).toEqual(near(188, 255, 0));
      await expectValue(lab, 'w.exposure').toBe(1);
      await press(view, 'r', 'c');
      expect(await middleOf(lab, view, 'b')).toEqual([255, 0, 0]);
      await press(view, 'c', 'c', '+');
      expect(await middleOf(lab, view, 'a')).toEqual(near(188, 188, 188));
      await view.getByRole('combobox', { name: 'Channels' }).selectOption('a');
      expect(await middleOf(lab, view, 'b')).toEqual(near(51, 51, 51));
      expect(await framesOf(view)).toBe(frames);
    });

    test('reduced, light is averaged and one NaN still shows', async ({ notebook: lab }) => {
      const view = await lab.show(`
a = np.zeros((1200, 1200), "float32"); a[:, ::2] = 1
b = a.copy(); b[300, 300] = np.nan; b[900, 900] = np.inf
MantisDiff(a, b)`);
      await press(view, '0', '-', '-');
      expect((await geometry(view, 'a')).width).toBe(300);
      const [stripes] = await colorsAt(lab, view, 'a', [0.25, 0.25]);
      expect(stripes).toEqual(near(188, 188, 188));
      const marks = await colorsAt(lab, view, 'b', [0.251, 0.251], [0.751, 0.751]);
      expect(marks).toEqual([
        [255, 0, 255],
        [0, 255, 255],
      ]);
      await expect(view.locator('.mantis-metrics')).toContainText('non-finite');
    });

    test('magnified, pixels are crisp and carry their values', async ({ notebook: lab }) => {
      const view = await lab.show(`
a = np.zeros((40, 40), "uint8"); a[:, 20:] = 255
MantisDiff(a, preset="pass-through", mode="diff")`);
      const onePixel = 1 / (await geometry(view)).width;
      const edge = await colorsAt(
        lab,
        view,
        'output',
        [0.5 - onePixel, 0.5],
        [0.5 + onePixel, 0.5],
      );
      expect(edge.map(([red]) => red)).toEqual([0, 255]);

      await lab.page.evaluate(() => {
        const { prototype } = CanvasRenderingContext2D;
        const [{ fillText }, written] = [prototype, new Set()];
        Object.assign(globalThis, { written });
        prototype.fillText = function (...args) {
          written.add(args[0]);
          fillText.apply(this, args);
        };
      });
      const written = () => lab.page.evaluate('[...written].sort()');
      await press(view, '+');
      expect(await written()).toEqual([]);
      await press(view, '+', '+');
      expect(await written()).toEqual(['0', '255']);
    });

    test('the pointer reads stored values, and a click sets touch', async ({ notebook: lab }) => {
      const view = await lab.show(`
a = np.zeros((4, 8, 3), "uint16"); a[1, 6] = 65535, 1000, 7
b = np.zeros((4, 8), "uint16"); b[1, 6] = 1001
w = MantisDiff(a, b); w`);
      await lab.page.mouse.click(...(await placeOf(view, [6.5 / 8, 1.5 / 4], 'a')));
      expect(await readout(view)).toEqual([
        'x 6, y 1',
        'A 65535 1000 7',
        'B 1001',
        'Output 64534 1 994 65535',
      ]);
      const touch = [6.5 / 8, 1.5 / 4].map((value) => expect.closeTo(value, 1.5));
      await expectValue(lab, 'w.touch').toEqual(touch);

      await lab.exec(`w.image_a = ${flat('2.5, -1, 1e-5', 'float32', '(4, 8)')}
w.image_b = ${flat('0.5, 0.25, 0', 'float16', '(4, 8)')}`);
      await expect
        .poll(async () => (await readout(view)).slice(1))
        .toEqual(['A 2.5 -1 1e-5', 'B 0.5 0.25 0', 'Output 2 1.25 1e-5 1']);
    });

    test('wipe, flicker and Shift put A and B in one place', async ({ notebook: lab }) => {
      const [a, b] = [
        [200, 100, 50],
        [180, 100, 90],
      ];
      const view = await lab.show(`w = MantisDiff(${PAIR}, linear=False)\nw`);
      await button(view, 'Diff').click();
      await expect(picture(view, 'a')).toBeHidden();
      await picture(view).click({ position: { x: 5, y: 5 } });
      await lab.page.keyboard.down('Shift');
      expect(await middleOf(lab, view)).toEqual(a);
      await lab.page.keyboard.up('Shift');
      expect(await middleOf(lab, view)).toEqual([20, 0, 40]);

      await button(view, 'Wipe').click();
      const sides = () => colorsAt(lab, view, 'output', [0.4, 0.3], [0.6, 0.3]);
      expect(await sides()).toEqual([a, b]);
      await dragBy(view.getByRole('slider', { name: 'Wipe' }), [200, 0]);
      expect(await sides()).toEqual([a, a]);

      await press(view, 'm');
      await expectValue(lab, 'w.mode').toBe('flicker');
      const stage = view.locator('.mantis-stage');
      for (const [side, color] of Object.entries({ b, a })) {
        // Paused from inside the page, so that it cannot flip again in between.
        await stage.evaluate(async (stage, side) => {
          while (stage.dataset.flicker !== side) await new Promise(requestAnimationFrame);
          stage.dispatchEvent(new KeyboardEvent('keydown', { key: ' ', bubbles: true }));
        }, side);
        expect(await middleOf(lab, view)).toEqual(color);
        await press(view, 'Space');
      }
    });

    test('a shader error is placed, and the last good shader goes on', async ({
      notebook: lab,
    }) => {
      const bad = JSON.stringify(solid('nonsense', '// One.\n'));
      const view = await lab.show(`w = MantisDiff(${PAIR}, linear=False, shader=${bad})\nw`);
      const problem = view.locator('.mantis-problem');
      await expect(problem).toHaveText(/^Line 2, column 49: .*nonsense/);
      await expectValue(lab, 'len(w.diagnostics)').toBe(1);
      expect(await middleOf(lab, view, 'b')).toEqual([180, 100, 90]);
      await expect(picture(view)).toContainText('The shader has an error.');

      await lab.exec(`w.shader = ${JSON.stringify(solid('vec3f(uni.scale / 5.0)'))}`);
      await expect(problem).toBeHidden();
      expect(await middleOf(lab, view)).toEqual([51, 51, 51]);
      await expectValue(lab, 'len(w.diagnostics)').toBe(0);

      await lab.exec(`w.shader = ${bad}`);
      await expect(problem).toBeVisible();
      expect(await middleOf(lab, view)).toEqual([51, 51, 51]);
      await enter(view, 'Scale value', 2);
      await settled(view);
      expect(await middleOf(lab, view)).toEqual([102, 102, 102]);
      await expect(problem).toBeVisible();
    });
  });
}
