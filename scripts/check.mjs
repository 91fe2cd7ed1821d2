// Lints and type-checks everything, and reports all failures at once.
import { prepare } from './prepare.mjs';
import { attempt, fail } from './project.mjs';

const CHECKS = [
  ['eslint', '.', '--max-warnings=0'],
  ['prettier', '--check', '.'],
  ['tsc'],
  ['ruff', 'check'],
  ['ruff', 'format', '--check'],
  ['mypy'],
  ['lint-imports', '--no-logo'],
];

prepare('dev');
const failed = CHECKS.filter(([program, ...args]) => !attempt(program, args));
if (failed.length > 0) fail(`Failed checks: ${failed.map((check) => check.join(' ')).join('; ')}`);
