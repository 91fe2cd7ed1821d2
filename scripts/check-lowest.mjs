// Runs the kernel's tests with each dependency at the lower bound that pyproject.toml gives it.
// It needs `npm run setup` first. Arguments go to pytest, in place of the usual choice of tests.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { environment, inRoot, python, root, run } from './project.mjs';

// The tests that depend on other packages. The rest mostly test our shaders, and take minutes.
const PLACES = [
  ...['batch', 'images', 'measuring', 'records', 'widget'],
  ...['renderer_process', 'settings', 'video'].map((name) => `rendering/test_${name}.py`),
];
const TESTS = [
  ...PLACES.map((place) => `test/kernel/${place}`),
  ...['-k', 'not chromium and not example_runs', '--numprocesses=2', '--dist=loadfile'],
];

const venv = inRoot('build', 'lowest');
const lowest = path.join(venv, path.relative(inRoot('.venv'), python));
const listed = execFileSync(python, ['scripts/lowest_versions.py'], {
  cwd: root,
  encoding: 'utf8',
});
if (!fs.existsSync(lowest)) run(python, ['-m', 'venv', '--without-pip', venv]);
const install = ['-m', 'pip', '--python', lowest, 'install', '--quiet', '--no-compile'];
run(python, [...install, '--editable', '.', ...listed.trim().split(/\r?\n/)], {
  env: { ...environment, SKIP_JUPYTER_BUILDER: '1' },
});
const tests = process.argv.length > 2 ? process.argv.slice(2) : TESTS;
const PATH = [path.dirname(lowest), process.env.PATH].join(path.delimiter);
run(lowest, ['-m', 'pytest', '--quiet', ...tests], { env: { ...process.env, PATH } });
