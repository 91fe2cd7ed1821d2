// The presets that draw a map, in the view.
import { expect, test } from './lab';
import { placeOf, press } from './viewer';

test('the flip preset draws its map, under a legend that follows the scale', async ({ lab }) => {
  const view = await lab.show(`
a, b = (np.full((64, 64), level, "uint8") for level in (0, 255))
w = MantisDiff(a, b, preset="flip", scale=2); w`);
  const output = view.locator('.mantis-pane[data-pane=output] .mantis-picture');
  const shown = async () => (await lab.colors(output, [0.5, 0.5]))[0];
  // The last colour of magma, and then its first.
  await expect.poll(shown).toEqual([252, 253, 191]);
  await expect(view.locator('.mantis-legend')).toHaveText(/^0\s*0\.5\s*FLIP error$/);
  await lab.exec('w.image_b = a; w.scale = 4');
  await expect.poll(shown).toEqual([0, 0, 4]);
  await expect(view.locator('.mantis-legend')).toHaveText(/^0\s*0\.25\s*FLIP error$/);
  await output.hover();
  await expect(view.locator('.mantis-reading')).toHaveText('0');
});

test('a colour-mapped pixel is read as the value that it stands for', async ({ lab }) => {
  const view = await lab.show(`
a = np.zeros((1, 3), "float32")
w = MantisDiff(a, a + np.float32([0.123, -0.4, 2]), preset="signed-diff", scale=2); w`);
  const expectAt = async (column: number, text: string) => {
    await lab.page.mouse.move(...(await placeOf(view, [(column + 0.5) / 3, 0.5], 'a')));
    await expect(view.locator('.mantis-reading')).toHaveText(text);
  };
  await expectAt(0, '0.123');
  await expectAt(1, '-0.4');
  await expectAt(2, '2');
  const [readout, stage] = await Promise.all(
    ['.mantis-readout', '.mantis-stage'].map((part) => view.locator(part).boundingBox()),
  );
  expect(readout!.y).toBeGreaterThanOrEqual(stage!.y + stage!.height - 1);

  await lab.exec('w.shader = w.shader.replace("@legend diverging", "@legend viridis")');
  await expect(view.locator('.mantis-legend')).toHaveText(/^0\s*0\.5/);
  await press(view, 'w');
  await expect(view.locator('.mantis-reading')).toBeHidden();
});
