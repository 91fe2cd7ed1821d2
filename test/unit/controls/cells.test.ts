import { execFileSync } from 'node:child_process';
import { comparisonCell, projectCell } from '../../../jupyterlab_ext/plugin/cells';

const PYTHON = process.platform === 'win32' ? '.venv/Scripts/python.exe' : '.venv/bin/python';
/** Gives each cell's statement count and arguments, as Python reads them after IPython has. */
const READ_CELLS = `
import ast, json, sys
from IPython.core.inputtransformer2 import TransformerManager
cells = json.loads(sys.stdin.buffer.read())
bodies = [ast.parse(TransformerManager().transform_cell(cell)).body for cell in cells]
print(json.dumps([[len(b), *map(ast.literal_eval, b[1].value.args)] for b in bodies]))`;

test('any file name reaches Python as that name and nothing more', () => {
  const names = [
    'plain name.png',
    `"); print('x') #.png`,
    'back\\slash\\N{x}\\.png',
    'line\n!ls\r%time\u2028\u0085\x0c.png',
    '{braces} $HOME %s?.exr',
    'größe 画像 🦐\u202e\u00a0.png',
    'lone \udc80.png',
  ];
  const cells = [comparisonCell(names), comparisonCell([]), projectCell('~root.mantis')];
  const read = execFileSync(PYTHON, ['-c', READ_CELLS], { input: JSON.stringify(cells) });
  expect(JSON.parse(String(read))).toEqual([[3, ...names], [3], [3, './~root.mantis']]);
  expect(cells[0]).toContain('größe 画像 🦐');
});
