// The presets that draw a map, in the view.
import { expect, test } from './lab';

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
});
