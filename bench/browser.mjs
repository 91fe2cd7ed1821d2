// The part of the benchmark that runs in a real JupyterLab. It takes a number of runs and the .npy
// files of an 8-bit and a float32 pair, and prints JSON.
import fs from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { chromium, expect } from '@playwright/test';
import { buildSync } from 'esbuild';
import { launchOptions } from '../scripts/chromium.mjs';
import { startLab } from '../scripts/lab-server.mjs';
import { inRoot } from '../scripts/project.mjs';
import { timeInBrowser } from './page-clock.mjs';

/* global panel */

const RUNS = Number(process.argv[2]);
const [PAIR, FLOAT_PAIR] = process.argv.slice(3).map((file) => JSON.stringify(file));
const FINISHED = '.mantis-view[aria-busy=false]:not([data-frames="0"])';
const OURS = 'w = MantisDiff(a, b, scale=2); w';
const plotted = (images) => ({
  source: `figure, axes = plt.subplots(1, 3, figsize=(13, 3))
for axis, image in zip(axes, ${images}):
    axis.imshow(image)
plt.show()`,
  selector: '.jp-RenderedImage img',
});
const CELLS = [
  { name: 'ours, uint8', source: OURS, selector: FINISHED },
  {
    name: 'matplotlib, uint8',
    ...plotted('(a, b, np.abs(a.astype("int16") - b).astype("uint8"))'),
  },
  { name: 'ours, float32', source: 'w = MantisDiff(x, y, scale=2); w', selector: FINISHED },
  { name: 'matplotlib, float32', ...plotted('[z.clip(0, 1) for z in (x, y, np.abs(x - y))]') },
];
const rolled = (image) => `[np.roll(${image}, i, 1) for i in range(${RUNS + 2})]`;
const STEPS = [
  {
    name: 'frame',
    source: `w = MantisDiff(${rolled('a')}, ${rolled('b')}); w`,
    key: '.',
    warmUps: 1,
  },
  {
    name: 'candidate',
    source: 'w = MantisDiff(a, candidates={"one": b, "two": b[::-1]}); w',
    key: ']',
    // After the warm-up, each candidate has been shown once.
    warmUps: 1,
  },
].map((step) => ({ ...step, selector: FINISHED }));
const KERNEL_BYTES = 'sum(p.memory_info().rss for p in (me, *me.children()))';

async function openNotebook(browser, server) {
  const outfile = inRoot('build', 'notebook.mjs');
  const entryPoints = [inRoot('test', 'browser', 'notebook.ts')];
  buildSync({ entryPoints, outfile, format: 'esm' });
  const lab = await (await import(outfile)).Notebook.open(browser, server);
  await lab.exec(`import psutil, matplotlib.pyplot as plt
me = psutil.Process()
a, b = np.load(${PAIR})
x, y = np.load(${FLOAT_PAIR})`);
  return lab;
}

async function startBytes({ page }) {
  const urls = await page.evaluate(() =>
    performance.getEntriesByType('resource').map((e) => e.name),
  );
  const files = urls.filter((url) => url.includes('/extensions/mantis-diff/'));
  expect(files.length).toBeGreaterThan(1);
  const folder = inRoot('jupyterlab_ext', 'labextension', 'static');
  const read = (url) => fs.readFileSync(path.join(folder, path.basename(new URL(url).pathname)));
  return files.reduce((sum, url) => sum + gzipSync(read(url)).length, 0);
}

async function costOfSettings(lab) {
  await lab.reset();
  const view = await lab.show(OURS);
  const cost = await lab.page.evaluateHandle(() => {
    const cost = { bytesSent: 0, pipelinesBuilt: 0 };
    panel.sessionContext.session.kernel.iopubMessage.connect((_, { buffers = [] }) => {
      for (const buffer of buffers) cost.bytesSent += buffer.byteLength;
    });
    const { prototype } = GPUDevice;
    for (const name of Object.keys(prototype).filter((key) => /Pipeline(Async)?$/.test(key))) {
      const create = prototype[name];
      prototype[name] = function (...args) {
        cost.pipelinesBuilt++;
        return create.apply(this, args);
      };
    }
    return cost;
  });
  for (const change of ['scale = 5', 'linear = False', 'touch = 0, 1', 'clear_color = "#123"']) {
    const frames = await view.getAttribute('data-frames');
    await lab.exec(`w.${change}`);
    await expect(view).not.toHaveAttribute('data-frames', frames, { timeout: 60_000 });
  }
  return cost.jsonValue();
}

async function memory(lab) {
  const devtools = await lab.page.context().newCDPSession(lab.page);
  const [loop, page, reruns] = [[], [], []];
  const cells = Math.min(RUNS, 5);
  const images = 6 * cells;
  for (const frames of [images, 4 * images]) {
    await lab.exec(
      `for i in range(${frames}):\n  b[0, 0] = i % 256; w.image_b = b; w.capture(via="kernel")`,
    );
    await expect(lab.view).toHaveAttribute('aria-busy', 'false', { timeout: 60_000 });
    loop.push(await lab.value(KERNEL_BYTES));
    await devtools.send('HeapProfiler.collectGarbage');
    page.push((await devtools.send('Runtime.getHeapUsage')).backingStorageSize);
  }
  await lab.reset();
  await lab.add('w = MantisDiff(np.tile(a, (2, 2, 1)), np.tile(b, (2, 2, 1))); w');
  for (let run = 1; run <= 8 * cells; run++) {
    await lab.command('notebook:run-cell');
    if (run % (4 * cells) === 0) reruns.push(await lab.value(KERNEL_BYTES));
  }
  return {
    [`kernel and renderer, after ${images} and ${5 * images} new images`]: loop,
    "the page's buffers, likewise": page,
    [`kernel and renderer, after ${4 * cells} and ${8 * cells} runs of a 4K cell`]: reruns,
  };
}

async function measureCosts(server) {
  const browser = await chromium.launch(launchOptions());
  try {
    const lab = await openNotebook(browser, server);
    const adapter = await lab.page.evaluate(
      async () => (await navigator.gpu.requestAdapter()).info.architecture,
    );
    const start = { adapter, startBytes: await startBytes(lab) };
    return { ...start, ...(await costOfSettings(lab)), memory: await memory(lab) };
  } finally {
    await browser.close();
  }
}

const server = await startLab();
try {
  const open = (browser) => openNotebook(browser, server);
  const times = await timeInBrowser(server, open, { cells: CELLS, steps: STEPS, runs: RUNS });
  console.log(JSON.stringify({ ...times, ...(await measureCosts(server)) }));
} finally {
  await server.stop();
}
