// A user's own metric, in the strip, the candidates' scores, the grid, and as a map.
import { button } from './controls';
import { expect } from './lab';
import { flat, middleOf, near, press, SOURCES } from './viewer';

// By PSNR "pink" is the best, and by red alone "blue" is.
const CELL = `
from mantis_diff import Metric
red = Metric("<red>", lambda a, b: abs(b - a)[..., 0])
candidates = {"pink": ${flat('151, 100, 100')}, "blue": ${flat('100, 100, 202')}}
w = MantisDiff(${flat('100, 100, 100')}, candidates=candidates, shown_metrics=[red])\nw`;
// The two ends of matplotlib's magma.
const [DARK, BRIGHT] = [near(0, 0, 4), near(252, 253, 191)];

for (const [source, test] of Object.entries(SOURCES)) {
  test(`a user's metric scores and draws, from the ${source}`, async ({ notebook: lab }) => {
    const view = await lab.show(CELL);
    await expect(view.locator('[data-metric="<red>"]')).toHaveText('<red> 0.2');

    await lab.exec('w.show_map(red)');
    await expect.poll(() => middleOf(lab, view)).toEqual(BRIGHT);

    await button(view, 'Grid').click();
    await button(view, 'Diffs').click();
    const captions = view.locator('.mantis-tile-caption');
    await expect(captions).toHaveText(['AReference', '1pink0.2', '2blue0']);
    await expect(captions.nth(2).getByRole('img', { name: 'Best' })).toBeVisible();
    await expect.poll(() => middleOf(lab, view, '"candidate pink"')).toEqual(BRIGHT);
    await expect.poll(() => middleOf(lab, view, '"candidate blue"')).toEqual(DARK);

    await lab.exec('w.mode = "panes"');
    await press(view, '2');
    await expect.poll(() => middleOf(lab, view)).toEqual(DARK);

    await lab.exec('w.shown_metrics = [Metric("bad", lambda a, b: 1 / 0)]');
    const strip = view.getByRole('group', { name: 'Metrics' });
    await expect(strip).toContainText("The metric 'bad' raised ZeroDivisionError");
    await expect(strip).toContainText('PSNR');
  });
}
