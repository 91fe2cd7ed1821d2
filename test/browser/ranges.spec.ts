// The warning about a range, and its button.
import { button, expectValue } from './controls';
import { expect, test } from './lab';
import { flat, middleOf, near, placeOf, readout } from './viewer';

test('floats in 0..255 get a warning whose button reads them so', async ({ lab }) => {
  const [a, b] = [flat('200, 100, 50', 'float32'), flat('190, 100, 50', 'float32')];
  const view = await lab.show(`w = MantisDiff(${a}, ${b})\nw`);
  const warning = view.locator('.mantis-warning');
  await expect(warning).toContainText('A and B look like floats in 0..255');
  expect(await middleOf(lab, view, 'a')).toEqual([255, 255, 255]);

  await button(view, 'Read as 0..255').click();
  await expect(warning).toHaveCount(0);
  await expectValue(lab, 'w.data_range').toBe(255);
  await expect.poll(() => middleOf(lab, view, 'a')).toEqual(near(200, 100, 50));
  await lab.page.mouse.move(...(await placeOf(view, [0.5, 0.5], 'a')));
  await expect
    .poll(async () => (await readout(view)).slice(1, 3))
    .toEqual(['A 200 100 50', 'B 190 100 50']);

  await lab.run('w.data_range = None');
  await button(warning, 'Dismiss').click();
  await expect(warning).toHaveCount(0);
});
