// Fixtures for tests in a real JupyterLab. One server, page and kernel serve many tests, since
// opening them is the slow part; each test gets an empty notebook.
import { test as base, chromium, type Browser } from '@playwright/test';
import { launchOptions } from '../../scripts/chromium.mjs';
import { startLab } from '../../scripts/lab-server.mjs';
import { Notebook, type Server } from './notebook';

export { expect } from '@playwright/test';
export { Notebook };

type Use<T> = (value: T) => Promise<void>;

function browserFixture(webgpu: boolean) {
  // eslint-disable-next-line no-empty-pattern -- Playwright reads dependencies from the pattern.
  return async ({}, use: Use<Browser>) => {
    const browser = await chromium.launch(launchOptions({ webgpu }));
    await use(browser);
    await browser.close();
  };
}

async function borrow(notebook: Notebook, use: Use<Notebook>) {
  await notebook.reset();
  await use(notebook);
}

export const test = base.extend<
  {
    /** In a browser with WebGPU. */
    lab: Notebook;
    /** In a browser without it. */
    plainLab: Notebook;
  },
  {
    server: Server;
    gpuBrowser: Browser;
    plainBrowser: Browser;
    gpuNotebook: Notebook;
    plainNotebook: Notebook;
  }
>({
  server: [
    // eslint-disable-next-line no-empty-pattern -- as above.
    async ({}, use) => {
      const server = await startLab();
      await use(server);
      await server.stop();
    },
    { scope: 'worker' },
  ],
  gpuBrowser: [browserFixture(true), { scope: 'worker' }],
  plainBrowser: [browserFixture(false), { scope: 'worker' }],
  gpuNotebook: [
    async ({ gpuBrowser, server }, use) => use(await Notebook.open(gpuBrowser, server)),
    { scope: 'worker' },
  ],
  plainNotebook: [
    async ({ plainBrowser, server }, use) => use(await Notebook.open(plainBrowser, server)),
    { scope: 'worker' },
  ],
  lab: ({ gpuNotebook }, use) => borrow(gpuNotebook, use),
  plainLab: ({ plainNotebook }, use) => borrow(plainNotebook, use),
});
