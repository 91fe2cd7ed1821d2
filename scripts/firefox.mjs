// Finds a Firefox for the host tests.
import fs from 'node:fs';
import path from 'node:path';

const NAMES = ['firefox-esr', 'firefox'];
const ELSEWHERE = [
  '/Applications/Firefox.app/Contents/MacOS/firefox',
  'C:\\Program Files\\Mozilla Firefox\\firefox.exe',
];

export function findFirefox() {
  const folders = (process.env.PATH ?? '').split(path.delimiter);
  const onPath = NAMES.flatMap((name) => folders.map((folder) => path.join(folder, name)));
  return process.env.MANTIS_DIFF_FIREFOX ?? [...onPath, ...ELSEWHERE].find(fs.existsSync);
}
