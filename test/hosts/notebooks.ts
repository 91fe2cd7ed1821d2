// Writes a notebook, and runs it in JupyterLab through any kind of page.
import fs from 'node:fs';
import path from 'node:path';
import { expect } from '@playwright/test';
import type { Server } from '../browser/notebook';
import { Checks, setScene } from './checks';
import type { Tab } from './screen';

export function writeNotebook(file: string, source: string): void {
  const cell = {
    id: 'only',
    cell_type: 'code',
    source,
    metadata: { jupyter: { source_hidden: true } },
  };
  const notebook = {
    cells: [{ ...cell, outputs: [], execution_count: null }],
    metadata: { kernelspec: { name: 'python3', display_name: 'Python 3', language: 'python' } },
    nbformat: 4,
    nbformat_minor: 5,
  };
  fs.writeFileSync(file, JSON.stringify(notebook));
}

/** Starts the cell, in a folder called `name`, and does not wait for its end. */
export async function runInLab(tab: Tab, server: Server, name: string, source: string) {
  // The server remembers the theme that an earlier test chose.
  server.resetSettings();
  const folder = setScene(path.join(server.root, name));
  writeNotebook(path.join(folder, 'test.ipynb'), source);
  await tab.goto(
    `${server.url}/lab/workspaces/${name}/tree/${name}/test.ipynb?token=${server.token}`,
  );
  const isReady = () => {
    if (typeof jupyterapp === 'undefined' || document.querySelector('#jupyterlab-splash'))
      return false;
    const { sessionContext } = (jupyterapp.shell.currentWidget ?? {}) as Partial<typeof panel>;
    return sessionContext?.session?.kernel?.status === 'idle';
  };
  await expect.poll(() => tab.evaluate(isReady), { timeout: 120_000 }).toBe(true);
  await tab.evaluate(() => {
    (jupyterapp.shell as { collapseLeft?: () => void }).collapseLeft?.();
    void jupyterapp.commands.execute('notebook:run-cell');
  });
  return new Checks(tab, folder);
}
