// VS Code and Colab, as near as they can be had: neither the editor nor Colab's page is installable.
import path from 'node:path';
import type { Page } from '@playwright/test';
import { buildSync } from 'esbuild';
import { inHosts } from '../../scripts/host-environments.mjs';
import { inRoot } from '../../scripts/project.mjs';
import type { Server } from '../browser/notebook';
import { Checks, setScene, TRAINING } from './checks';
import { expect, test } from './fixtures';
import type * as managerPage from './manager-page';

declare const harness: typeof managerPage;

const VS_CODE_CELL = { cellId: 'vscode-notebook-cell:/test.ipynb#W0sZmlsZQ%3D%3D' };
const PAGE = `<!doctype html><meta charset="utf-8"><body>
<script src="/scripts/jquery.js"></script>
<script src="/scripts/harness.js"></script>
<script src="/scripts/require.js"></script>`;

/** The part of Colab's own module that widgets use. */
const COLAB_OUTPUT = `
import sys, types
output = sys.modules["google.colab.output"] = types.ModuleType("google.colab.output")
output._widgets = types.SimpleNamespace(_installed_url=None)
output.enable_custom_widget_manager = lambda: setattr(output._widgets, "_installed_url", "manager.js")`;

/** `environment` has the anywidget whose code the page gets. */
async function runInManager(
  tab: Page,
  server: Server,
  environment: string,
  cell: Omit<managerPage.Cell, 'token'>,
) {
  const folder = setScene(path.join(server.root, test.info().testId));
  const harnessFile = inHosts('harness.js');
  const entryPoints = [path.join(import.meta.dirname, 'manager-page.ts')];
  buildSync({ entryPoints, bundle: true, globalName: 'harness', outfile: harnessFile });
  const scripts = {
    anywidget: path.join(environment, 'share', 'jupyter', 'nbextensions', 'anywidget', 'index.js'),
    harness: harnessFile,
    jquery: inRoot('node_modules', 'jquery', 'dist', 'jquery.min.js'),
    manager: inHosts('vscode', 'package', 'dist', 'ipywidgets.js'),
    require: path.join(import.meta.dirname, 'node_modules', 'requirejs', 'require.js'),
  };
  for (const [name, file] of Object.entries(scripts)) {
    await tab.route(`${server.url}/scripts/${name}.js`, (route) => route.fulfill({ path: file }));
  }
  // Any page of the server's will do, for its origin.
  await tab.goto(`${server.url}/login`);
  await tab.setContent(PAGE);
  const code = `import os\nos.chdir(${JSON.stringify(folder)})\n${cell.code}`;
  await tab.evaluate((cell) => harness.runCell(cell), { ...cell, code, token: server.token });
  await tab.waitForFunction(
    () => harness.seen.errors.length > 0 || document.querySelector('.mantis-view'),
  );
  expect(await tab.evaluate(() => harness.seen.errors)).toEqual([]);
  return new Checks(tab, folder);
}

test("VS Code's widget manager, over a real kernel", async ({ tab, server }) => {
  const checks = await runInManager(tab, server, inRoot('.venv'), {
    kernel: 'python3',
    // An image and a capture then take two chunks each.
    code: 'import scene\nscene.make((1100, 1300))',
    metadata: VS_CODE_CELL,
  });
  await checks.pixelsSyncAndEditor();
  await checks.theme(() => document.body.classList.add('vscode-dark'));
  const { binaryBytes, modules } = await tab.evaluate(() => harness.seen);
  expect(binaryBytes).toBe(0);
  expect(new Set(modules)).toEqual(new Set(['anywidget']));
});

test("Colab's pinned versions", async ({ tab, server }) => {
  const versions = 'import ipywidgets, scene\nscene.tell(ipywidgets=ipywidgets.__version__)';
  const checks = await runInManager(tab, server, inHosts('colab'), {
    kernel: 'colab',
    code: [COLAB_OUTPUT, versions, TRAINING].join('\n'),
    metadata: {},
    isLate: true,
  });
  await checks.expectHeard({ ipywidgets: '7.7.1' });
  await checks.progress();
  await checks.pixelsSyncAndEditor();
  await checks.theme(() => document.documentElement.setAttribute('theme', 'dark'));
  expect(await tab.evaluate(() => harness.seen.displayMetadata)).toEqual({
    'application/vnd.jupyter.widget-view+json': {
      colab: { custom_widget_manager: { url: 'manager.js' } },
    },
  });
});

for (const hasDiff of [true, false]) {
  test(`a running loop in VS Code's widget manager, ${hasDiff ? 'with' : 'without'} WebGPU`, async ({
    tab,
    server,
  }) => {
    if (!hasDiff)
      await tab.addInitScript(() => delete (Navigator.prototype as Partial<Navigator>).gpu);
    const cell = { kernel: 'python3', code: TRAINING, metadata: VS_CODE_CELL };
    const checks = await runInManager(tab, server, inRoot('.venv'), cell);
    await checks.progress({ hasDiff });
    await checks.screen.waitFor(`[data-source=${hasDiff ? 'gpu' : 'kernel'}]`);
  });
}
