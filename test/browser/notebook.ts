// Drives one notebook in a real JupyterLab or Notebook 7.
import fs from 'node:fs';
import path from 'node:path';
import type { JupyterFrontEnd } from '@jupyterlab/application';
import type { NotebookPanel } from '@jupyterlab/notebook';
import { expect, type Browser, type BrowserContextOptions, type Locator } from '@playwright/test';
import type { Page } from '@playwright/test';

export interface Server {
  url: string;
  token: string;
  /** The folder that it serves, and the kernels' working folder. */
  root: string;
  resetSettings(): void;
}

declare global {
  const jupyterapp: JupyterFrontEnd;
  /** The notebook under test, in the page. */
  const panel: NotebookPanel;
}

const VIEWPORT = { width: 1400, height: 1000 };
const EMPTY = {
  cells: [],
  metadata: { kernelspec: { name: 'python3', display_name: 'Python 3', language: 'python' } },
  nbformat: 4,
  nbformat_minor: 5,
};
const PREAMBLE = `
import json, sys, numpy as np
from mantis_diff import Image, MantisDiff, compare, presets, render
from ipywidgets import Widget
Widget.close_all()`;

let opened = 0;

export class Notebook {
  private constructor(
    readonly page: Page,
    readonly server: Server,
    readonly name: string,
  ) {}

  /** A new page, notebook and kernel. `app: 'notebooks'` opens Notebook 7. */
  static async open(
    browser: Browser,
    server: Server,
    { app = 'lab', ...options }: BrowserContextOptions & { app?: 'lab' | 'notebooks' } = {},
  ): Promise<Notebook> {
    const id = `test-${++opened}`;
    const name = `${id}.ipynb`;
    fs.writeFileSync(path.join(server.root, name), JSON.stringify(EMPTY));
    const page = await browser.newPage({ viewport: VIEWPORT, ...options });
    page.on('dialog', (dialog) => void (dialog.type() === 'beforeunload' && dialog.accept()));
    const route = app === 'lab' ? `lab/workspaces/${id}/tree` : app;
    await page.goto(`${server.url}/${route}/${name}?token=${server.token}`);
    const notebook = new Notebook(page, server, name);
    await notebook.attach();
    await notebook.exec(PREAMBLE);
    return notebook;
  }

  /** The last view on the page. */
  get view(): Locator {
    return this.page.locator('.mantis-view').last();
  }

  /** Closes all widgets, and leaves an empty notebook in front, in the light theme. */
  async reset(): Promise<void> {
    await this.page.setViewportSize(VIEWPORT);
    // Left over a picture, the pointer would outline a pixel of the next test's.
    await this.page.mouse.move(0, 0);
    await this.theme('Light');
    await this.page.evaluate(() => {
      jupyterapp.shell.activateById(panel.id);
      const { sharedModel } = panel.model!;
      sharedModel.deleteCellRange(0, sharedModel.cells.length);
    });
    await this.exec(PREAMBLE);
  }

  async reload(): Promise<void> {
    await this.page.evaluate(() => panel.context.save());
    await this.page.reload();
    await this.attach();
  }

  /** Ends the kernel and the page. */
  async close(): Promise<void> {
    await this.page.evaluate(() => panel.sessionContext.shutdown());
    await this.page.context().close();
  }

  command(id: string, args: Record<string, string | number | boolean> = {}): Promise<void> {
    return this.page.evaluate(
      async ([id, args]) => void (await jupyterapp.commands.execute(id, args)),
      [id, args] as const,
    );
  }

  async theme(theme: 'Light' | 'Dark'): Promise<void> {
    const body = this.page.locator('body');
    const name = `JupyterLab ${theme}`;
    if ((await body.getAttribute('data-jp-theme-name')) === name) return;
    await this.command('apputils:change-theme', { theme: name });
    await expect(body).toHaveAttribute('data-jp-theme-name', name);
    await expect(this.page.locator('#jupyterlab-splash')).toHaveCount(0);
  }

