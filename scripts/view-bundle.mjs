// Bundles the view and its dependencies, for hosts that cannot load the labextension.
import { createHash } from 'node:crypto';
import { deflateSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { inRoot } from './project.mjs';

/** Runs in the browser. */
async function unpack(base64) {
  const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  const inflated = new Blob([bytes]).stream().pipeThrough(new DecompressionStream('deflate'));
  const code = new Blob([await new Response(inflated).blob()], { type: 'text/javascript' });
  const url = URL.createObjectURL(code);
  return import(url).finally(() => URL.revokeObjectURL(url));
}

/**
 * A JavaScript expression that gives a promise of the exports of src/widget/hosts/bundle.ts. A page
 * may hold one copy for each widget. All copies run the first one's code, and so share a GPU
 * device.
 */
export function viewBundle() {
  const { outputFiles } = buildSync({
    entryPoints: [inRoot('src', 'widget', 'hosts', 'bundle.ts')],
    outdir: inRoot('build'),
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    loader: { '.wgsl': 'text' },
    write: false,
  });
  const textOf = (suffix) => outputFiles.find(({ path }) => path.endsWith(suffix)).text;
  const code = `const BUNDLED_CSS=${JSON.stringify(textOf('.css'))};${textOf('.js')}`;
  const build = createHash('sha256').update(code).digest('hex').slice(0, 16);
  const packed = deflateSync(code, { level: 9 }).toString('base64');
  return `(globalThis['mantis-diff ${build}'] ??= (${unpack})('${packed}'))`;
}

/** The rest of a widget's `_esm`, which the kernel puts after the bundle. */
export function anywidgetModule() {
  const entryPoints = [inRoot('src', 'widget', 'hosts', 'anywidget-module.ts')];
  return buildSync({ entryPoints, format: 'esm', target: 'es2022', write: false }).outputFiles[0]
    .text;
}
