// Files into the view and out of it.
import fs from 'node:fs';
import path from 'node:path';
import type { Locator } from '@playwright/test';
import { button, expectColor, expectValue, picture, pressTool, solid } from './controls';
import { expect, test, type Notebook } from './lab';

const NAMES = 'w.image_a and w.image_a.name, w.image_b and w.image_b.name';
const GREYS = 'w = MantisDiff(*np.full((2, 6, 8, 3), 50, "uint8"))\nw';

const inRoot = (lab: Notebook, name: string) => path.join(lab.server.root, name);

async function middleOf(target: Locator) {
  const { x, y, width, height } = (await target.boundingBox())!;
  return { x: x + width / 2, y: y + height / 2 };
}

/** A drag from the desktop, as the browser itself delivers one. */
async function drop(lab: Notebook, target: Locator, names: string[], highlight: string) {
  const session = await lab.page.context().newCDPSession(lab.page);
  const data = { items: [], files: names.map((name) => inRoot(lab, name)), dragOperationsMask: 1 };
  const event = { ...(await middleOf(target)), data };
  await session.send('Input.dispatchDragEvent', { type: 'dragEnter', ...event });
  await session.send('Input.dispatchDragEvent', { type: 'dragOver', ...event });
  await expect(lab.view).toHaveAttribute('data-drop', highlight);
  await session.send('Input.dispatchDragEvent', { type: 'drop', ...event });
  await expect(lab.view).not.toHaveAttribute('data-drop');
}

test('dropped files fill both sides or one, and a bad one changes nothing', async ({ lab }) => {
  const view = await lab.show('w = MantisDiff()\nw');
  await drop(lab, view, ['reference.exr', '4spp.exr'], 'both');
  await expectValue(lab, NAMES).toEqual(['reference.exr', '4spp.exr']);
  expect(await lab.value('compare(w.image_b, "4spp.exr").identical')).toBe(true);
  await drop(lab, picture(view, 'a'), ['64spp.exr'], 'a');
  await expectValue(lab, NAMES).toEqual(['64spp.exr', '4spp.exr']);

  fs.writeFileSync(inRoot(lab, 'a&amp;b.png'), 'only words');
  await drop(lab, picture(view, 'b'), ['a&amp;b.png'], 'b');
  await expect(view.getByText(/a&amp;b\.png.*not an image in a known format/)).toBeVisible();
  expect(await lab.value(NAMES)).toEqual(['64spp.exr', '4spp.exr']);
  await drop(lab, view, ['16spp.exr', 'reference.exr', '64spp.exr'], 'both');
  await expectValue(lab, 'list(w.candidates)').toEqual(['16spp.exr', '64spp.exr']);
  expect(await lab.value(NAMES)).toEqual(['reference.exr', '16spp.exr']);

  fs.writeFileSync(inRoot(lab, 'blue.wgsl'), solid('0.0, 0.0, 1.0'));
  await drop(lab, picture(view), ['blue.wgsl'], 'b');
  await expectColor(lab, view, [0, 0, 255]);
});

test("a file comes from JupyterLab's file browser, the picker or the clipboard", async ({
  lab,
}) => {
  const { page } = lab;
  const view = await lab.show(GREYS);
  await lab.command('filebrowser:go-to-path', { path: '/' });
  await page.locator('.jp-DirListing-itemText', { hasText: '16spp.exr' }).hover();
  await page.mouse.down();
  const target = await middleOf(picture(view, 'b'));
  await page.mouse.move(target.x, target.y, { steps: 4 });
  await expect(view).toHaveAttribute('data-drop', 'b');
  await page.mouse.up();
  await expectValue(lab, NAMES).toEqual([null, '16spp.exr']);
  await expect(
    page.locator('.lm-DockPanel-tabBar .lm-TabBar-tab', { hasText: '16spp' }),
  ).toHaveCount(0);
  await lab.command('application:toggle-left-area');

  const choosing = page.waitForEvent('filechooser');
  await pressTool(view, 'Open A…');
  await (await choosing).setFiles(inRoot(lab, 'reference.exr'));
  await expectValue(lab, NAMES).toEqual(['reference.exr', '16spp.exr']);

  await page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
  await picture(view, 'a').click();
  await page.evaluate(async () => {
    const context = new OffscreenCanvas(160, 120).getContext('2d')!;
    context.fillStyle = '#c86432';
    context.fillRect(0, 0, 160, 120);
    const png = await context.canvas.convertToBlob();
    await navigator.clipboard.write([new ClipboardItem({ 'image/png': png })]);
  });
  await page.keyboard.press('ControlOrMeta+v');
  await expectValue(lab, 'w.image_a.pixels[1, 2, :3]').toEqual([200, 100, 50]);
  await expectColor(lab, view, [200, 100, 50], 'a');
});

test('Export PNG downloads the picture', async ({ lab }) => {
  const view =
    await lab.show(`a, b = np.random.default_rng(2).integers(0, 256, (2, 6, 8, 3), "uint8")
MantisDiff(a, Image(b, name="<new> take.png"), linear=False)`);
  const downloading = lab.page.waitForEvent('download');
  await pressTool(view, 'Export PNG');
  const download = await downloading;
  expect(download.suggestedFilename()).toBe('new-take-rgb-diff.png');
  const exported = `Image(${JSON.stringify(await download.path())}).pixels[..., :3]`;
  expect(await lab.value(exported)).toEqual(await lab.value('abs(a.astype(int) - b)'));
});

test('Save asks for a name, and asks again before it replaces a file', async ({ lab }) => {
  const view = await lab.show(GREYS);
  const dialog = view.getByRole('dialog', { name: 'Save project' });
  const saveAs = async (name: string) => {
    await dialog.getByRole('textbox').fill(name);
    await lab.page.keyboard.press('Enter');
  };
  await pressTool(view, 'Save project…');
  await saveAs('no such folder/study');
  await expect(dialog).toContainText(/Could not save\..*no such folder/);
  await saveAs('study');
  await expect(view.getByText(/^Saved .*study\.mantis/)).toBeVisible();

  await lab.exec('w.scale = 7');
  await pressTool(view, 'Save project…');
  await lab.page.keyboard.press('Enter');
  await expect(dialog).toContainText('study.mantis already exists. Replace it?');
  expect(await lab.value('MantisDiff.open("study.mantis").scale')).toBe(1);
  await button(dialog, 'Replace').click();
  await expect(dialog).toBeHidden();
  expect(await lab.value('MantisDiff.open("study.mantis").scale')).toBe(7);
});
