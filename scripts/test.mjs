// Runs every suite, or those named: npm test -- unit kernel driverless browser
import { prepareAll } from './prepare.mjs';
import { attempt, fail, python } from './project.mjs';

const SUITES = {
  unit: ['jest', []],
  kernel: [python, ['-m', 'pytest', '--quiet', '--numprocesses=2', '--dist=loadfile']],
  // The metrics again, as on a server that has no GPU driver.
  driverless: [
    python,
    ['-m', 'pytest', '--quiet', 'test/kernel/measuring', '--no-driver', '-m', 'not adapter'],
  ],
  browser: ['playwright', ['test']],
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SUITES);
const unknown = names.find((name) => !(name in SUITES));
if (unknown) fail(`There is no suite "${unknown}". Choose from ${Object.keys(SUITES).join(', ')}.`);
prepareAll();
const failed = names.filter((name) => !attempt(...SUITES[name]));
if (failed.length > 0) fail(`Failed suites: ${failed.join(', ')}`);