  /** Appends cells without running them. */
  async add(...sources: string[]): Promise<void> {
    await this.page.evaluate((sources) => {
      const { sharedModel } = panel.model!;
      for (const source of sources) sharedModel.addCell({ cell_type: 'code', source });
      panel.content.activeCellIndex = sharedModel.cells.length - 1;
    }, sources);
  }

  /** Appends a cell and runs it. Gives what it printed, and throws what it raised. */
  async run(source: string): Promise<string> {
    await this.add(source);
    await this.command('notebook:run-cell');
    return this.printed(-1);
  }

  /** What the cell at `index` printed. Throws what it raised. */
  async printed(index: number): Promise<string> {
    const outputs = await this.page.evaluate((index) => {
      const cell = panel.model!.sharedModel.cells.at(index)!.toJSON();
      return cell.outputs as { text?: string; traceback?: string[] }[];
    }, index);
    const traceback = outputs.find((output) => output.traceback)?.traceback;
    if (traceback) throw new Error(traceback.join('\n'));
    return outputs.map(({ text }) => text ?? '').join('');
  }

  /** Runs a cell that shows a widget, and gives its view once it has drawn. */
  async show(source: string): Promise<Locator> {
    const before = await this.page.locator('.mantis-view').count();
    await this.run(source);
    const view = this.page.locator('.mantis-view').nth(before);
    await view.scrollIntoViewIfNeeded();
    await expect(view).toHaveAttribute('aria-busy', 'false');
    return view;
  }

  /** Runs Python outside any cell. Gives what it printed, and throws what it raised. */
  exec(code: string): Promise<string> {
    return this.page.evaluate(async (code) => {
      const kernel = panel.sessionContext.session!.kernel!;
      const future = kernel.requestExecute({ code, store_history: false, allow_stdin: true });
      let printed = '';
      future.onIOPub = ({ content }) => {
        if ('name' in content && content.name === 'stdout') printed += content.text;
      };
      const { content } = await future.done;
      if (content.status === 'error') throw new Error(content.traceback.join('\n'));
      return printed;
    }, code);
  }

  /** The value of a Python expression, through JSON; arrays become lists. */
  async value<T = unknown>(expression: string): Promise<T> {
    const code = `print(json.dumps((${expression}), default=lambda v: v.tolist()))`;
    return JSON.parse(await this.exec(code));
  }

  /** The [r, g, b] that a screenshot of `element` shows at each [x, y], in fractions of its size. */
  async colors(element: Locator, ...points: (readonly [number, number])[]): Promise<number[][]> {
    const png = (await element.screenshot()).toString('base64');
    return this.page.evaluate(
      async ([png, points]) => {
        const image = await createImageBitmap(
          await (await fetch(`data:image/png;base64,${png}`)).blob(),
        );
        const context = new OffscreenCanvas(image.width, image.height).getContext('2d')!;
        context.drawImage(image, 0, 0);
        return points.map(([x, y]) => [
          ...context.getImageData(x * image.width, y * image.height, 1, 1).data.slice(0, 3),
        ]);
      },
      [png, points] as const,
    );
  }

  private async attach(): Promise<void> {
    await this.page.waitForFunction(
      (name) => {
        if (typeof jupyterapp === 'undefined') return false;
        const found = [...jupyterapp.shell.widgets('main')].find(
          ({ title }) => title.label === name,
        );
        Object.assign(globalThis, { panel: found });
        return panel?.sessionContext.session?.kernel?.connectionStatus === 'connected';
      },
      this.name,
      { timeout: 120_000 },
    );
    await this.page.evaluate(async () => {
      await Promise.all([jupyterapp.restored, panel.context.ready]);
      (jupyterapp.shell as { collapseLeft?: () => void }).collapseLeft?.();
    });
    await expect(this.page.locator('#jupyterlab-splash')).toHaveCount(0);
  }
}
