import { prepareAll } from './prepare.mjs';
import { python, run } from './project.mjs';
import { provide } from './system.mjs';

prepareAll();
if (!provide('idiff')) console.error('The benchmark goes on without its rows.\n');
run(python, ['bench/run.py', ...process.argv.slice(2)]);
