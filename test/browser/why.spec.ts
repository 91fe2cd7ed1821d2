// "Why?", and the pictures with the cause undone.
import { button, expectValue } from './controls';
import { expect } from './lab';
import { colorsAt, settled, SOURCES } from './viewer';

// Black at the top and white at the bottom, with a grain that no other mistake imitates.
const PAIRS = `
a = np.random.default_rng(0).integers(0, 256, (48, 64, 3), np.uint8)
a[:12], a[-12:] = 0, 255
w = MantisDiff(a, candidates={"flipped": a[::-1], "turned": np.rot90(a), "same": a})\nw`;
const BLACK = [[0, 0, 0]];
const WHITE = [[255, 255, 255]];

for (const [source, test] of Object.entries(SOURCES)) {
  test(`"Why?" explains and undoes a flip, with pictures from the ${source}`, async ({
    notebook: lab,
  }) => {
    const view = await lab.show(PAIRS);
    const [panel, mark] = [view.locator('.mantis-why'), view.locator('.mantis-corrected')];
    const topOf = (pane: string) => colorsAt(lab, view, pane, [0.9, 0.2]);
    const psnr = view.locator('[data-metric="PSNR"]');
    await expect(psnr).toBeVisible();
    const measured = await psnr.innerText();

    await button(view, 'Why?').click();
    await expect(panel).toContainText('B is upside down');
    expect(await topOf('output')).toEqual(WHITE);
    await button(view, 'Show corrected B').click();
    await expect(mark).toContainText('Corrected B');
    await expect.poll(() => topOf('output')).toEqual(BLACK);
    expect(await topOf('b')).toEqual(BLACK);
    await settled(view);
    await expect(psnr).toHaveText(measured, { useInnerText: true });
    await button(view, 'Capture').click();
    await expectValue(lab, 'w.captured is not None and int(w.captured[0, 0, 0])').toBe(255);

    await lab.run('w.selected = "turned"');
    await expect(mark).toBeHidden();
    await expect(panel).toContainText('turned by 90 degrees anticlockwise');
    await button(view, 'Show corrected B').click();
    await expect(mark).toBeVisible();
    await expect.poll(() => topOf('output')).toEqual(BLACK);
    await button(view, 'Why?').click();
    await expect(mark).toBeHidden();
    await expect.poll(() => topOf('output')).toEqual(WHITE);

    await lab.run('w.selected = "same"');
    await button(view, 'Why?').click();
    await expect(panel).toContainText('The images are identical.');
    await expect(button(view, 'Show corrected B')).toBeHidden();
  });
}
