// The browsers of this suite reach 127.0.0.1 alone. "localhost" stands for any other name.
import { once } from 'node:events';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import { launchFirefox } from './browsers';
import { expect, test } from './fixtures';
import type { Tab } from './screen';

test('a request under another name goes to the fence, and no further', async ({ tab, fence }) => {
  const asked: string[] = [];
  const server = http.createServer(({ url }, response) => {
    asked.push(url!);
    response.setHeader('Content-Type', 'text/html').end('<p>Here.</p>');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;
  const firefox = await launchFirefox(fence, false);
  try {
    const tabs = { chromium: tab, firefox: (await firefox.newPage()) as unknown as Tab };
    for (const [name, page] of Object.entries(tabs)) {
      const other = `http://localhost:${port}/${name}`;
      await page.goto(`http://127.0.0.1:${port}/`);
      await page.evaluate((url) => fetch(url, { mode: 'no-cors' }).then(Boolean, Boolean), other);
      expect(fence.refused).toContain(other);
      expect(asked).not.toContain(`/${name}`);
    }
  } finally {
    await firefox.close();
    server.close();
  }
});
