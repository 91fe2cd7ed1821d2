/** Reads the `/// - Parameter name: ...` comments that SwiftUI's authors put above a function. */

const COMMENT_LINE = /^\s*(?:\/\/+|\/?\*+\/?)(.*)$/;
const ITEM = /^\s*(?:-\s*(?:Parameter\s+)?(\w+)\s*:|@param\s+(\w+))(.*)$/i;
const SUGGESTION = /\bstart(?:ing)? (?:with|at) (?:a value of )?(-?\d+(?:\.\d+)?)/i;

export interface Documentation {
  description: string;
  /** The value that the description says to start with. */
  suggested?: number;
}

/** The documentation of each argument of the function whose name is on `line`. */
export function documentationAbove(source: string, line: number): Map<string, Documentation> {
  const above = source.split('\n', line - 1);
  // The attribute and the result's type may be on lines of their own.
  while (/^\s*(?:\[\[.*\]\])?\s*\w*\s*$/.test(above.at(-1) ?? '.')) above.pop();
  const start = above.findLastIndex((text) => !COMMENT_LINE.test(text)) + 1;
  const texts = new Map<string, string>();
  let current: string | undefined;
  for (const text of above.slice(start).map((one) => COMMENT_LINE.exec(one)?.[1] ?? '')) {
    const [, listed, tagged, rest = text] = ITEM.exec(text) ?? [];
    current = listed ?? tagged ?? (text.trim() ? current : undefined);
    if (current) texts.set(current, `${texts.get(current) ?? ''} ${rest.trim()}`.trim());
  }
  return new Map(
    [...texts].map(([name, description]) => {
      const suggested = SUGGESTION.exec(description)?.[1];
      return [name, { description, suggested: suggested ? Number(suggested) : undefined }];
    }),
  );
}
