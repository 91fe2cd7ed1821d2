// Playing, pausing and recording.
import type { Locator } from '@playwright/test';
import { button, enter, expectColor, expectValue, recordAt, showShader, solid } from './controls';
import { expect, test, type Notebook } from './lab';

const GREY_BY_TIME = solid('vec3f(uni.time / 10.0)');

const timeBox = (view: Locator) => view.getByRole('spinbutton', { name: 'Time in seconds' });
const shownTime = async (view: Locator) => Number(await timeBox(view).inputValue());

async function record(lab: Notebook, view: Locator, seconds: number, fps: number) {
  await enter(view, 'Seconds', seconds);
  await recordAt(lab, view, fps);
}

test('time plays without messages, and a pause from either side reaches Python', async ({
  lab,
}) => {
  const view = await showShader(lab, GREY_BY_TIME, 'fps=10');
  await lab.exec('heard = []; w.observe(lambda change: heard.append(change.new), "time")');
  await expect.poll(() => shownTime(view)).toBeGreaterThan(0.5);
  await timeBox(view).press('Tab');
  expect(await lab.value('heard')).toEqual([]);
  await button(view, 'Pause').click();
  const paused = await shownTime(view);
  await expectValue(lab, 'w.playing, heard').toEqual([false, [expect.closeTo(paused, 1)]]);

  await button(view, 'Play').press('Space');
  await expect.poll(() => shownTime(view)).toBeGreaterThan(paused + 0.5);
  await lab.exec('w.playing = False');
  await expectValue(lab, 'w.time').toBeGreaterThan(paused + 0.5);
  expect(await lab.value('w.time')).toBeCloseTo(await shownTime(view), 1);

  await lab.exec('w.preset = "rgb-diff"');
  await expect(view.getByRole('group', { name: 'Animation' })).toBeHidden();
});

test('typing, stepping and scrubbing move both views of a widget', async ({ lab }) => {
  const first = await showShader(lab, GREY_BY_TIME, 'fps=2');
  const second = await lab.show('w');
  await enter(second, 'Time in seconds', 4);
  await expectColor(lab, second, [102, 102, 102]);
  for (const name of ['Next frame', 'Next frame', 'Previous frame'])
    await button(second, name).click();
  await expectValue(lab, 'w.time, w.playing').toEqual([4.5, false]);
  const scrubber = second.getByRole('slider', { name: 'Time' });
  const { width, height } = (await scrubber.boundingBox())!;
  await scrubber.click({ position: { x: 0.8 * width, y: height / 2 } });
  await expectValue(lab, 'w.time').toBeCloseTo(8, 0);
  const time = await lab.value<number>('w.time');
  await first.scrollIntoViewIfNeeded();
  await expectColor(lab, first, Array(3).fill(25.5 * time));
  expect(await shownTime(first)).toBeCloseTo(time, 1);
});

test('a recording holds frame i at time i / fps, and sweeps progress', async ({ lab }) => {
  const shader = solid('uni.time, params.progress, 0.5', '// @param progress 0.25 0 1\n');
  const view = await showShader(lab, shader, 'time=3, playing=False');
  await button(view, 'Record').click();
  await record(lab, view, 1, 15);
  await lab.exec('i = np.arange(15); wanted = 255 * np.c_[i / 15, i / 14, i * 0 + 0.5]');
  expect(await lab.value('video.shape')).toEqual([15, 120, 160, 3]);
  expect(await lab.value('abs(np.array(times) - i / 15).max()')).toBeLessThan(1e-3);
  expect(await lab.value('abs(video.mean((1, 2)) - wanted).max()')).toBeLessThan(5);

  await view.getByRole('checkbox', { name: 'Sweep progress' }).uncheck();
  await record(lab, view, 0.1, 60);
  expect(await lab.value('video[:, 0, 0, 1]')).toEqual(Array(6).fill(expect.closeTo(64, -1)));
  expect(await lab.value('w.time, w.params')).toEqual([3, {}]);
});

test('a recording shows its progress, and can be cancelled', async ({ lab }) => {
  const view = await showShader(lab, GREY_BY_TIME, 'playing=False');
  await button(view, 'Record').click();
  await view.getByRole('spinbutton', { name: 'Seconds', exact: true }).fill('601');
  await button(view, 'Start recording').click();
  await expect(button(view, 'Record')).toBeEnabled();
  await enter(view, 'Seconds', 600);
  await button(view, 'Start recording').click();
  await expect(view.getByText(/^[1-9]\d* of 18000 frames$/)).toBeVisible();
  await expect(button(view, 'Record')).toBeDisabled();
  await lab.page.keyboard.press('Enter');
  await expect(view.getByText('Recording cancelled.')).toBeVisible();
  await expect(button(view, 'Record')).toBeFocused();
});

test('without WebGPU, an odd-sized linear image is recorded as sRGB over black', async ({
  plainLab: lab,
}) => {
  const view = await lab.show(`a = np.full((33, 47, 4), (0.2, 0.05, 0.6, 1), "float32")
a[:16, :, 3] = 0
shader = "fn main(frag: Fragment) -> vec4f { return sampleA(frag.uv) + 0.0 * uni.time; }"
MantisDiff(a, shader=shader, playing=False)`);
  await button(view, 'Record').click();
  await record(lab, view, 0.2, 20);
  await lab.exec('srgb = 255 * (1.055 * a[-1, -1, :3] ** (1 / 2.4) - 0.055)');
  expect(await lab.value('video.shape')).toEqual([4, 34, 48, 3]);
  expect(await lab.value('abs(video[:, 20:] - srgb).max()')).toBeLessThan(6);
  expect(await lab.value('video[:, :12].max()')).toBeLessThan(6);
});
