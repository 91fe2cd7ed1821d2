import fs from 'node:fs';
import path from 'node:path';
import { enter, expectValue } from './controls';
import { expect, Notebook, test } from './lab';

const NAME = `=1+<img src=x onerror="document.title='run'"> $a$ &amp;`;
const WIDGET = `name = ${JSON.stringify(NAME)}
red = Image(np.full((8, 8, 3), (200, 0, 0), "uint8"), name=name)
w = MantisDiff(red, candidates={name: np.zeros((8, 8, 3), "uint8")})`;

test('a snapshot shows in an untrusted notebook with no kernel', async ({ lab, server }) => {
  await lab.run(`${WIDGET}\nw.snapshot(name)`);
  const cells = await lab.page.evaluate(() => panel.model!.toJSON().cells);
  const copy = { cells, metadata: {}, nbformat: 4, nbformat_minor: 5 };
  fs.writeFileSync(path.join(server.root, 'received.ipynb'), JSON.stringify(copy));
  await lab.page.evaluate(async () => {
    await jupyterapp.commands.execute('docmanager:open', {
      path: 'received.ipynb',
      kernelPreference: { shouldStart: false, canStart: false },
    });
  });
  await expect(lab.page.getByRole('tab', { name: 'received.ipynb' })).toBeVisible();
  const record = lab.page.locator('.jp-RenderedHTML:visible');
  await expect(record.locator('img')).toHaveCount(3);
  await expect(record).not.toHaveClass(/jp-mod-trusted/);
  await expect(record.locator('p')).toHaveText(NAME);
  expect(await lab.colors(record.locator('img').last(), [0.5, 0.5])).toEqual([[200, 0, 0]]);
  await lab.page.evaluate(() => jupyterapp.shell.currentWidget!.dispose());
});

test('a widget that a callback displays is live, and its names stay text', async ({ lab }) => {
  await lab.run(`${WIDGET}
from ipywidgets import Button, Output
button, output = Button(description="Show it"), Output()
button.on_click(output.capture()(lambda _: display(w)))
display(button, output)`);
  await lab.page.getByRole('button', { name: 'Show it' }).click();
  await expect(lab.view).toHaveAttribute('aria-busy', 'false');
  await expect(lab.view.locator('[data-pane=a]')).toContainText(NAME);
  await expect(lab.view.getByRole('group', { name: 'Candidates' })).toContainText(NAME);
  await expect(lab.view.locator('img')).toHaveCount(0);
});

test('a widget says that its kernel was shut down, and reopens as its preview', async ({
  gpuBrowser,
  server,
}) => {
  const lab = await Notebook.open(gpuBrowser, server);
  const view = await lab.show(`${WIDGET}\nw`);
  const preview = lab.page.locator('.mantis-preview img');
  await expect(preview).toHaveCount(0);
  await lab.page.evaluate(() => panel.sessionContext.shutdown());
  await expect(view.locator('.mantis-kernel')).toContainText('kernel has stopped');
  await lab.reload();
  await expect(preview).toBeVisible();
  expect(await lab.colors(preview, [0.1, 0.5])).toEqual([[200, 0, 0]]);
  await lab.close();
});

test('a saved notebook has previews of its widgets as they were then, in tabs too', async ({
  gpuBrowser,
  server,
}) => {
  const lab = await Notebook.open(gpuBrowser, server);
  const view = await lab.show(`grey = lambda level: np.full((8, 8, 3), level, "uint8")
w, inner, hidden = (MantisDiff(grey(0), grey(n), linear=False) for n in (10, 20, 30))\nw`);
  await lab.run('from ipywidgets import Tab, VBox\nTab([VBox([inner]), hidden])');
  await expect(lab.page.locator('.mantis-view:visible')).toHaveCount(2);
  await enter(view, 'Scale value', 5);
  await lab.exec('inner.scale = 3');
  await expectValue(lab, 'w.scale').toBe(5);
  const saved = async () => {
    await lab.page.evaluate(() => panel.context.save());
    const name = await lab.page.evaluate(() => panel.context.path);
    return fs.readFileSync(path.join(server.root, name), 'utf8');
  };
  await expect.poll(saved).toMatch(/scale 5[^]*scale 3[^]*PSNR 18\.59/);
  await expect(view).toHaveAttribute('aria-busy', 'false');
  await lab.page.evaluate(() => panel.sessionContext.shutdown());
  await lab.reload();
  const previews = lab.page.locator('.mantis-preview img');
  await expect(previews).toHaveCount(2);
  expect(await lab.colors(previews.first(), [0.8, 0.4])).toEqual([[50, 50, 50]]);
  expect((await lab.colors(previews.last(), [0.8, 0.3], [0.8, 0.7])).map(([red]) => red)).toEqual([
    60, 30,
  ]);
  await lab.close();
});
