// Installs the committed project from a built wheel and from git, each in a new venv outside the
// checkout, and checks that the extension is enabled and that a shader renders with no Node.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { fail, python, root, run } from './project.mjs';

const RENDER = `
import os
import numpy as np
from mantis_diff import MantisDiff
a, b = np.random.default_rng(0).random((2, 8, 8, 3), dtype="float32")
diff = MantisDiff(a, b, scale=4).capture(via="kernel")
np.testing.assert_allclose(diff[..., :3], 4 * abs(a - b), atol=1e-5)
os.environ["MANTIS_DIFF_FRONTEND"] = "anywidget"
assert "export" in MantisDiff().get_state()["_esm"]`;

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'mantis-install-'));
process.on('exit', () => fs.rmSync(scratch, { recursive: true, force: true }));

function check(name, ...requirements) {
  const bin = path.join(scratch, name, 'bin');
  run(python, ['-m', 'venv', '--without-pip', path.dirname(bin)]);
  const pip = ['-m', 'pip', '--python', path.join(bin, 'python'), 'install', '-q', '--no-compile'];
  run(python, [...pip, ...requirements], { env: process.env });
  const options = { cwd: scratch, env: { PATH: bin, HOME: scratch }, encoding: 'utf8' };
  const listing =
    'import sys, jupyterlab.labextensions as e; sys.stderr = sys.stdout; e.main(["list"])';
  const listed = execFileSync(path.join(bin, 'python'), ['-c', listing], options);
  if (!/mantis-diff v\S+ \S*enabled\S* \S*OK/.test(listed))
    fail(`${name}: not enabled:\n${listed}`);
  run(path.join(bin, 'python'), ['-c', RENDER], options);
  run(path.join(bin, 'mantis-diff'), ['--version'], options);
  console.log(`Installed from ${name}: the extension is enabled, and a diff renders.`);
}

const dist = path.join(scratch, 'dist');
// The wheel is built from the source archive, as it is for a release.
run(python, ['-m', 'build', '--outdir', dist], {
  env: process.env,
  stdio: ['ignore', 'ignore', 2],
});
const wheel = fs.readdirSync(dist).find((file) => file.endsWith('.whl'));
// Test the oldest JupyterLab that the project supports, and the newest.
check('wheel', path.join(dist, wheel), 'jupyterlab==4.2.*');
check('git', `git+${pathToFileURL(root)}`, 'jupyterlab');
