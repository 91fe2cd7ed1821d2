// Never blank, and never wasteful.
import { button, enter, expectColor, picture, solid } from './controls';
import { expect, test } from './lab';
import { flat, framesOf, middleOf, passFrames, press, settled, watchGpu } from './viewer';

const SHOW = `w = MantisDiff(${flat('200, 100, 50')}, ${flat('180, 100, 90')}, linear=False)\nw`;
const DIFF = [20, 0, 40];

test('views of one widget agree, and a still picture costs nothing', async ({ lab }) => {
  await watchGpu(lab.page);
  await lab.page.setViewportSize({ width: 900, height: 1400 });
  const [first, second] = [await lab.show(SHOW), await lab.show('w')];
  await enter(first, 'Scale value', 2);
  await expect(second.getByRole('spinbutton', { name: 'Scale value' })).toHaveValue('2');
  for (const view of [first, second]) expect(await middleOf(lab, view)).toEqual([40, 0, 80]);

  await lab.exec('w.shader += "oops"');
  const third = await lab.show('w');
  await expect(third.locator('.mantis-problem')).toBeVisible();
  expect(await middleOf(lab, third), 'the last good shader is shared').toEqual([40, 0, 80]);

  const submits = () => lab.page.evaluate(() => gpuLog.submits);
  await expect(third.locator('.mantis-metrics')).toHaveAttribute('aria-busy', 'false');
  const before = await submits();
  await passFrames(lab.page);
  expect(await submits()).toBe(before);
});

test('thirty widgets share a device, and only those in sight hold textures', async ({ lab }) => {
  const { page } = lab;
  await watchGpu(page);
  const held = () => page.evaluate(() => gpuLog.textures.size);
  await lab.show(SHOW);
  const ofOne = await held();
  await lab.run(`for level in range(1, 30):
    display(MantisDiff(${flat('0, 0, 0')}, ${flat('level, 0, 0')}, linear=False))`);
  const views = page.locator('.mantis-view');
  await expect(views).toHaveCount(30);
  for (const index of [29, 15, 0]) {
    await views.nth(index).scrollIntoViewIfNeeded();
    await expectColor(lab, views.nth(index), index ? [index, 0, 0] : DIFF);
    await expect.poll(held).toBeLessThanOrEqual(4 * ofOne);
  }
  await expect(views.nth(15).locator('canvas')).toHaveCount(0);
  expect(await page.evaluate(() => gpuLog.devices.size)).toBe(1);

  await lab.command('notebook:clear-all-cell-outputs');
  await expect.poll(held).toBe(0);
});

test('an animation stops out of sight', async ({ lab }) => {
  const view = await lab.show('MantisDiff(preset="sdf-animation", size=(32, 32), mode="diff")');
  await expect.poll(() => framesOf(view)).toBeGreaterThan(3);
  const cover = (display: string) =>
    view.evaluate((root, to) => (root.style.display = to), display);
  await cover('none');
  await expect(view.locator('canvas')).toHaveCount(0);
  // A picture that was already on its way may still arrive.
  const newFrames = async () => {
    const before = await framesOf(view);
    await passFrames(lab.page, 30);
    return (await framesOf(view)) - before;
  };
  await expect.poll(newFrames).toBe(0);
  const frames = await framesOf(view);
  await cover('');
  await expect.poll(() => framesOf(view)).toBeGreaterThan(frames + 3);
});

test('a lost device is rebuilt, but a shader that lost it waits to be asked', async ({ lab }) => {
  const { page } = lab;
  await watchGpu(page);
  const view = await lab.show(SHOW);
  const frames = await framesOf(view);
  await page.evaluate(() => gpuLog.devices.forEach((device) => device.destroy()));
  await expect.poll(() => framesOf(view)).toBe(frames + 1);
  expect(await middleOf(lab, view)).toEqual(DIFF);
  await expect(view).toHaveAttribute('data-source', 'gpu');

  await page.evaluate(() => {
    gpuLog.afterSubmit = () => {
      gpuLog.afterSubmit = undefined;
      gpuLog.devices.forEach((device) => device.destroy());
    };
  });
  await lab.exec(`w.shader = ${JSON.stringify(solid('0.0, 1.0, 0.0', '// Suspect.\n'))}`);
  const problem = view.locator('.mantis-problem');
  await expect(problem).toContainText('The GPU device was lost while this shader ran');
  await enter(view, 'Scale value', 2);
  expect(await middleOf(lab, view)).toEqual([40, 0, 80]);
  await button(view, 'Try again').click();
  expect(await middleOf(lab, view)).toEqual([0, 255, 0]);
  await expect(problem).toBeHidden();
});

test('a frame that does not end is said, and nothing queues behind it', async ({ lab }) => {
  const view = await lab.show(SHOW);
  const frames = await framesOf(view);
  await lab.page.evaluate(() => {
    const { prototype } = GPUQueue;
    const { onSubmittedWorkDone } = prototype;
    const { promise, resolve } = Promise.withResolvers<undefined>();
    prototype.onSubmittedWorkDone = () => promise;
    const finish = () => resolve(void Object.assign(prototype, { onSubmittedWorkDone }));
    Object.assign(globalThis, { finish });
  });
  for (const scale of '23456') await view.getByRole('slider', { name: 'Scale' }).fill(scale);
  const problem = view.locator('.mantis-problem');
  await expect(problem).toContainText('The GPU is taking a long time to draw this picture');
  await lab.page.evaluate('finish()');
  expect(await middleOf(lab, view)).toEqual([120, 0, 240]);
  expect(await framesOf(view)).toBe(frames + 2);
  await expect(problem).toBeHidden();
});

