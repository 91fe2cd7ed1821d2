import fs from 'node:fs';
import path from 'node:path';
import { prepareAll } from './prepare.mjs';
import { attempt, environment, inRoot, python, run } from './project.mjs';
import { provide } from './system.mjs';

prepareAll();
// The tools that we compare against are installed separately, since nothing else needs them.
const peers = inRoot('build', 'peers');
const packages = path.join(peers, 'python');
// Use the native program, since npm's launcher would add Node's start-up time to each run.
const bin = path.join(peers, 'node_modules', '@odiff', `${process.platform}-${process.arch}`);
const hasOdiff =
  fs.existsSync(bin) || attempt('npm', ['install', '--prefix', peers, 'odiff-bin@4']);
if (!provide('idiff') || !hasOdiff) console.error('The benchmark continues without that tool.\n');
if (!fs.existsSync(path.join(packages, 'cv2'))) {
  const install = ['install', '--quiet', '--no-deps', '--target', packages];
  run(python, ['-m', 'pip', ...install, 'opencv-python-headless']);
}

const env = { ...environment, PATH: environment.PATH + path.delimiter + bin, TQDM_DISABLE: '1' };
env.PYTHONPATH = [packages, environment.PYTHONPATH].filter(Boolean).join(path.delimiter);
// Some machines pin OpenBLAS to code for an old processor.
delete env.OPENBLAS_CORETYPE;
delete env.OPENBLAS_L2_SIZE;
run(python, ['bench/run.py', ...process.argv.slice(2)], { env });
