/** CodeMirror, set up for shaders. */

import { acceptCompletion, closeBrackets, closeBracketsKeymap } from '@codemirror/autocomplete';
import {
  defaultKeymap,
  history,
  historyKeymap,
  indentWithTab,
  isolateHistory,
} from '@codemirror/commands';
import { bracketMatching, indentOnInput } from '@codemirror/language';
import { setDiagnostics } from '@codemirror/lint';
import { Annotation, EditorSelection, Prec, type Text } from '@codemirror/state';
import {
  drawSelection,
  EditorView,
  highlightActiveLine,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  tooltips,
} from '@codemirror/view';
import type { Diagnostic, Position } from '../../shader/problem';
import { shaderLanguage } from './language';

const FONT_SIZES = { min: 8, max: 32 };

// Our commands run on the host's CodeMirror, and that of JupyterLab 4.2 lacks this.
EditorSelection.undirectionalRange ??= (from, to) => EditorSelection.range(from, to);

/** Marks a change that was not the user's typing. */
const fromOutside = Annotation.define<true>();

export interface CodeHandlers {
  onEdit(text: string): void;
  onRun(): void;
}

function offsetOf(doc: Text, { line, column }: Position): number {
  const { from, to } = doc.line(Math.min(Math.max(line, 1), doc.lines));
  return Math.min(from + Math.max(column, 1) - 1, to);
}

function resizeFont(view: EditorView, change: number | null): boolean {
  const wanted = parseFloat(getComputedStyle(view.contentDOM).fontSize) + (change ?? 0);
  const size = Math.min(FONT_SIZES.max, Math.max(FONT_SIZES.min, Math.round(wanted)));
  view.scrollDOM.style.fontSize = change === null ? '' : `${size}px`;
  view.requestMeasure();
  return true;
}

export class CodeView {
  readonly view: EditorView;

  constructor(text: string, { onEdit, onRun }: CodeHandlers) {
    const run = () => (onRun(), true);
    const ownKeys = [
      ...['Mod-Enter', 'Ctrl-Enter', 'Shift-Enter'].map((key) => ({ key, run })),
      ...Object.entries({ '=': 1, '+': 1, '-': -1, '0': null }).map(([key, change]) => ({
        key: `Mod-${key}`,
        run: (view: EditorView) => resizeFont(view, change),
      })),
      { key: 'Tab', run: acceptCompletion },
    ];
    this.view = new EditorView({
      doc: text,
      extensions: [
        Prec.highest(keymap.of(ownKeys)),
        keymap.of([...closeBracketsKeymap, ...defaultKeymap, ...historyKeymap, indentWithTab]),
        history(),
        lineNumbers(),
        EditorView.lineWrapping,
        highlightSpecialChars(),
        highlightActiveLine(),
        drawSelection(),
        indentOnInput(),
        bracketMatching(),
        closeBrackets(),
        shaderLanguage(text),
        // The splitter clips tooltips, so near its bottom edge they must open upward.
        tooltips({ tooltipSpace: ({ dom }) => dom.getBoundingClientRect() }),
        EditorView.contentAttributes.of({
          'aria-label': 'Shader source',
          'aria-description': 'Shift+Enter runs it. Escape, then Tab, leaves the editor.',
          tabindex: '0',
        }),
        EditorView.updateListener.of(({ transactions, state }) => {
          const isEdit = transactions.some((one) => one.docChanged && !one.annotation(fromOutside));
          if (isEdit) onEdit(state.doc.toString());
        }),
      ],
    });
    // Wait until the editor is in the page. In marimo, its shadow root needs its own styles.
    queueMicrotask(() => {
      const root = this.view.dom.getRootNode();
      if (root instanceof ShadowRoot) this.view.setRoot(root);
    });
  }

  /** Whether the editor has this text. Line endings are ignored, since CodeMirror changes them. */
  holds(text: string): boolean {
    const { state } = this.view;
    return state.toText(text).eq(state.doc);
  }

  /** Replaces the text, as a separate step in the undo history. */
  setText(text: string): void {
    if (this.holds(text)) return;
    this.view.dispatch({
      changes: { from: 0, to: this.view.state.doc.length, insert: text },
      selection: { anchor: 0 },
      scrollIntoView: this.view.hasFocus,
      annotations: [fromOutside.of(true), isolateHistory.of('full')],
    });
  }

  /** Underlines the word at each position, or one character if there is no word. */
  underline(diagnostics: readonly Diagnostic[]): void {
    const { state } = this.view;
    const marks = diagnostics.map(({ message, ...position }) => {
      const offset = offsetOf(state.doc, position);
      const line = state.doc.lineAt(offset);
      const from = Math.max(line.from, Math.min(offset, line.to - 1));
      const word = /^(?:\w+|.?)/u.exec(line.text.slice(from - line.from))?.[0] ?? '';
      return { from, to: from + word.length, message, severity: 'error' as const };
    });
    this.view.dispatch(setDiagnostics(state, marks));
  }

  goTo(position: Position): void {
    const anchor = offsetOf(this.view.state.doc, position);
    this.view.dispatch({ selection: { anchor }, scrollIntoView: true });
    this.view.focus();
  }
}