test('a run that the GPU drops is said, and shows no output', async ({ lab }) => {
  const view = await lab.show(SHOW);
  await lab.page.evaluate(() => {
    const { finish } = GPUCommandEncoder.prototype;
    GPUCommandEncoder.prototype.finish = function () {
      return finish.call(this, { label: this.label });
    };
    const { prototype } = GPUQueue;
    const { submit } = prototype;
    prototype.submit = function (buffers) {
      const kept = [...buffers].filter(({ label }) => label !== 'plan');
      return submit.call(this, kept);
    };
    Object.assign(globalThis, { mend: () => void Object.assign(prototype, { submit }) });
  });
  await enter(view, 'Scale value', 2);
  const problem = view.locator('.mantis-problem');
  await expect(problem).toContainText('The GPU did not finish its work');
  await settled(view);
  const [middle] = await lab.colors(picture(view), [0.5, 0.5]);
  expect(middle, 'what the last run left').not.toEqual(DIFF);
  // The decoding of this image is dropped too, so its pane must be painted again afterwards.
  await lab.exec(`w.image_b = ${flat('170, 100, 90')}`);
  await expect(view.locator('.mantis-metrics')).toContainText('PSNR 18.92 dB');
  await settled(view);
  await lab.page.evaluate('mend()');
  await button(view, 'Try again').click();
  await expectColor(lab, view, [60, 0, 80]);
  await expectColor(lab, view, [170, 100, 90], 'b');
  await expect(problem).toBeHidden();
});

test('a slow compiler is not taken for a shader that never ends', async ({ lab }) => {
  const view = await lab.show(SHOW);
  await lab.page.evaluate(() => {
    const { prototype } = GPUDevice;
    const { createRenderPipelineAsync } = prototype;
    const { promise, resolve } = Promise.withResolvers<undefined>();
    prototype.createRenderPipelineAsync = function (descriptor) {
      return promise.then(() => createRenderPipelineAsync.call(this, descriptor));
    };
    Object.assign(globalThis, { finish: resolve });
  });
  await lab.exec(`w.shader = ${JSON.stringify(solid('0.0, 1.0, 0.0', '// Slow.\n'))}`);
  const problem = view.locator('.mantis-problem');
  await expect(problem).toContainText('still compiling the shader');
  await lab.page.evaluate('finish()');
  await expectColor(lab, view, [0, 255, 0]);
  await expect(problem).toBeHidden();
});

test('an image too large to draw is said, and still measured', async ({ lab }) => {
  const view = await lab.show(`
a = np.zeros((40, 16384), "uint8")
w = MantisDiff(a, a + 51); w`);
  await expect(picture(view)).toContainText(
    'Image A is 16384 x 40, and this adapter draws at most',
  );
  await expect(view.locator('[data-metric=MAE]')).toHaveText('MAE 0.2');
  await lab.exec('w.image_a = a[:, :40]; w.image_b = a[:, :40] + 51');
  await expectColor(lab, view, [51, 51, 51]);
  await expect(view.locator('.mantis-problem')).toBeHidden();
});

test('a render loop shows some frames on the way, and ends on the last', async ({ lab }) => {
  const view = await lab.show(`a = np.zeros((256, 256), "uint8")\nw = MantisDiff(a, a); w`);
  const before = await framesOf(view);
  const looping = lab.run(`import time
while w.mode == "panes":
    w.image_b = a + 1
    time.sleep(0.01)`);
  await expect.poll(() => framesOf(view)).toBeGreaterThan(before + 2);
  await button(view, 'Diff').click();
  await looping;

  await settled(view);
  const beforeBurst = await framesOf(view);
  await lab.run('for level in range(1, 201):\n    w.image_b = a + level');
  await expectColor(lab, view, [200, 200, 200]);
  await expect(view.locator('[data-metric=Max]')).toHaveText('Max 0.7843');
  expect((await framesOf(view)) - beforeBurst, 'stale images are skipped').toBeLessThan(100);
});

test('a large transfer shows progress, and a restarted kernel is said', async ({ lab }) => {
  const view = await lab.show(SHOW);
  await view.locator('.mantis-transfer').evaluate((note: HTMLElement) => {
    const seen: unknown[] = [];
    Object.assign(globalThis, { seen });
    const record = () => note.hidden || seen.push(note.textContent);
    new MutationObserver(record).observe(note, { childList: true, subtree: true });
  });
  await lab.exec(`w.image_b = ${flat('0, 0, 0', 'float32', '(1000, 1000)')}`);
  await expectColor(lab, view, [200, 100, 50]);
  expect(await lab.page.evaluate('seen')).toContainEqual(expect.stringMatching(/^\d+ of 12 MB$/));
  await expect(view.locator('.mantis-transfer')).toBeHidden();

  await lab.page.evaluate(() => panel.sessionContext.restartKernel());
  await expect(view.locator('.mantis-kernel')).toContainText('kernel has stopped or restarted');
  await press(view, 'c', 'c');
  expect(await middleOf(lab, view, 'a')).toEqual([200, 200, 200]);
});
