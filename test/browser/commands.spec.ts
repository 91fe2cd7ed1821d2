// The file browser's commands and the launcher's, each of which leads to a running widget.
import { expectColor } from './controls';
import { expect, test, type Notebook } from './lab';

const FOLDER = 'take 2';
const NAMES = [`a's "#1" {x}.png`, '~b é.png'];

/** Checks the widget in the notebook that has come to the front, then closes both. */
async function expectLaunch(lab: Notebook, check: (view: Notebook['view']) => Promise<void>) {
  const view = lab.page.locator('.jp-NotebookPanel:visible .mantis-view');
  await expect(view).toHaveAttribute('aria-busy', 'false');
  await check(view);
  await expect(lab.page.locator('.lm-TabBar-tab', { hasText: '.mantis' })).toHaveCount(0);
  const path = await lab.page.evaluate(async () => {
    const launched = jupyterapp.shell.currentWidget as typeof panel;
    await launched.sessionContext.shutdown();
    const { path } = launched.context;
    launched.dispose();
    return path;
  });
  expect(path).toMatch(new RegExp(`^${FOLDER}/Untitled\\d*\\.ipynb$`));
}

const item = (lab: Notebook, name: string) =>
  lab.page.locator('.jp-DirListing-itemText').getByText(name, { exact: true });

test.beforeEach(async ({ lab }) => {
  await lab.exec(`import os, PIL.Image
os.makedirs("${FOLDER}", exist_ok=True)
paths = ["${FOLDER}/" + name for name in ${JSON.stringify(NAMES)}]
for path, color in zip(paths, ("#c80000", "#0000c8")):
    PIL.Image.new("RGB", (160, 120), color).save(path)`);
  await lab.command('filebrowser:go-to-path', { path: FOLDER });
});

test.afterEach(async ({ lab }) => {
  await lab.command('filebrowser:go-to-path', { path: '/' });
  await lab.command('application:toggle-left-area');
});

test('two selected folders can be compared', async ({ lab }) => {
  await lab.exec(`import shutil
for side, path in zip(("gt", "renders"), paths):
    os.makedirs("${FOLDER}/" + side, exist_ok=True)
    shutil.copy(path, "${FOLDER}/" + side + "/1.png")`);
  await lab.command('filebrowser:refresh');
  await item(lab, 'gt').click();
  await item(lab, 'renders').click({ modifiers: ['ControlOrMeta'] });
  await item(lab, 'renders').click({ button: 'right' });
  await lab.page.getByRole('menuitem', { name: 'Compare with MantisDiff' }).click();
  await expectLaunch(lab, async (view) => {
    await expect(view.locator('.mantis-frame-name')).toHaveText('1.png');
    await expectColor(lab, view, [200, 0, 200]);
  });
});

test('two selected images can be compared, whatever their names', async ({ lab }) => {
  const compare = lab.page.getByRole('menuitem', { name: 'Compare with MantisDiff' });
  await item(lab, NAMES[0]).click({ button: 'right' });
  await expect(lab.page.getByRole('menuitem', { name: 'Rename' })).toBeVisible();
  await expect(compare).toBeHidden();
  await lab.page.keyboard.press('Escape');
  await item(lab, NAMES[1]).click({ modifiers: ['ControlOrMeta'] });
  await item(lab, NAMES[1]).click({ button: 'right' });
  await compare.click();
  await expectLaunch(lab, (view) => expectColor(lab, view, [200, 0, 200]));
});

test('texture and web formats can be compared too', async ({ lab }) => {
  await lab.exec(`
for name, color in (("a.dds", "#c80000"), ("b.jp2", "#0000c8")):
    PIL.Image.new("RGB", (160, 120), color).save("${FOLDER}/" + name)`);
  await lab.command('filebrowser:refresh');
  await item(lab, 'a.dds').click();
  await item(lab, 'b.jp2').click({ modifiers: ['ControlOrMeta'] });
  await item(lab, 'b.jp2').click({ button: 'right' });
  await lab.page.getByRole('menuitem', { name: 'Compare with MantisDiff' }).click();
  await expectLaunch(lab, (view) => expectColor(lab, view, [200, 0, 200]));
});

test('a project file opens on a double click', async ({ lab }) => {
  await lab.exec(`MantisDiff(*paths, preset="pass-through").save("${FOLDER}/it's.mantis")`);
  await lab.command('filebrowser:refresh');
  await item(lab, "it's.mantis").dblclick();
  await expectLaunch(lab, (view) => expectColor(lab, view, [200, 0, 0]));
});

test('the launcher starts an empty comparison, which the palette offers too', async ({ lab }) => {
  await lab.command('apputils:activate-command-palette');
  await lab.page.keyboard.type('MantisDiff');
  await expect(lab.page.getByRole('menuitem', { name: 'New MantisDiff Comparison' })).toBeVisible();
  await lab.page.keyboard.press('Escape');
  await lab.command('launcher:create', { cwd: FOLDER });
  await lab.page.locator('.jp-LauncherCard', { hasText: 'MantisDiff' }).click();
  await expectLaunch(lab, (view) => expect(view).toContainText(/drop/i));
});

test('in Notebook 7 a project file opens in one new tab', async ({ lab, gpuBrowser, server }) => {
  await lab.exec(`MantisDiff(*paths).save("${FOLDER}/seven.mantis")`);
  const context = await gpuBrowser.newContext();
  const tree = await context.newPage();
  await tree.goto(`${server.url}/tree/${FOLDER}?token=${server.token}`);
  const opening = context.waitForEvent('page');
  await tree.getByText('seven.mantis', { exact: true }).dblclick();
  const tab = await opening;
  await expect(tab.locator('.mantis-view')).toHaveAttribute('aria-busy', 'false');
  expect(context.pages()).toEqual([tree, tab]);
  await tab.evaluate(() =>
    (jupyterapp.shell.currentWidget as typeof panel).sessionContext.shutdown(),
  );
  await context.close();
});
