// What is in sight, as Python sets and reads it, and as linked widgets share it.
import { expectValue, picture } from './controls';
import { expect, test } from './lab';
import { geometry, passFrames, press, SOURCES, watchKernel } from './viewer';

const RAMP = 'ramp = np.tile(np.arange(200, dtype="uint8"), (200, 1))';

for (const [source, test] of Object.entries(SOURCES)) {
  test(`Python sets and reads the viewport, with the ${source}`, async ({ notebook: lab }) => {
    const view = await lab.show(`${RAMP}
w = MantisDiff(ramp, ramp, viewport=(100, 20, 20, 20)); w`);
    const shownAt = async (across: number) =>
      (await lab.colors(picture(view, 'a'), [across, 0.5]))[0][0];
    expect([await shownAt(0.025), await shownAt(0.975)]).toEqual([100, 119]);
    await lab.exec('w.viewport = (30, 30, 40, 40)');
    await expect.poll(() => shownAt(0.51)).toBe(50);
    expect(await lab.value('w.viewport'), 'a view that follows sends nothing').toEqual([
      30, 30, 40, 40,
    ]);

    await press(view, '0');
    const { width, height } = (await geometry(view, 'a')).room;
    const inSight = [50 - width / 2, 50 - height / 2, width, height];
    await expectValue(lab, 'w.viewport').toEqual(inSight.map((one) => expect.closeTo(one, -0.3)));
    await press(view, 'f');
    await expectValue(lab, 'w.viewport').toBe(null);
  });
}

test('a drag moves a linked view at once, and tells the kernel when it ends', async ({ lab }) => {
  const { page } = lab;
  await page.setViewportSize({ width: 900, height: 1400 });
  const first = await lab.show(`${RAMP}\nw = MantisDiff(ramp, ramp, viewport=(50, 50, 40, 40)); w`);
  const second = await lab.show(`
from ipywidgets import jslink
v = MantisDiff(ramp, ramp, viewport=w.viewport)
link = jslink((w, "viewport"), (v, "viewport")); v`);
  for (const view of [first, second]) await expect(view).toContainText('Identical');
  await first.scrollIntoViewIfNeeded();
  const sent = await watchKernel(lab);
  const updates = async () => (await sent()).filter(({ method }) => method === 'update');
  const { x, width, room } = await geometry(first, 'a');
  await page.mouse.move(room.x + 100, room.y + 100);
  await page.mouse.down();
  await page.mouse.move(room.x + 40, room.y + 100, { steps: 6 });
  await expect.poll(async () => (await geometry(second, 'a')).x).toBe(x - 60);
  await passFrames(page, 30);
  expect(await updates()).toEqual([]);

  await page.mouse.up();
  const middle = expect.closeTo(70 + (60 * 200) / width, 1);
  const middles = '[one.viewport[0] + one.viewport[2] / 2 for one in (w, v)]';
  await expectValue(lab, middles).toEqual([middle, middle]);
  expect(await updates(), 'one for each widget').toHaveLength(2);
  await press(second, 'f');
  await expect.poll(async () => (await geometry(first, 'a')).width).toBeLessThanOrEqual(room.width);
});
