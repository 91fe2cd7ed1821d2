// The frame bar, its plot, and files that change under a live view.
import type { Locator } from '@playwright/test';
import { button, expectColor, expectValue, picture, recordAt } from './controls';
import { expect, test, type Notebook } from './lab';
import { geometry, middleOf, near, press } from './viewer';

const FOLDERS = `import pathlib, shutil, warnings, PIL.Image
shutil.rmtree("set", ignore_errors=True)
def write(name, level, size=(48, 32)):
    (path := pathlib.Path("set", name)).parent.mkdir(parents=True, exist_ok=True)
    PIL.Image.new("RGB", size, (level,) * 3).save(path)
errors = [10, 20, 90, 30, 40, 50]
for i, error in enumerate(errors):
    for side, level in (("gt", 0), ("one", error), ("<b>two", 5)):
        write(f"{side}/f{5 * i}.png", 20 * i + level)
def study(**more):
    with warnings.catch_warnings(action="ignore"):
        candidates = {name: f"set/{name}" for name in ("one", "<b>two")}
        return MantisDiff("set/gt", candidates=candidates, linear=False, **more)`;

const bar = (view: Locator) => view.getByRole('group', { name: 'Frames' });
const grey = (level: number) => near(level, level, level);

async function expectFrame(lab: Notebook, view: Locator, index: number, error: number) {
  await expect(view.locator('.mantis-frame-name')).toHaveText(`f${5 * index}.png`);
  expect(await middleOf(lab, view, 'a')).toEqual(grey(20 * index));
  expect(await middleOf(lab, view)).toEqual(grey(error));
}

async function stepThrough(lab: Notebook) {
  await lab.exec(FOLDERS);
  const view = await lab.show('w = study()\nw');
  await press(view, '+');
  const zoomed = await geometry(view);
  await press(view, '.');
  await expectFrame(lab, view, 1, 20);
  await expect(bar(view)).toHaveAttribute('aria-busy', 'false');
  await press(view, 'Shift+W');
  await expectFrame(lab, view, 2, 90);
  await press(view, '2', 'End');
  await button(view, 'Step back').click();
  await expectFrame(lab, view, 4, 5);
  expect(await lab.value('w.frame, w.selected')).toEqual([4, '<b>two']);
  expect(await geometry(view)).toEqual(zoomed);
  return view;
}

test('keys and buttons step, and the plot shows each error', async ({ lab }) => {
  const view = await stepThrough(lab);
  const line = await view.locator('.mantis-frame-plot [data-name=one]').getAttribute('d');
  const heights = [...line!.matchAll(/[ML]\d+ ([\d.]+)/g)].map(([, y]) => 0.9 * (100 - Number(y)));
  expect(heights).toEqual([10, 20, 90, 30, 40, 50].map((error) => expect.closeTo(error, 0)));
  await expect(view.locator('.mantis-frame-legend')).toHaveText('RMSEone0.157<b>two0.0196');

  const scrubber = view.getByRole('slider', { name: 'Frame', exact: true });
  await scrubber.click({ position: { x: 1, y: 10 } });
  await expectFrame(lab, view, 0, 5);
  await lab.exec('seen = []; w.observe(lambda change: seen.append(change.new), "frame")');
  await view.getByRole('combobox', { name: 'Playing rate' }).selectOption('30');
  await button(view, 'Play the frames').click();
  await expectValue(lab, 'seen[:7]').toEqual([1, 2, 3, 4, 5, 0, 1]);
  await press(view, ' ');
  await expect(button(view, 'Play the frames')).toBeVisible();
});

test('frames step without WebGPU', async ({ plainLab }) => {
  await stepThrough(plainLab);
});

test('neighbours are fetched ahead, and a fast scrub skips to the last', async ({ lab }) => {
  const view =
    await lab.show(`a = np.arange(200, dtype="uint8")[:, None, None, None] + np.zeros((8, 8, 3), "uint8")
w = MantisDiff(a, a + 50, linear=False)
w`);
  await expectValue(lab, 'len(w._ahead)').toBe(3);
  const wanted = '{x["id"] for pair in w._ahead for x in pair.values()}';
  await expectValue(lab, `${wanted} <= set(w._connection.link._sent)`).toBe(true);
  await lab.exec('seen = []; w.observe(lambda change: seen.append(change.new), "frame")');
  await view.getByRole('slider', { name: 'Frame', exact: true }).evaluate(async (slider) => {
    for (let index = 1; index <= 150; index++) {
      (slider as HTMLInputElement).value = String(index);
      slider.dispatchEvent(new Event('input'));
      await Promise.resolve();
    }
  });
  await expectColor(lab, view, [150, 150, 150], 'a');
  await expectColor(lab, view, [50, 50, 50]);
  expect(await lab.value('seen')).toEqual([1, 150]);
});

