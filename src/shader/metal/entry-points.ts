/** Chooses the function that runs, before anything is checked. */
import type { Declaration, FunctionSyntax } from './parser/syntax';
import { fail, type Site } from './refusal';

const ENTRY_LINE = /^([ \t]*\/\/+[ \t]*)@entry\b[ \t]*(\S*)/m;
const STAGE_NAMES = new Map([
  ['[[object]]', 'objectStage'],
  ['[[mesh]]', 'meshStage'],
]);

export interface Entries {
  /** Each entry point is renamed to the name that the host calls. */
  declarations: Declaration[];
  /** Set if the function that runs is a SwiftUI function. */
  stitchable?: FunctionSyntax;
}

function functionsIn(declarations: Declaration[]): FunctionSyntax[] {
  return declarations.flatMap((declaration) => {
    if (declaration.kind === 'namespace') return functionsIn(declaration.members);
    return declaration.kind === 'function' && declaration.body ? declaration : [];
  });
}

const nameOf = ({ head }: FunctionSyntax) => head.id.text;

function isMarked({ head }: FunctionSyntax, ...marks: string[]): boolean {
  const written = [...head.type.specifiers, ...head.attributes.map((name) => `[[${name}]]`)];
  return marks.some((mark) => written.includes(mark));
}

const isStitchable = (syntax: FunctionSyntax) => isMarked(syntax, '[[stitchable]]');
const isFragment = (syntax: FunctionSyntax) => isMarked(syntax, 'fragment', '[[fragment]]');
const hasHostName = (syntax: FunctionSyntax) => /^(?:main|fragmentMesh)$/.test(nameOf(syntax));

/** The function that an `// @entry` line names, if the text has such a line. */
function namedEntry(source: string, candidates: FunctionSyntax[]): FunctionSyntax | undefined {
  const match = ENTRY_LINE.exec(source);
  if (!match) return undefined;
  const [, lead = '', name] = match;
  const at: Site = {
    line: source.slice(0, match.index).split('\n').length,
    column: lead.length + 1,
  };
  const listed = candidates.map(nameOf).join(', ') || 'none';
  return (
    candidates.find((syntax) => nameOf(syntax) === name) ??
    fail(`@entry must name a fragment or [[stitchable]] function (this text has: ${listed})`, at)
  );
}

function renamed(syntax: FunctionSyntax, text: string): FunctionSyntax {
  return { ...syntax, head: { ...syntax.head, id: { ...syntax.head.id, text } } };
}

export function chooseEntries(source: string, declarations: Declaration[]): Entries {
  const all = functionsIn(declarations);
  const global = all.filter((syntax) => declarations.includes(syntax));
  const candidates = all.filter(
    (one) => isStitchable(one) || (global.includes(one) && (isFragment(one) || hasHostName(one))),
  );
  const named = namedEntry(source, candidates);
  const usual = global.find(hasHostName);
  const chosen = named ?? usual ?? candidates[0];
  const stitchable = chosen && isStitchable(chosen) && !hasHostName(chosen) ? chosen : undefined;
  const isMesh = global.some((one) => isMarked(one, '[[mesh]]') || nameOf(one) === 'meshStage');

  const rewrite = (syntax: FunctionSyntax): FunctionSyntax[] => {
    if (syntax === stitchable) return [syntax];
    if (syntax === chosen) {
      return [hasHostName(syntax) ? syntax : renamed(syntax, isMesh ? 'fragmentMesh' : 'main')];
    }
    // Drop unused entry points, since they may use unsupported features such as vertex buffers.
    const isOtherEntry = chosen !== usual && (isFragment(syntax) || hasHostName(syntax));
    if (isOtherEntry || isMarked(syntax, 'vertex', '[[vertex]]', 'kernel', '[[kernel]]')) return [];
    const stage = [...STAGE_NAMES].find(([mark]) => isMarked(syntax, mark));
    return [stage ? renamed(syntax, stage[1]) : syntax];
  };
  return {
    declarations: declarations.flatMap((one): Declaration[] =>
      one.kind === 'function' ? rewrite(one) : [one],
    ),
    stitchable,
  };
}
