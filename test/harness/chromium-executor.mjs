// Lets pytest run a job on the browser's executor, so that one test checks both executors.
// A line of JSON in, a line out; pixels go through files in the folder given.
import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import readline from 'node:readline';
import { chromium } from '@playwright/test';
import { buildSync } from 'esbuild';
import { launchOptions } from '../../scripts/chromium.mjs';

const folder = process.argv[2];
const { outputFiles } = buildSync({
  entryPoints: [path.join(path.dirname(process.argv[1]), 'page.ts')],
  bundle: true,
  loader: { '.wgsl': 'text' },
  write: false,
});

const server = http.createServer((request, response) => {
  const file = path.join(folder, path.basename(request.url));
  if (request.method === 'POST') {
    request.pipe(fs.createWriteStream(file)).on('close', () => response.end());
  } else
    response.end(request.url !== '/' && fs.existsSync(file) ? fs.readFileSync(file) : '<html>');
});
await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));

const browser = await chromium.launch(launchOptions());
const page = await browser.newPage();
await page.goto(`http://127.0.0.1:${server.address().port}/`);
await page.addScriptTag({ content: outputFiles[0].text });
for await (const line of readline.createInterface({ input: process.stdin })) {
  const answer = await page.evaluate((job) => globalThis.runJob(JSON.parse(job)), line);
  console.log(JSON.stringify(answer));
}
await browser.close();
server.close();
