import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { translateMetal } from '../../../src/shader/metal';
import { ShaderProblem } from '../../../src/shader/problem';

const DEMOS = join(__dirname, '../../kernel/metal/demos');
const PARAMS = [{ name: 'curvature', kind: 'scalar' }] as const;
const ROUNDS = 150;

function seeded(seed) {
  return (bound) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return Math.floor((seed / 2 ** 32) * bound);
  };
}

function mutate(pieces, below) {
  const copy = [...pieces];
  const at = below(copy.length);
  const other = () => copy[below(copy.length)];
  const isWord = (piece) => /^\w/.test(piece);
  const alike = copy.filter((piece) => isWord(piece) === isWord(copy[at]));
  [
    () => copy.splice(at, 1 + below(3)),
    () => copy.splice(at, 0, other()),
    () => copy.splice(at),
    () => (copy[at] = String.fromCharCode(below(300))),
    // A word for a word mostly still parses, and so reaches the later stages.
    ...Array(6).fill(() => (copy[at] = alike[below(alike.length)])),
  ][below(10)]();
  return copy.join('');
}

test.each(readdirSync(DEMOS))('mutants of %s give WGSL or a placed error', (file) => {
  const pieces = readFileSync(join(DEMOS, file), 'utf8').match(/(?:[\w.]*\d\w*|\w+|\S)\s*/g);
  const below = seeded(pieces.length);
  let accepted = 0;
  for (let round = 0; round < ROUNDS; round++) {
    const source = mutate(pieces, below);
    try {
      expect(translateMetal(source, PARAMS).wgsl).not.toMatch(/\b(?:undefined|NaN)\b|\[object /);
      accepted++;
    } catch (error) {
      if (!(error instanceof ShaderProblem)) throw new Error(source, { cause: error });
      const { line, column } = error.diagnostic;
      expect(column).toBeGreaterThan(0);
      expect(source.split(/\r\n?|\n/)[line - 1].length).toBeGreaterThanOrEqual(column - 1);
    }
  }
  expect(accepted).toBeGreaterThan(0);
  expect(accepted).toBeLessThan(ROUNDS);
});
