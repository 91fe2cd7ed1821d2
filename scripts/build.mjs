// Builds the kernel's planner, the view's bundle and the labextension. With the argument `engine`,
// it skips the labextension.
import fs from 'node:fs';
import path from 'node:path';
import { buildSync } from 'esbuild';
import { inRoot, run } from './project.mjs';
import { anywidgetModule, viewBundle } from './view-bundle.mjs';

/** Replaces a file in one step, so that a running kernel never reads half of it. */
function replace(file, text) {
  const draft = `${file}.${process.pid}`;
  fs.writeFileSync(draft, text);
  fs.renameSync(draft, file);
}

function gatherPresets() {
  const folder = inRoot('src', 'presets');
  const files = fs
    .readdirSync(folder, { recursive: true })
    .filter((file) => file.endsWith('.wgsl'))
    .map((file) => ({
      family: path.dirname(file),
      name: path.basename(file, '.wgsl'),
      source: fs.readFileSync(path.join(folder, file), 'utf8').replaceAll('\r\n', '\n'),
    }))
    .sort((p, q) => p.family.localeCompare(q.family, 'en') || p.name.localeCompare(q.name, 'en'));
  const text = `export const FILES = ${JSON.stringify(files, null, 2)};\n`;
  replace(path.join(folder, 'files.generated.ts'), text);
}

function buildEngine() {
  const { outputFiles } = buildSync({
    entryPoints: [inRoot('src', 'plan', 'kernel.ts')],
    bundle: true,
    globalName: 'planner',
    target: 'es2022',
    loader: { '.wgsl': 'text' },
    write: false,
  });
  const file = inRoot('jupyterlab_ext', 'mantis_diff', 'rendering', 'planner.generated.js');
  replace(file, outputFiles[0].text);
}

function buildView() {
  const inPackage = (...parts) => inRoot('jupyterlab_ext', 'mantis_diff', ...parts);
  replace(inPackage('records', 'view.generated.js'), viewBundle());
  replace(inPackage('widget', 'anywidget.generated.js'), anywidgetModule());
}

function buildLabextension() {
  // The builder reads the host's shared packages from a folder. With our own, it needs no Python.
  const core = inRoot('build', 'core');
  fs.mkdirSync(core, { recursive: true });
  const manifest = inRoot('node_modules', '@jupyterlab', 'core-meta', 'core.package.json');
  fs.copyFileSync(manifest, path.join(core, 'package.json'));
  run('build-labextension', ['--core-path', path.join('build', 'core'), '.']);
  if (!fs.existsSync(inRoot('jupyterlab_ext', 'labextension', 'static'))) process.exit(1);
}

gatherPresets();
buildEngine();
buildView();
if (process.argv[2] !== 'engine') buildLabextension();
