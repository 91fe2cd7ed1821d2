// JupyterLab, where it differs from the newest one with the extension in Chromium.
import { pythonOf } from '../../scripts/host-environments.mjs';
import { startLab } from '../../scripts/lab-server.mjs';
import { launchFirefox } from './browsers';
import { TRAINING } from './checks';
import { expect, test } from './fixtures';
import { runInLab } from './notebooks';
import type { Tab } from './screen';

const darken = () =>
  void jupyterapp.commands.execute('apputils:change-theme', { theme: 'JupyterLab Dark' });

test('JupyterLab 4.2 with ipykernel 6', async ({ tab }) => {
  const server = await startLab({ interpreter: pythonOf('oldest') });
  try {
    const version = 'import ipykernel, scene\nscene.tell(ipykernel=ipykernel.version_info[0])';
    const checks = await runInLab(tab, server, 'oldest', `${version}\n${TRAINING}`);
    expect(await tab.evaluate(() => jupyterapp.version)).toMatch(/^4\.2\./);
    await checks.expectHeard({ ipykernel: 6 });
    await checks.progress();
    await checks.pixelsSyncAndEditor();
    // This key needs a function that the CodeMirror of JupyterLab 4.2 lacks.
    await checks.screen.press('Alt', 'l');
    await tab.keyboard.type('a ');
    expect((await checks.screen.waitFor('.cm-line:last-child')).text).toBe('a ');
    expect(await tab.evaluate(() => jupyterapp.commands.hasCommand('mantis-diff:new'))).toBe(true);
  } finally {
    await server.stop();
  }
});

test('JupyterLab, told to use anywidget', async ({ tab, server }) => {
  const choice = '%env MANTIS_DIFF_FRONTEND=anywidget';
  const checks = await runInLab(tab, server, 'anywidget', `${choice}\n${TRAINING}`);
  await checks.progress();
  await expect(tab.locator('[data-mantis-theme] > .mantis-view')).toBeVisible();
  await checks.pixelsSyncAndEditor();
  await checks.theme(darken);
});

for (const webgpu of [true, false]) {
  test(`Firefox ${webgpu ? 'with' : 'without'} WebGPU`, async ({ fence, server }) => {
    const browser = await launchFirefox(fence, webgpu);
    try {
      const tab = (await browser.newPage()) as unknown as Tab;
      const checks = await runInLab(tab, server, `firefox-${webgpu}`, 'import scene\nscene.make()');
      await checks.pixelsSyncAndEditor(webgpu ? 'gpu' : 'kernel');
      await checks.theme(darken);
    } finally {
      await browser.close();
    }
  });
}
