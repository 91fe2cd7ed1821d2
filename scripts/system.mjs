// Installs missing system packages: a Vulkan driver, a browser and tools for the tests.
import fs from 'node:fs';
import { findChromium } from './chromium.mjs';
import { findFirefox } from './firefox.mjs';
import { attempt, python } from './project.mjs';

const quiet = { stdio: 'ignore' };

const MANAGERS = [
  {
    program: '/usr/bin/apt-get',
    refresh: ['update', '-qq'],
    install: ['install', '-y', '-qq', '--no-install-recommends'],
    vulkan: ['mesa-vulkan-drivers', 'libvulkan1'],
    browser: ['chromium', 'fonts-dejavu-core'],
    firefox: ['firefox-esr'],
    idiff: ['openimageio-tools'],
    magick: ['imagemagick'],
  },
  {
    program: '/usr/bin/dnf',
    install: ['install', '-y'],
    vulkan: ['mesa-vulkan-drivers', 'vulkan-loader'],
    browser: ['chromium'],
    firefox: ['firefox'],
    idiff: ['OpenImageIO-utils'],
    magick: ['ImageMagick'],
  },
  {
    program: '/usr/bin/pacman',
    install: ['-S', '--noconfirm', '--needed'],
    vulkan: ['vulkan-swrast', 'vulkan-icd-loader'],
    browser: ['chromium'],
    firefox: ['firefox'],
    idiff: ['openimageio'],
    magick: ['imagemagick', 'libheif', 'libwebp', 'openjpeg2'],
  },
];

const PROBE = 'from mantis_diff.rendering.renderer import renderer; renderer.adapter_name()';

const NEEDS = {
  vulkan: { title: 'a Vulkan driver', isMet: () => attempt(python, ['-c', PROBE], quiet) },
  browser: {
    title: 'Chromium or Chrome (MANTIS_DIFF_CHROMIUM may name one)',
    isMet: () => Boolean(findChromium()),
  },
  firefox: {
    title: 'Firefox (MANTIS_DIFF_FIREFOX may name one)',
    isMet: () => Boolean(findFirefox()),
  },
  idiff: { title: "OpenImageIO's idiff", isMet: () => attempt('idiff', ['--help'], quiet) },
  magick: { title: 'ImageMagick', isMet: () => attempt('identify', ['-version'], quiet) },
};

/** Installs `name` if that needs no prompt, or else prints the command. Returns true if present. */
export function provide(name) {
  const { title, isMet } = NEEDS[name];
  if (isMet()) return true;
  const manager = MANAGERS.find(({ program }) => fs.existsSync(program));
  if (!manager) {
    console.error(`This machine lacks ${title}. Install it.`);
    return false;
  }
  const install = [manager.program, ...manager.install, ...manager[name]];
  const asRoot = process.getuid() === 0 ? ['env'] : ['sudo', '-n', 'env'];
  const runAsRoot = (command, options) =>
    attempt(asRoot[0], [...asRoot.slice(1), 'DEBIAN_FRONTEND=noninteractive', ...command], options);
  if (runAsRoot(['true'], quiet)) {
    console.log(`This machine lacks ${title}. Running: ${install.join(' ')}`);
    if (manager.refresh) runAsRoot([manager.program, ...manager.refresh]);
    if (runAsRoot(install) && isMet()) return true;
  }
  console.error(`This machine lacks ${title}. Run:\n  sudo ${install.join(' ')}`);
  return false;
}
