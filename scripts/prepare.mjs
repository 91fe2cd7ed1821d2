// Sets up the checkout: node_modules, the build and .venv. Each step runs only if its inputs changed.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { attempt, environment, fail, inRoot, python, run } from './project.mjs';
import { provide } from './system.mjs';

const PYTHONS = ['python3', 'python', 'python3.14', 'python3.13', 'python3.12', 'python3.11'];
const LABEXTENSION = inRoot('jupyterlab_ext', 'labextension');
const INSTALLED = inRoot('.venv', 'share', 'jupyter', 'labextensions', 'mantis-diff');

function filesOf(name) {
  const place = inRoot(name);
  if (fs.statSync(place).isFile()) return [place];
  const names = fs.readdirSync(place, { recursive: true }).sort();
  const files = names.map((file) => path.join(place, file));
  return files.filter((file) => !file.includes('.generated.') && fs.statSync(file).isFile());
}

/** Runs `work` unless `stamp` says that it has run on these inputs, and its `outputs` exist. */
export function step(title, { stamp, inputs, outputs = [] }, work) {
  const hash = createHash('sha256');
  for (const file of inputs.flatMap(filesOf)) hash.update(file).update(fs.readFileSync(file));
  const digest = hash.digest('hex');
  const isMade = [stamp, ...outputs].every((name) => fs.existsSync(inRoot(name)));
  if (isMade && fs.readFileSync(inRoot(stamp), 'utf8') === digest) return;
  console.log(`${title}...`);
  work();
  fs.writeFileSync(inRoot(stamp), digest);
}

function createVenv() {
  const test = ['-c', '__import__("sys").exit(__import__("sys").version_info<(3,11))'];
  const options = { stdio: 'ignore', shell: false, env: process.env };
  const found = PYTHONS.find((name) => attempt(name, test, options));
  if (!found) fail('Python 3.11 or later is needed. Install it, and put it on PATH.');
  if (!attempt(found, ['-m', 'venv', '--clear', '.venv'], { env: process.env })) {
    fs.rmSync(inRoot('.venv'), { recursive: true, force: true });
    fail('.venv could not be made. On Debian or Ubuntu, run:\n  sudo apt-get install python3-venv');
  }
}

function installPython(group) {
  if (!fs.existsSync(python)) createVenv();
  // Remove the link first, or pip would follow it and delete the build with the old install.
  fs.rmSync(INSTALLED, { recursive: true, force: true });
  const install = ['-m', 'pip', 'install', '--quiet', '--disable-pip-version-check'];
  run(python, [...install, 'pip>=25.1']);
  const env = { ...environment, SKIP_JUPYTER_BUILDER: '1' };
  run(python, [...install, '--editable', '.', '--group', group], { env });
  // Replace pip's copy with a link, so that reloading the page shows each new build.
  fs.rmSync(INSTALLED, { recursive: true, force: true });
  fs.mkdirSync(path.dirname(INSTALLED), { recursive: true });
  fs.symlinkSync(LABEXTENSION, INSTALLED, 'junction');
}

/** `group` is a dependency group of pyproject.toml: 'start' or 'dev'. */
export function prepare(group) {
  step(
    'Installing the JavaScript packages',
    { stamp: 'node_modules/.stamp', inputs: ['package-lock.json'] },
    () => run('npm', ['ci', '--include=dev', '--loglevel=error']),
  );
  step(
    'Building',
    {
      stamp: 'jupyterlab_ext/labextension/.stamp',
      inputs: ['src', 'jupyterlab_ext/plugin', 'scripts', 'package.json', 'package-lock.json'],
      outputs: [
        'src/presets/files.generated.ts',
        'jupyterlab_ext/mantis_diff/rendering/planner.generated.js',
        'jupyterlab_ext/mantis_diff/records/view.generated.js',
        'jupyterlab_ext/mantis_diff/widget/anywidget.generated.js',
      ],
    },
    () => run(process.execPath, ['scripts/build.mjs']),
  );
  step(
    'Installing the Python packages into .venv',
    { stamp: `.venv/.stamp-${group}`, inputs: ['pyproject.toml'] },
    () => installPython(group),
  );
}

/** Sets up everything that the tests need. */
export function prepareAll() {
  prepare('dev');
  if (['vulkan', 'browser', 'magick'].map(provide).includes(false)) process.exit(1);
}
