/** Reads the error report of naga, the compiler in wgpu and Firefox. It is meant for a terminal. */

import type { Diagnostic, Position } from './problem';

const HEADLINE = /Shader (?:'.*?' (parsing)|validation) error: (.*)/;
const PLACE = /┌─ \w*:(\d+):(\d+)/;
const SOURCE_LINE = /^ *(\d+) │ /;
const UNDERLINE = /^ *│ ([ │]*)\^/;
const NOTE = /^ *= (?:note: )?(.+)/gm;
/** wgpu starts an error message with the name of the call that failed. */
const WGPU_OPENING = /^[^]*?\bIn wgpu\w+.*/;

const SCALARS: Record<string, string> = { Float: 'f32', Sint: 'i32', Uint: 'u32', Bool: 'bool' };
const SIZES: Record<string, string> = { Bi: '2', Tri: '3', Quad: '4' };

/** Validation errors use the compiler's internal indices and type names. This rewrites them. */
function plain(message: string): string {
  return message
    .replace(/Scalar \{ kind: (\w+), width: \d+ \}/g, (_, kind: string) => SCALARS[kind] ?? kind)
    .replace(/(Function \S+|Entry point) \S+( at \w+)? is invalid: /g, '')
    .replace(/Expression \S+ is invalid: /g, '')
    .replace(/Scalar\((\w+)\)/g, '$1')
    .replace(/Vector \{ size: (\w+), scalar: (\w+) \}/g, 'vec$1<$2>')
    .replace(/Matrix \{ columns: (\w+), rows: (\w+), scalar: (\w+) \}/g, 'mat$1x$2<$3>')
    .replace(/(?<=vec|mat)(Bi|Tri|Quad)|(?<=x)(Bi|Tri|Quad)(?=<)/g, (size) => SIZES[size] ?? size)
    .replace(/\[\d+\] \(of type (.*?)\)/g, '$1')
    .replace(
      /The `return` expression None does not match .*/,
      'a path ends without a `return` value',
    )
    .replace(/Call to \[\d+\] is invalid/g, 'this call is invalid')
    .replace(/match the type \[\d+\]/g, "match the parameter's type")
    .replace(/ ?(Some\()?\[\d+\]\)?/g, '');
}

/** A validation report points at the whole function, and then underlines the expression. */
function narrowestPlace(report: string): Position | null {
  // Where a label spans lines, the source is shifted right to make room for its bracket.
  const gutter = report.includes('╭') ? 2 : 0;
  let line = 0;
  let place = null;
  for (const text of report.split('\n')) {
    line = Number(SOURCE_LINE.exec(text)?.[1] ?? line);
    const indent = UNDERLINE.exec(text)?.[1];
    if (indent !== undefined) place = { line, column: indent.length - gutter + 1 };
  }
  return place;
}

/** Extracts the position and main text of a message from naga. Other messages are not changed. */
export function readNagaReport(found: Diagnostic): Diagnostic {
  const report = found.message;
  const headline = HEADLINE.exec(report);
  if (!headline) {
    if (!WGPU_OPENING.test(report)) return found;
    return { ...found, message: report.replace(WGPU_OPENING, '').trim().replace(/\s+/g, ' ') };
  }
  const [, isParsing, gist] = headline;
  const [, line = found.line, column = found.column] = PLACE.exec(report) ?? [];
  const opening = { line: Number(line), column: Number(column) };
  const parts = [gist, ...Array.from(report.matchAll(NOTE), ([, note]) => note)];
  return isParsing
    ? { ...opening, message: parts.join('; ') }
    : { ...(narrowestPlace(report) ?? opening), message: plain(parts.join(': ')) };
}
