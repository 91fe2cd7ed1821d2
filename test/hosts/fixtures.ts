// The browser and the server that the tests of hosts share.
import fs from 'node:fs';
import path from 'node:path';
import { test as base, type Browser, type Page } from '@playwright/test';
import { inHosts, pythonOf } from '../../scripts/host-environments.mjs';
import { startLab } from '../../scripts/lab-server.mjs';
import type { Server } from '../browser/notebook';
import { launchChromium, openFence, VIEWPORT, type Fence } from './browsers';

export { expect } from '@playwright/test';

/** Gives a folder for JUPYTER_PATH that names the kernel "colab". */
function registerColabKernel(): string {
  const folder = inHosts('jupyter', 'kernels', 'colab');
  const argv = [pythonOf('colab'), '-m', 'ipykernel_launcher', '-f', '{connection_file}'];
  const spec = { argv, display_name: "Colab's versions", language: 'python' };
  fs.mkdirSync(folder, { recursive: true });
  fs.writeFileSync(path.join(folder, 'kernel.json'), JSON.stringify(spec));
  return inHosts('jupyter');
}

export const test = base.extend<
  {
    /** In a Chromium with WebGPU that can reach 127.0.0.1 only. */
    tab: Page;
  },
  { fence: Fence; fencedChromium: Browser; server: Server }
>({
  fence: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads dependencies from the pattern.
    async ({}, use) => {
      const fence = await openFence();
      await use(fence);
      fence.close();
    },
    { scope: 'worker' },
  ],
  fencedChromium: [
    async ({ fence }, use) => {
      const browser = await launchChromium(fence);
      await use(browser);
      await browser.close();
    },
    { scope: 'worker' },
  ],
  server: [
    // eslint-disable-next-line no-empty-pattern -- as above.
    async ({}, use) => {
      const server = await startLab({ variables: { JUPYTER_PATH: registerColabKernel() } });
      await use(server);
      await server.stop();
    },
    { scope: 'worker' },
  ],
  async tab({ fencedChromium }, use, info) {
    const page = await fencedChromium.newPage({ viewport: VIEWPORT });
    const said: string[] = [];
    page.on('console', (message) => said.push(message.text()));
    page.on('pageerror', (error) => said.push(String(error.stack)));
    await use(page);
    if (info.status !== info.expectedStatus) {
      fs.writeFileSync(info.outputPath('console.txt'), said.join('\n'));
      await page.screenshot({ path: info.outputPath('failed.png') });
    }
    await page.context().close();
  },
});
