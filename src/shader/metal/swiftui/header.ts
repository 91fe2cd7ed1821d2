/** What `<SwiftUI/SwiftUI_Metal.h>` declares. */
import { type Token, tokenizeAt } from '../preprocessor/lexer';

const HEADER = `namespace SwiftUI {
  struct Layer {
    texture2d<half> tex;
    half4 sample(float2 position) const { return half4(mantis_sample_layer(position)); }
  };
}`;

/** Puts the header in front of a text that uses it, unless the text has its own. */
export function withSwiftUiHeader(tokens: Token[]): Token[] {
  const first = tokens.findIndex(({ text }) => text === 'SwiftUI');
  const use = tokens[first];
  if (!use || !['::', ';'].includes(tokens[first + 1]?.text ?? '')) return tokens;
  return [...tokenizeAt(HEADER, use).slice(0, -1), ...tokens];
}
