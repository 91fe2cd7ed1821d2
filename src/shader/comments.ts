/** Finds the comments in a shader's text, in either language. */
import type { Position } from './problem';

/** Matches every comment, even a block comment that is never closed. */
export const COMMENT = /\/\/.*|\/\*[^]*?(?:\*\/|$)/g;

/** Each line of the form `// @tag fields`, with the position of its `@`. */
export function taggedLines(source: string, tag: string): { fields: string; position: Position }[] {
  const pattern = new RegExp(String.raw`^(\s*//\s*)@${tag}\b(.*)$`);
  return source.split(/\r\n?|\n/).flatMap((text, index) => {
    const [, lead, fields] = pattern.exec(text) ?? [];
    if (lead === undefined || fields === undefined) return [];
    return { fields, position: { line: index + 1, column: lead.length + 1 } };
  });
}
