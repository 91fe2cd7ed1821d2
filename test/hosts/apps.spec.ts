// marimo and Voilà, each with its own server.
import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import net, { type AddressInfo } from 'node:net';
import path from 'node:path';
import { inHosts, pythonOf } from '../../scripts/host-environments.mjs';
import { inRoot } from '../../scripts/project.mjs';
import { Checks, setScene } from './checks';
import { expect, test } from './fixtures';
import { writeNotebook } from './notebooks';

const MARIMO_NOTEBOOK = `
import marimo

app = marimo.App(width="full")

@app.cell
def _():
    import marimo as mo
    import scene

    w = scene.make()
    mo.output.append(w)
    scene.train(w)
    return mo, w

@app.cell
def _(mo, w):
    reactive = mo.ui.anywidget(w)
    return (reactive,)

@app.cell
def _(mo, reactive):
    mo.md(f"The scale is {reactive.scale:g}.")
    return
`;

async function freePort(): Promise<number> {
  const server = net.createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** Runs `use` while the server that `command` starts is up. */
async function serve(
  folder: string,
  command: (port: number, token: string) => string[],
  use: (url: string, token: string) => Promise<void>,
): Promise<void> {
  const [port, token] = [await freePort(), randomBytes(24).toString('hex')];
  const env = {
    ...process.env,
    HOME: folder,
    XDG_CONFIG_HOME: folder,
    // Voilà's templates extend those of nbconvert, which is in .venv.
    JUPYTER_PATH: [inHosts('apps'), inRoot('.venv')]
      .map((prefix) => path.join(prefix, 'share', 'jupyter'))
      .join(path.delimiter),
    MARIMO_SKIP_UPDATE_CHECK: '1',
    MARIMO_SERVER_SKIP_UPDATE_CHECK: '1',
  };
  const log = fs.openSync(test.info().outputPath('server.txt'), 'w');
  const server = spawn(pythonOf('apps'), ['-m', ...command(port, token)], {
    cwd: folder,
    env,
    stdio: ['ignore', log, log],
  });
  const exited = once(server, 'exit');
  const url = `http://127.0.0.1:${port}`;
  try {
    await expect(() => fetch(`${url}/favicon.ico`)).toPass({ timeout: 60_000 });
    await use(url, token);
  } finally {
    // A loop that still runs would hold the server up.
    fs.writeFileSync(path.join(folder, 'seen'), '');
    server.kill();
    await exited;
    fs.closeSync(log);
  }
}

test('marimo', async ({ tab }) => {
  const folder = setScene(inHosts('scenes', 'marimo'));
  fs.writeFileSync(path.join(folder, 'notebook.py'), MARIMO_NOTEBOOK);
  const command = (port: number, token: string) => [
    ...['marimo', 'run', 'notebook.py', '--headless', '--host=127.0.0.1', `--port=${port}`],
    ...['--token', `--token-password=${token}`],
  ];
  await serve(folder, command, async (url, token) => {
    await tab.goto(`${url}/?access_token=${token}`);
    const checks = new Checks(tab, folder);
    await checks.progress();
    await expect(tab.getByText('The scale is 2.')).toBeVisible();
    await checks.pixelsSyncAndEditor();
    await checks.theme(() => document.body.classList.add('dark'));
  });
});

test('Voilà', async ({ tab }) => {
  const folder = setScene(inHosts('scenes', 'voila'));
  writeNotebook(path.join(folder, 'notebook.ipynb'), 'import scene\nscene.make()');
  const command = (port: number, token: string) => [
    ...['voila', 'notebook.ipynb', '--no-browser', '--Voila.ip=127.0.0.1', `--port=${port}`],
    `--token=${token}`,
  ];
  await serve(folder, command, async (url, token) => {
    await tab.goto(`${url}/?token=${token}&theme=dark`);
    const checks = new Checks(tab, folder);
    await checks.pixelsSyncAndEditor();
    await expect(tab.locator('.mantis-view')).toHaveCSS('background-color', 'rgb(33, 33, 33)');
    await tab.screenshot({ path: test.info().outputPath('dark.png') });
  });
});
