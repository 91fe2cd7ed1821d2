// Times cells from "run" to their picture. The page does it alone, with Playwright detached:
// attached, it copies every WebSocket message out as base64, which would be most of the time.
import fs from 'node:fs';
import path from 'node:path';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chromium, expect } from '@playwright/test';
import { launchOptions } from '../scripts/chromium.mjs';

/* global jupyterapp, panel */

/** Runs in the page. Each cell is re-run in turn, as a user would; the first round warms up. */
async function timeInPage({ cells, runs }) {
  const frame = () => new Promise(requestAnimationFrame);
  const rest = () => new Promise((resolve) => setTimeout(resolve, 2000));
  const { sharedModel } = panel.model;
  const seconds = Object.fromEntries(cells.map(({ name }) => [name, []]));
  for (let run = 0; run <= runs; run++) {
    for (const { name, source, selector } of cells) {
      sharedModel.deleteCellRange(0, sharedModel.cells.length);
      sharedModel.insertCell(0, { cell_type: 'code', source, id: name });
      panel.content.activeCellIndex = 0;
      await rest();
      const start = performance.now();
      void jupyterapp.commands.execute('notebook:run-cell');
      while (!panel.node.querySelector(selector)) await frame();
      await panel.node.querySelector(selector).decode?.();
      await frame();
      if (run > 0) seconds[name].push((performance.now() - start) / 1000);
      await rest();
    }
  }
  const content = JSON.stringify(seconds);
  await jupyterapp.serviceManager.contents.save('times.json', {
    type: 'file',
    format: 'text',
    content,
  });
}

async function launchAlone(folder) {
  const { executablePath, args, chromiumSandbox } = launchOptions();
  const flags = ['--headless', '--remote-debugging-port=0', '--window-size=1400,1100'];
  if (!chromiumSandbox) flags.push('--no-sandbox');
  const browser = spawn(
    executablePath,
    [...args, ...flags, `--user-data-dir=${folder}`, 'about:blank'],
    {
      stdio: 'ignore',
    },
  );
  const file = path.join(folder, 'DevToolsActivePort');
  const port = () => fs.existsSync(file) && parseInt(fs.readFileSync(file, 'utf8'));
  await expect.poll(port, { timeout: 60_000 }).toBeTruthy();
  return { browser, address: `http://127.0.0.1:${port()}` };
}

/** `open` takes something with `newPage`, and gives a notebook that is ready for the cells. */
export async function timeFirstPixels(server, open, cells, runs) {
  const { browser, address } = await launchAlone(path.join(server.root, '..', 'profile'));
  try {
    const connection = await chromium.connectOverCDP(address);
    const { page } = await open({ newPage: () => connection.contexts()[0].pages()[0] });
    await page.evaluate(`void (${timeInPage})(${JSON.stringify({ cells, runs })})`);
    await connection.close();
    const file = path.join(server.root, 'times.json');
    const read = () => (fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : '');
    await expect.poll(read, { timeout: 600_000 }).toMatch(/}$/);
    return JSON.parse(read());
  } finally {
    browser.kill();
    await once(browser, 'exit');
  }
}
