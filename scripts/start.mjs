// Opens JupyterLab on the tour. Arguments after `npm start --` go to JupyterLab.
import { prepare } from './prepare.mjs';
import { python, run } from './project.mjs';
import { provide } from './system.mjs';

prepare('start');
if (!provide('vulkan')) console.error('Until then, only a browser with WebGPU can run shaders.\n');
// Leave Ctrl+C to JupyterLab, which asks before it stops.
process.on('SIGINT', () => {});
run(python, [
  ...['-m', 'jupyterlab', 'examples/notebooks/tour.ipynb'],
  '--LabApp.default_url=/lab/tree/tour.ipynb',
  ...(process.getuid?.() === 0 ? ['--allow-root'] : []),
  ...process.argv.slice(2),
]);
