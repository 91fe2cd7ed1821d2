import { COMMENT } from '../comments';

// Each sign is a form of declaration and not a single word, because either language may use the
// other's type names through `alias` or `#define`.
const METAL_SIGNS = [
  /^[ \t]*#[ \t]*[a-z]/gm,
  /\b(?:using|typedef|fragment|constant|constexpr|static|void|template|enum)\s+[A-Za-z_]/g,
  /\b(?:float|half|u?int|bool)(?:[234](?:x[234])?)?[ \t&]+[A-Za-z_]/g,
  /\w::\w|\[\[\s*[a-z]|\btex[AB]\s*\.\s*\w/g,
];
const WGSL_SIGNS = [
  /\b(?:fn|let|var|alias|override|enable)\s+[A-Za-z_]|\bvar</g,
  /\)\s*->|@[a-z]/g,
  /\bconst\s+\w+\s*[:=]/g,
  /:\s*(?:[fiu]32|vec[234][fiu<]|mat[234]x[234][f<])/g,
];

function count(signs: RegExp[], text: string): number {
  return signs.reduce((sum, sign) => sum + (text.match(sign)?.length ?? 0), 0);
}

/** Whether the text is Metal, even if incomplete. A text with no sign of Metal is WGSL. */
export function isMetal(source: string): boolean {
  const text = source.replace(COMMENT, ' ').replace(/[\u00a0\ufeff]/g, ' ');
  if (/\bfn\s+(?:main|fragmentMesh)\s*\(/.test(text)) return false;
  return count(METAL_SIGNS, text) > count(WGSL_SIGNS, text);
}