test('the next frame is decoded ahead, and is shown with the present look', async ({ lab }) => {
  await lab.exec(FOLDERS);
  const spy = await lab.page.evaluateHandle(() => {
    const { prototype } = GPUDevice;
    const [create, labels] = [prototype.createTexture, [] as string[]];
    prototype.createTexture = function (descriptor) {
      labels.push(descriptor.label ?? '');
      return create.call(this, descriptor);
    };
    return { labels, stop: () => (prototype.createTexture = create) };
  });
  const view = await lab.show('w = study(frame=1)\nw');
  await expectValue(lab, 'len(w._ahead)').toBe(3);
  const ids = (await lab.value('[image["id"] for image in w._ahead[0].values()]')) as string[];
  const timesDecoded = async () => {
    const labels = await spy.evaluate((found) => found.labels);
    return ids.map((id) => labels.filter((label) => label.startsWith(`working ${id}`)).length);
  };
  await expect.poll(timesDecoded).toEqual([1, 1]);
  await expect(view).not.toHaveAttribute('data-preparing');
  await press(view, '.');
  await expectFrame(lab, view, 2, 90);
  expect(await timesDecoded()).toEqual([1, 1]);
  await spy.evaluate(({ stop }) => void stop());

  // One stop takes the grey 20 to 31. The frame was last painted without it.
  await lab.exec('w.exposure = 1; w.frame = 1');
  await expectColor(lab, view, [31, 31, 31], 'a');
});

test('the next output is drawn ahead, and is used only with the same settings', async ({ lab }) => {
  await lab.exec(FOLDERS);
  const spy = await lab.page.evaluateHandle(() => {
    const { prototype } = GPUCommandEncoder;
    const [begin, runs] = [prototype.beginRenderPass, { ahead: 0, awaited: 0 }];
    prototype.beginRenderPass = function (descriptor) {
      const isAhead = document.querySelector('.mantis-view[data-preparing]');
      if (descriptor.label === 'shader') runs[isAhead ? 'ahead' : 'awaited']++;
      return begin.call(this, descriptor);
    };
    return { runs, stop: () => (prototype.beginRenderPass = begin) };
  });
  const runs = () => spy.evaluate((found) => found.runs);
  const view = await lab.show('w = study(frame=1)\nw');
  await expect.poll(runs).toMatchObject({ ahead: 1 });
  await press(view, '+');
  await expectFrame(lab, view, 1, 20);
  const { awaited } = await runs();
  await press(view, '.');
  await expectFrame(lab, view, 2, 90);
  expect(await runs()).toMatchObject({ awaited });

  await expectValue(lab, 'w._ahead[0]["a"]["name"]').toBe('f15.png');
  await expect.poll(async () => (await runs()).ahead).toBeGreaterThan(1);
  await expect(view).not.toHaveAttribute('data-preparing');
  await spy.evaluate(({ stop }) => void stop());
  await lab.exec('w.update(frame=3, scale=2)');
  await expectColor(lab, view, [60, 60, 60]);
});

test('a frame that cannot be read says so in its place, also in a recording', async ({ lab }) => {
  await lab.exec(`${FOLDERS}
pathlib.Path("set/one/f5.png").write_bytes(b"not a picture")
write("gt/f10.png", 40, (16, 32))`);
  const view = await lab.show('w = study(frame=1)\nw');
  await expect(picture(view, 'b')).toContainText(/Cannot read .*f5\.png/);
  await expect(picture(view)).toContainText('The output needs both images.');
  await expect(view.locator('.mantis-frame-faults')).toHaveAttribute('d', 'M200 0V100');
  await button(bar(view), 'Record').click();
  await recordAt(lab, bar(view), 10);
  await expect(view.getByText('It is black at 1 of them')).toBeVisible();
  const levels = (...all: number[]) => all.map((level) => expect.closeTo(level, -1));
  expect(await lab.value('video[:, 16, 24, 0]')).toEqual(levels(10, 0, 90, 30, 40, 50));
  expect(await lab.value('video[:, 16, 4, 0]')).toEqual(levels(10, 0, 0, 30, 40, 50));
  await expectValue(lab, 'w.frame').toBe(1);
});

test('watched files reach the view and its plot while a cell runs', async ({ lab }) => {
  await lab.exec(FOLDERS);
  const view = await lab.show('w = MantisDiff("set/gt", "set/one", watch=True, frame=-1)\nw');
  await lab.add(`import time
write("gt/f30.png", 120); write("one/f30.png", 160); write("one/f0.png", 255)
while w.exposure == 0: time.sleep(0.02)`);
  const running = lab.command('notebook:run-cell');
  await view.scrollIntoViewIfNeeded();
  await expect(view.locator('.mantis-frame-name')).toHaveText('f30.png');
  await expectColor(lab, view, [160, 160, 160], 'b');
  await expect(view.locator('.mantis-frame-plot [data-name=B]')).toHaveAttribute(
    'd',
    /^M0 0\.0h0.*L1000/,
  );
  await press(view, 'e');
  await running;
});
