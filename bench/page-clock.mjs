// Measures the time from running a cell or pressing a key to the finished picture. The page does
// this with Playwright detached, because Playwright copies every WebSocket message as base64, which
// would take most of the time.
import fs from 'node:fs';
import path from 'node:path';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chromium, expect } from '@playwright/test';
import { launchOptions } from '../scripts/chromium.mjs';

/* global jupyterapp, panel */

/** Runs in the page. The contenders take turns, and the first round warms up. */
async function timeInPage({ cells, steps, runs }) {
  const frame = () => new Promise(requestAnimationFrame);
  const rest = () => new Promise((resolve) => setTimeout(resolve, 1000));
  const find = (selector) => panel.node.querySelector(selector);
  const isBusy = () =>
    [...panel.node.querySelectorAll('[aria-busy=true], [data-preparing]')].some((part) =>
      part.checkVisibility(),
    );
  const { sharedModel } = panel.model;
  const seconds = {};

  async function time(name, isCounted, act, selector) {
    await rest();
    const start = performance.now();
    act();
    while (!find(selector)) {
      if (performance.now() - start > 60_000) throw new Error(`"${name}" gave no picture.`);
      await frame();
    }
    await find(selector).decode?.();
    await frame();
    if (isCounted) (seconds[name] ??= []).push((performance.now() - start) / 1000);
    // Wait for the metrics and the frames that are fetched ahead, so they do not slow the next
    // turn.
    while (isBusy() && performance.now() - start < 60_000) await rest();
  }

  function runCell({ name, source, selector }, isCounted) {
    sharedModel.deleteCellRange(0, sharedModel.cells.length);
    sharedModel.insertCell(0, { cell_type: 'code', source, id: name });
    panel.content.activeCellIndex = 0;
    const run = () => void jupyterapp.commands.execute('notebook:run-cell');
    return time(name, isCounted, run, selector);
  }

  function redraw(name, isCounted, act) {
    const { frames } = find('.mantis-view').dataset;
    return time(
      name,
      isCounted,
      act,
      `.mantis-view[aria-busy=false]:not([data-frames="${frames}"])`,
    );
  }

  const press = (key) =>
    find('.mantis-view').dispatchEvent(new KeyboardEvent('keydown', { key, bubbles: true }));

  function raiseScale() {
    const input = find('.mantis-view input[type=number][aria-label^=Scale]');
    input.valueAsNumber += 1;
    for (const type of ['input', 'change']) input.dispatchEvent(new Event(type, { bubbles: true }));
  }

  async function timeAll() {
    for (let run = 0; run <= runs; run++) for (const cell of cells) await runCell(cell, run > 0);
    for (const { key, warmUps, ...cell } of steps) {
      await runCell(cell, false);
      for (let run = 1 - warmUps; run <= runs; run++) {
        await redraw(cell.name, run > 0, () => press(key));
        await redraw(`scale of ${cell.name}`, run > 0, raiseScale);
      }
    }
  }

  await timeAll().catch((error) => (seconds.error = String(error)));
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

/**
 * `open` takes an object with a `newPage` method, and returns a notebook that is ready for cells.
 */
export async function timeInBrowser(server, open, work) {
  const { browser, address } = await launchAlone(path.join(server.root, '..', 'profile'));
  try {
    const connection = await chromium.connectOverCDP(address);
    const { page } = await open({ newPage: () => connection.contexts()[0].pages()[0] });
    await page.evaluate(`void (${timeInPage})(${JSON.stringify(work)})`);
    await connection.close();
    const file = path.join(server.root, 'times.json');
    const read = () => (fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : '');
    await expect.poll(read, { timeout: 600_000 }).toMatch(/}$/);
    const { error, ...seconds } = JSON.parse(read());
    if (error) throw new Error(error);
    return seconds;
  } finally {
    browser.kill();
    await once(browser, 'exit');
  }
}
