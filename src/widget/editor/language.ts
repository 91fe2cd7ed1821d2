/** Highlighting, indentation and completion, for both WGSL and Metal. */

import { autocompletion, type CompletionSource } from '@codemirror/autocomplete';
import {
  HighlightStyle,
  StreamLanguage,
  syntaxHighlighting,
  type StringStream,
} from '@codemirror/language';
import { clike } from '@codemirror/legacy-modes/mode/clike';
import { Compartment, EditorState, type Extension } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import { namesAt, PRELUDE_NAMES } from './names';
import { METAL, WGSL, wordsOf, type Words } from './words';

const themed = (name: string, fallback: string) => ({
  color: `var(--jp-mirror-editor-${name}-color, ${fallback})`,
});

const HIGHLIGHTS = HighlightStyle.define([
  { tag: tags.keyword, ...themed('keyword', '#008000'), fontWeight: 'bold' },
  { tag: tags.typeName, ...themed('def', '#00f') },
  { tag: tags.standard(tags.variableName), ...themed('builtin', '#008000') },
  { tag: tags.atom, ...themed('variable-2', '#0054a8') },
  { tag: tags.number, ...themed('number', '#080') },
  { tag: tags.string, ...themed('string', '#ba2121') },
  { tag: [tags.operator, tags.meta], ...themed('operator', '#7800c2') },
  // Presets are explained in their comments, and the theme's colour for comments is too faint.
  {
    tag: tags.comment,
    color: `color-mix(in srgb, ${themed('comment', '#408080').color} 70%, currentcolor)`,
    fontStyle: 'italic',
  },
]);

const setOf = (words: readonly string[]) => Object.fromEntries(words.map((word) => [word, true]));

function define({ language, keywords, types, functions }: Words): Extension {
  const marker = (stream: StringStream) => (stream.match(/^\s*\w+/) ? 'meta' : false);
  const annotation = (stream: StringStream) => (stream.match(/^\/\s*@\w.*/) ? 'atom' : false);
  const magic = (stream: StringStream) => (stream.match(/^%mantis\b.*/) ? 'meta' : false);
  return StreamLanguage.define(
    clike({
      name: language,
      keywords: setOf(keywords),
      types: setOf(types),
      builtin: setOf(functions),
      atoms: setOf([...PRELUDE_NAMES, 'params']),
      indentStatements: false,
      dontAlignCalls: true,
      number: /^(?:0x[\da-f.]+(?:p[-+]?\d+)?|(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)[fhiul]*/i,
      hooks: { '@': marker, '#': marker, '/': annotation, '%': magic },
    }),
  );
}

const LANGUAGES = new Map([WGSL, METAL].map((words) => [words, define(words)]));
export const languageOf = (text: string) => LANGUAGES.get(wordsOf(text)) ?? [];

const complete: CompletionSource = (context) => {
  const word = context.matchBefore(/\w*/);
  if (!word || /^\d/.test(word.text)) return null;
  if (!word.text && !context.explicit && !context.matchBefore(/\./)) return null;
  const names = namesAt(context.state.doc.toString(), word.from);
  const options = names.map(({ kind, ...name }) => ({
    ...name,
    type: kind,
    // A name with a known type is the user's or the prelude's, and is more likely to be wanted.
    boost: name.detail ? 1 : 0,
  }));
  return { from: word.from, options, validFor: /^\w*$/ };
};

/** The list of completions scrolls, so accessibility rules require it to be focusable. */
const focusableList = EditorView.updateListener.of(({ view }) => {
  view.dom.querySelector('[role=listbox]')?.setAttribute('tabindex', '0');
});

export function shaderLanguage(text: string): Extension {
  const language = new Compartment();
  const followText = EditorState.transactionExtender.of(({ docChanged, newDoc, startState }) => {
    const wanted = docChanged ? languageOf(newDoc.toString()) : null;
    const isOther = wanted && wanted !== language.get(startState);
    return isOther ? { effects: language.reconfigure(wanted) } : null;
  });
  return [
    language.of(languageOf(text)),
    followText,
    syntaxHighlighting(HIGHLIGHTS),
    autocompletion({ override: [complete], icons: false }),
    focusableList,
  ];
}
