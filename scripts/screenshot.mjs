// Takes the README's picture, docs/images/widget.png, in a real JupyterLab. Build first.
import fs from 'node:fs';
import path from 'node:path';
import { chromium } from '@playwright/test';
import { launchOptions } from './chromium.mjs';
import { startLab } from './lab-server.mjs';
import { inRoot } from './project.mjs';

const SOURCE = `from mantis_diff import MantisDiff
renders = {f"{n} spp": f"{n}spp.exr" for n in (4, 16, 64)}
MantisDiff("reference.exr", candidates=renders, selected="16 spp", preset="flip")`;
const NOTEBOOK = {
  cells: [{ cell_type: 'code', source: SOURCE, metadata: {}, outputs: [], execution_count: null }],
  metadata: { kernelspec: { name: 'python3', display_name: 'Python 3', language: 'python' } },
  nbformat: 4,
  nbformat_minor: 4,
};

async function photograph(page, { url, token, root }, file) {
  fs.writeFileSync(path.join(root, 'compare.ipynb'), JSON.stringify(NOTEBOOK));
  page.setDefaultTimeout(120_000);
  await page.goto(`${url}/lab/tree/compare.ipynb?token=${token}`);
  await page.getByText('Python 3 (ipykernel) | Idle').waitFor();
  await page.evaluate(async () => {
    globalThis.jupyterapp.shell.collapseLeft();
    await globalThis.jupyterapp.commands.execute('notebook:run-all-cells');
  });
  const view = page.locator('.mantis-view[aria-busy=false]');
  await view.locator('[data-metric=PSNR]').waitFor();
  await view.getByRole('img', { name: 'Best' }).waitFor();
  await view.getByRole('button', { name: 'Histogram' }).click();
  await view.locator('[data-pane=output] .mantis-picture').hover({ position: { x: 220, y: 270 } });
  await view.locator('.mantis-reading').waitFor();
  await view.locator('.mantis-metrics[aria-busy=false]').waitFor();
  const cell = page.locator('.jp-CodeCell').first();
  const style = '.jp-cell-toolbar, .jp-Collapser { visibility: hidden }';
  await cell.screenshot({ path: file, style });
}

const file = inRoot('docs', 'images', 'widget.png');
const lab = await startLab();
const browser = await chromium.launch(launchOptions());
try {
  const options = { viewport: { width: 1360, height: 1000 }, deviceScaleFactor: 1.5 };
  await photograph(await browser.newPage(options), lab, file);
  console.log(`Wrote ${file}`);
} finally {
  await browser.close();
  await lab.stop();
}
