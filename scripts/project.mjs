// The project's paths, and functions that find and run a program.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = path.dirname(path.dirname(fileURLToPath(import.meta.url)));
export const isWindows = process.platform === 'win32';
export const inRoot = (...parts) => path.join(root, ...parts);
export const venvBin = inRoot('.venv', isWindows ? 'Scripts' : 'bin');
export const python = path.join(venvBin, isWindows ? 'python.exe' : 'python');

/** The environment in which the project's own tools come first. */
export const environment = {
  ...process.env,
  PATH: [venvBin, inRoot('node_modules', '.bin'), process.env.PATH].join(path.delimiter),
};

const quoted = (word) => (/^[\w./:-]+$/.test(word) ? word : `"${word.replaceAll('"', '""')}"`);

/** Runs a program in the project's root, and says whether it succeeded. */
export function attempt(program, args = [], options = {}) {
  // npm's launchers are batch files on Windows, which need a shell.
  const shell = isWindows && !path.isAbsolute(program);
  const all = { cwd: root, env: environment, stdio: 'inherit', shell, ...options };
  if (!all.shell) return spawnSync(program, args, all).status === 0;
  // Node passes arguments to a shell without quotes, so one that has a space would be split.
  return spawnSync([program, ...args].map(quoted).join(' '), all).status === 0;
}

/** The first of `names` that is on PATH, or else the first file of `elsewhere` that exists. */
export function findProgram(names, elsewhere) {
  const folders = (process.env.PATH ?? '').split(path.delimiter);
  const onPath = names.flatMap((name) => folders.map((folder) => path.join(folder, name)));
  return [...onPath, ...elsewhere].find(fs.existsSync);
}

export function fail(message) {
  console.error(`\n${message}`);
  process.exit(1);
}

/** Runs a program, and ends the script if it fails. */
export function run(program, args = [], options = {}) {
  if (!attempt(program, args, options)) fail(`Failed: ${[program, ...args].join(' ')}`);
}
