// The link between kernel and browser: captures from the view, large transfers, lost messages.
import fs from 'node:fs';
import path from 'node:path';
import type { Locator } from '@playwright/test';
import { expect, Notebook, test } from './lab';

const NOISE = `
rng = np.random.default_rng(1)
a, b = rng.random((2, 30, 40, 3), dtype="float32")`;

test('a capture from the view works in the cell that shows it, under Run All', async ({ lab }) => {
  await lab.add(
    `${NOISE}
w = MantisDiff(a, b, scale=3)
display(w)
first = w.capture(via="view")
w.scale = 5
second = w.capture(via="view")`,
    `print([np.allclose(got[..., :3], abs(a - b) * k) for got, k in ((first, 3), (second, 5))])`,
  );
  await lab.command('notebook:run-all-cells');
  await lab.printed(-2);
  expect(await lab.printed(-1)).toBe('[True, True]\n');
});

const output = (view: Locator) => view.locator('.mantis-pane[data-pane=output] .mantis-picture');
const shown = async (lab: Notebook) => (await lab.colors(output(lab.view), [0.5, 0.5]))[0];
const expectShown = (lab: Notebook, rgb: number[]) => expect.poll(() => shown(lab)).toEqual(rgb);
const flat = (rgb: string, size = '60, 80') => `np.full((${size}, 3), (${rgb}), "uint8")`;

/** Counts the binary bytes that reach the page from now on. */
async function countBytes(lab: Notebook): Promise<() => Promise<number>> {
  const counter = await lab.page.evaluateHandle(() => {
    const counter = { bytes: 0 };
    panel.sessionContext.session!.kernel!.iopubMessage.connect((_, { buffers = [] }) => {
      for (const buffer of buffers) counter.bytes += buffer.byteLength;
    });
    return counter;
  });
  return () => counter.evaluate(({ bytes }) => bytes);
}

test('a cell reaches the canvas, a slider reaches Python, and the pixels travel once', async ({
  lab,
}) => {
  const received = await countBytes(lab);
  const images = `${flat('100, 50, 10')}, ${flat('90, 80, 10')}`;
  const view = await lab.show(`w = MantisDiff(${images}, linear=False); w`);
  await expectShown(lab, [10, 30, 0]);
  await view.getByRole('slider', { name: 'Scale' }).fill('4');
  await expect.poll(() => lab.value('w.scale')).toBe(4);
  await expectShown(lab, [40, 120, 0]);
  await view.getByRole('button', { name: 'Capture' }).click();
  await expect
    .poll(() => lab.value('None if w.captured is None else w.captured[0, 0]'))
    .toEqual([40, 120, 0, 255]);
  await lab.run('%%mantis w\nfn main(frag: Fragment) -> vec4f { return sampleB(frag.uv).bgra; }');
  await expectShown(lab, [10, 80, 90]);
  expect(await received()).toBe(2 * 60 * 80 * 3);
});

test("the view's shader error comes back from a capture", async ({ lab }) => {
  await lab.show('w = MantisDiff(); w');
  await lab.exec('w.shader = "fn main(frag: Fragment) -> vec4f {\\n  return nope;\\n}"');
  await expect(lab.exec('w.capture(via="view")')).rejects.toThrow(/line 2, column 10: .*nope/);
});

test('a 4K float32 pair goes in, and its capture comes back intact', async ({ lab }) => {
  const printed = await lab.run(`
a, b = np.random.default_rng(2).random((2, 2160, 3840, 4), dtype="float32")
w = MantisDiff(a, b, shader="""fn main(frag: Fragment) -> vec4f {
  return vec4f(sampleA(frag.uv).rg, sampleB(frag.uv).ba);
}""")
print(np.array_equal(w.capture(via="view", timeout=170), np.dstack([a[..., :2], b[..., 2:]])))
del a, b`);
  expect(printed).toBe('True\n');
});

test('a reload brings the picture back', async ({ lab }) => {
  await lab.show(`w = MantisDiff(${flat('9, 200, 70')}, preset="pass-through"); w`);
  await lab.reload();
  await expectShown(lab, [9, 200, 70]);
  await lab.exec(`w.image_a = ${flat('1, 2, 250')}`);
  await expectShown(lab, [1, 2, 250]);
});

test('a render loop ends on its last frame, skips stale ones, and keeps none', async ({ lab }) => {
  await lab.show(`w = MantisDiff(${flat('0, 0, 0', '500, 500')}, linear=False); w`);
  const received = await countBytes(lab);
  await lab.run(`
import weakref
frames = []
for i in range(500):
    w.image_b = ${flat('i // 2, 7, 0', '500, 500')}
    frames.append(weakref.ref(w.image_b.pixels.base))`);
  await expectShown(lab, [249, 7, 0]);
  expect((await received()) / (500 * 500 * 3)).toBeLessThan(250);
  await expect.poll(() => lab.value('sum(frame() is not None for frame in frames)')).toBe(1);
  // In the page, no more than the frames in use may outlive a collection.
  const devtools = await lab.page.context().newCDPSession(lab.page);
  await expect
    .poll(async () => {
      await devtools.send('HeapProfiler.collectGarbage');
      return (await devtools.send('Runtime.getHeapUsage')).backingStorageSize;
    })
    .toBeLessThan(60e6);
});

test('a change made during a flood of prints still arrives', async ({ lab }) => {
  await lab.show(`w = MantisDiff(${flat('0, 0, 0')}, preset="pass-through"); w`);
  // While the server's rate limit is tripped it drops every message, ours too.
  await lab.exec(`
for i in range(12):
    print("x" * 1_000_000, flush=True)
    if i == 8:
        w.image_a = ${flat('30, 60, 90', '1500, 1500')}`);
  await expectShown(lab, [30, 60, 90]);
});

test('a socket that drops during a transfer loses nothing', async ({ lab }) => {
  await lab.show(`w = MantisDiff(${flat('0, 0, 0')}, preset="pass-through"); w`);
  const state = await lab.page.evaluateHandle(() => {
    const kernel = panel.sessionContext.session!.kernel!;
    const state = { dropped: false };
    kernel.iopubMessage.connect((_, { buffers }) => {
      if (state.dropped || !buffers?.length) return;
      state.dropped = true;
      void kernel.reconnect();
    });
    return state;
  });
  await lab.exec(`w.image_a = ${flat('200, 100, 5', '2400, 2400')}`);
  await expectShown(lab, [200, 100, 5]);
  expect(await state.evaluate(({ dropped }) => dropped)).toBe(true);
});

test('without subshells, a running cell still shows its images, and never deadlocks', async ({
  gpuBrowser,
  server,
}) => {
  const lab = await Notebook.open(gpuBrowser, server);
  await lab.page.evaluate(() => {
    const kernel = panel.sessionContext.session!.kernel!;
    kernel.commsOverSubshells = 'disabled' as typeof kernel.commsOverSubshells;
    Object.defineProperty(kernel, 'supportsSubshells', { value: false });
  });
  await lab.show(`w = MantisDiff(${flat('0, 0, 0')}, preset="pass-through"); w`);
  await expect(lab.exec('w.capture(via="view")')).rejects.toThrow('A view cannot answer here');
  const running = lab.exec(`
import os, time
while not os.path.exists("seen"):
    w.image_a = ${flat('5, 150, 250')}
    time.sleep(0.3)`);
  await expectShown(lab, [5, 150, 250]);
  fs.writeFileSync(path.join(server.root, 'seen'), '');
  await running;
  await lab.close();
});
