// Runs the view in every host but the newest JupyterLab. Arguments after `--` go to Playwright.
import { prepareHosts } from './host-environments.mjs';
import { prepareAll } from './prepare.mjs';
import { run } from './project.mjs';
import { provide } from './system.mjs';

prepareAll();
if (!provide('firefox')) process.exit(1);
prepareHosts();
run('playwright', ['test', '--config=test/hosts', ...process.argv.slice(2)]);
