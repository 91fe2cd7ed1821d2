/**
 * Finds the names that a text declares. It uses patterns and not a parser, because a text is
 * usually incomplete while it is being typed.
 */
import { COMMENT } from '../../shader/comments';

export interface Name {
  label: string;
  kind: 'function' | 'type' | 'variable' | 'constant' | 'property' | 'keyword';
  /** A function's signature, or a value's type, as written. */
  detail?: string;
  info?: string;
}

export interface Scope {
  /** Outermost first. */
  names: Name[];
  /** Each struct's members. */
  structs: Map<string, Name[]>;
}

/** Reads the declarations out of code that has no comments. */
export type Reader = (code: string) => Name[];

const STRUCT = /\bstruct\s+(\w+)\s*\{([^{}]*)/g;
/** An innermost block, with the parameters or loop variables that only it can see. */
const CLOSED_BLOCK = /(?:\((?:[^(){}]|\([^(){}]*\))*\)[^(){};]*)?\{[^{}]*\}/g;

const WGSL_TYPE = String.raw`\w+(?:<[^;=(){}:]*>)?`;
const WGSL_DECLARATION = new RegExp(
  String.raw`\b(fn|struct|alias|const|override|let|var)\b(?:<[^>]*>)?\s*(\w+)` +
    String.raw`(?:\s*:\s*(${WGSL_TYPE})|\s*=\s*(\w+)\()?|\b(\w+)\s*:\s*(${WGSL_TYPE})`,
  'g',
);
const WGSL_SIGNATURE = /\bfn\s+(\w+)\s*(\([^{};]*?)\s*\{/g;
const WGSL_KINDS = new Map<string | undefined, Name['kind']>([
  ['fn', 'function'],
  ['struct', 'type'],
  ['alias', 'type'],
  ['const', 'constant'],
  ['override', 'constant'],
]);

export const readWgsl: Reader = (code) =>
  [...code.matchAll(WGSL_DECLARATION)].map(([, keyword, name, type, called, bare, bareType]) => ({
    label: name ?? bare ?? '',
    kind: WGSL_KINDS.get(keyword) ?? 'variable',
    // Assume that a call is a constructor if it names a vector or matrix, or starts with a capital.
    detail: type ?? bareType ?? called?.match(/^(?:[A-Z]|vec|mat)\w+/)?.[0],
  }));

/** In Metal, two names in a row are a declaration, unless the first is a statement's keyword. */
const METAL_DECLARATION =
  /\b(?!(?:return|else|case|do|not|and|or|using|namespace|ifn?def|if|undef)\b)([A-Za-z_]\w*)(?:<[^;(){}]*>)?[ \t]*[ \t&][ \t]*([A-Za-z_]\w*)(?=\s*([=;,()[{]|$)|(?<=define\s+\w+)\s)/g;

export const readMetal: Reader = (code) =>
  [...code.matchAll(METAL_DECLARATION)].map(([, type, label = '', next]): Name => {
    if (type === 'define') return { label, kind: 'constant' };
    if (type === 'struct' || type === 'enum') return { label, kind: 'type' };
    return { label, kind: next === '(' ? 'function' : 'variable', detail: type };
  });

/** Replaces comments with spaces, so that every other character keeps its position. */
export function withoutComments(source: string): string {
  return source.replace(COMMENT, (comment) => comment.replace(/./g, ' '));
}

function withoutClosedBlocks(code: string): string {
  const shorter = code.replace(CLOSED_BLOCK, (block) => (block.startsWith('(') ? '();' : ';'));
  return shorter === code ? code : withoutClosedBlocks(shorter);
}

/** The names in scope at `offset`: those at module scope, and the locals that are visible there. */
export function scopeAt(source: string, offset: number, read: Reader): Scope {
  const code = withoutComments(source);
  const before = withoutClosedBlocks(code.slice(0, offset));
  const after = withoutClosedBlocks(code.slice(offset));
  const signatures = new Map(
    [...code.matchAll(WGSL_SIGNATURE)].map(([, name, text]) => [name, text?.replace(/\s+/g, ' ')]),
  );
  const names = [...read(after.slice(after.lastIndexOf('}') + 1)), ...read(before)].map((name) =>
    name.kind === 'function'
      ? { ...name, detail: name.detail ?? signatures.get(name.label) }
      : name,
  );
  const membersOf = (body: string) =>
    read(body).map((name): Name => ({ ...name, kind: 'property' }));
  const structs = [...code.matchAll(STRUCT)];
  return {
    names,
    structs: new Map(structs.map(([, name = '', body = '']) => [name, membersOf(body)])),
  };
}
