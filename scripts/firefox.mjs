// Finds a Firefox for the host tests.
import { findProgram } from './project.mjs';

const NAMES = ['firefox-esr', 'firefox'];
const ELSEWHERE = [
  '/Applications/Firefox.app/Contents/MacOS/firefox',
  'C:\\Program Files\\Mozilla Firefox\\firefox.exe',
];

export function findFirefox() {
  return process.env.MANTIS_DIFF_FIREFOX ?? findProgram(NAMES, ELSEWHERE);
}
