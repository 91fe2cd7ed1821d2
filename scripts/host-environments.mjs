// Installs what the tests of hosts need, into build/hosts and test/hosts/node_modules.
//
// Each Python environment holds only its own packages, and finds the rest, and the project, in .venv.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { step } from './prepare.mjs';
import { inRoot, isWindows, python, run } from './project.mjs';

const ENVIRONMENTS = {
  apps: ['marimo', 'voila'],
  oldest: ['jupyterlab==4.2.*', 'ipykernel==6.29.*'],
  colab: [
    'anywidget==0.9.21',
    'ipykernel==6.17.1',
    'ipython==7.34.0',
    'ipywidgets==7.7.1',
    'numpy==2.0.2',
    'traitlets==5.7.1',
  ],
};
const VS_CODE_MANAGER = '@vscode/jupyter-ipywidgets8@1.0.9';
const THIS_FILE = 'scripts/host-environments.mjs';

export const inHosts = (...parts) => inRoot('build', 'hosts', ...parts);
export const pythonOf = (name) => inHosts(name, isWindows ? 'Scripts/python.exe' : 'bin/python');

function ask(interpreter, expression) {
  const code = `import json, sysconfig, tomllib; print(json.dumps(${expression}))`;
  return JSON.parse(execFileSync(interpreter, ['-c', code], { cwd: inRoot() }));
}

function installPython(name, packages) {
  run(python, ['-m', 'venv', '--clear', '--without-pip', inHosts(name)]);
  const [shared, own] = [python, pythonOf(name)].map((interpreter) =>
    ask(interpreter, 'sysconfig.get_path("purelib")'),
  );
  const line = `import site; site.addsitedir(${JSON.stringify(shared)})\n`;
  fs.writeFileSync(path.join(own, 'project.pth'), line);
  // Include the project's requirements, so that pip fails if one conflicts with a pinned version.
  const required = ask(
    python,
    'tomllib.load(open("pyproject.toml", "rb"))["project"]',
  ).dependencies;
  const quietly = ['--quiet', '--disable-pip-version-check', '--no-warn-conflicts'];
  run(pythonOf(name), ['-m', 'pip', 'install', ...quietly, ...packages, ...required]);
}

/** A server looks for extensions in its own environment, and Voilà does not follow links. */
function copyExtensions(name) {
  for (const extension of ['@jupyter-widgets', 'mantis-diff']) {
    const place = ['share', 'jupyter', 'labextensions', extension];
    fs.rmSync(inHosts(name, ...place), { recursive: true, force: true });
    fs.cpSync(fs.realpathSync(inRoot('.venv', ...place)), inHosts(name, ...place), {
      recursive: true,
    });
  }
}

/** Only its bundle is needed. An install would fetch 300 packages that the bundle already has. */
function fetchVsCodeManager() {
  const cwd = inHosts('vscode');
  fs.rmSync(cwd, { recursive: true, force: true });
  fs.mkdirSync(cwd, { recursive: true });
  run('npm', ['pack', '--silent', VS_CODE_MANAGER], { cwd, stdio: ['ignore', 'ignore', 2] });
  run('tar', ['-xzf', ...fs.readdirSync(cwd)], { cwd });
}

export function prepareHosts() {
  step(
    'Installing the drivers for the tests of hosts',
    { stamp: 'test/hosts/node_modules/.stamp', inputs: ['test/hosts/package-lock.json'] },
    () => run('npm', ['ci', '--include=dev', '--loglevel=error'], { cwd: inRoot('test', 'hosts') }),
  );
  step(
    "Fetching VS Code's widget manager",
    { stamp: 'build/hosts/vscode/.stamp', inputs: [THIS_FILE] },
    fetchVsCodeManager,
  );
  for (const [name, packages] of Object.entries(ENVIRONMENTS)) {
    step(
      `Installing ${packages.join(', ')}`,
      { stamp: `build/hosts/${name}/.stamp`, inputs: [THIS_FILE, 'pyproject.toml'] },
      () => installPython(name, packages),
    );
    copyExtensions(name);
  }
}
