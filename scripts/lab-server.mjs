// A private JupyterLab for tests, the benchmark and screenshots: on loopback, with its token on.
import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { environment, inRoot, python } from './project.mjs';

const SETTINGS = {
  'apputils-extension/themes': { theme: 'JupyterLab Light' },
  'apputils-extension/notification': { fetchNews: 'false', checkForUpdates: false },
  'docmanager-extension/plugin': { autosave: false },
  'notebook-extension/tracker': { kernelShutdown: true },
};

function writeSettings(folder) {
  for (const [name, values] of Object.entries(SETTINGS)) {
    const file = path.join(folder, '@jupyterlab', `${name}.jupyterlab-settings`);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, JSON.stringify(values));
  }
}

/** Resolves with the server's `url`, `token` and `root` folder, which holds the sample images. */
export async function startLab({ interpreter = python, variables = {} } = {}) {
  const home = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'mantis-lab-')));
  const [root, settings] = [path.join(home, 'files'), path.join(home, 'settings')];
  fs.cpSync(inRoot('examples', 'notebooks', 'images'), root, { recursive: true });
  writeSettings(settings);
  const token = randomBytes(24).toString('hex');
  const args = [
    ...['-m', 'jupyterlab', '--no-browser', '--ip=127.0.0.1', '--port=0'],
    `--ServerApp.root_dir=${root}`,
    '--LabApp.expose_app_in_browser=True',
    '--JupyterNotebookApp.expose_app_in_browser=True',
    '--LabApp.extension_manager=readonly',
    '--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate',
    '--ServerApp.jpserver_extensions=jupyter_lsp=False',
    ...(process.getuid?.() === 0 ? ['--allow-root'] : []),
  ];
  const env = {
    ...environment,
    ...variables,
    JUPYTER_TOKEN: token,
    JUPYTER_CONFIG_DIR: path.join(home, 'config'),
    JUPYTER_DATA_DIR: path.join(home, 'data'),
    JUPYTER_RUNTIME_DIR: path.join(home, 'runtime'),
    JUPYTERLAB_SETTINGS_DIR: settings,
    JUPYTERLAB_WORKSPACES_DIR: path.join(home, 'workspaces'),
    IPYTHONDIR: path.join(home, 'ipython'),
  };
  const server = spawn(interpreter, args, { env, stdio: ['ignore', 'ignore', 'pipe'] });
  const exited = once(server, 'exit');
  let log = '';
  const url = await new Promise((resolve, reject) => {
    server.stderr.on('data', (text) => {
      log = (log + text).slice(-20_000);
      const found = /http:\/\/127\.0\.0\.1:[1-9]\d*(?=\/)/.exec(log);
      if (found) resolve(found[0]);
    });
    void exited.then(() => reject(new Error(`JupyterLab did not start:\n${log}`)));
  });
  // The server prints its address a moment before it starts to listen.
  while (server.exitCode === null && !(await fetch(`${url}/api`).catch(() => null)))
    await setTimeout(50);
  async function stop() {
    server.kill();
    await exited;
    fs.rmSync(home, { recursive: true, force: true });
  }
  return { url, token, root, stop, resetSettings: () => writeSettings(settings) };
}
