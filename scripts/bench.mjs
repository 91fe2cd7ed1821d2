import fs from 'node:fs';
import path from 'node:path';
import { prepareAll } from './prepare.mjs';
import { attempt, environment, inRoot, python, run } from './project.mjs';
import { provide } from './system.mjs';

prepareAll();
// Apart from the project's own packages, since nothing else needs it.
const peers = inRoot('build', 'peers');
const bin = path.join(peers, 'node_modules', '.bin');
const hasOdiff =
  fs.existsSync(bin) || attempt('npm', ['install', '--prefix', peers, 'odiff-bin@4']);
if (!provide('idiff') || !hasOdiff) console.error('The benchmark goes on without that peer.\n');
const env = { ...environment, PATH: environment.PATH + path.delimiter + bin };
run(python, ['bench/run.py', ...process.argv.slice(2)], { env });
