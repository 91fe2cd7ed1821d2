/** The shader editor: the code, a Run button, its errors, and a way to restore replaced text. */

import type { Diagnostic } from '../../shader/problem';
import type { Host } from '../host';
import { button } from '../ui/controls';
import { el, setChildren } from '../ui/dom';
import { CodeView } from './code-view';
import { historyOf } from './history';
import { wordsOf } from './words';
import './editor.css';

export interface Editor {
  element: HTMLElement;
  /** Shows the errors of `shader`. They are underlined while the editor holds that text. */
  showDiagnostics(shader: string, diagnostics: readonly Diagnostic[]): void;
  focus(): void;
}

export function createEditor(host: Host, signal: AbortSignal): Editor {
  const history = historyOf(host);
  // Replay the history, so that undo can reach texts that were replaced before the editor opened.
  const [first = '', ...later] = [...history.replaced, history.text];
  const code = new CodeView(first, {
    onEdit: (text) => history.type(text),
    onRun: () => history.run(),
  });
  later.forEach((text) => code.setText(text));

  const runLook = { label: 'Run', icon: 'play', text: true, title: 'Run (Shift+Enter)' } as const;
  const run = button(runLook, () => history.run());
  run.classList.add('mantis-primary');
  const standing = el('span', { class: 'mantis-quiet' });
  const language = el('span', { class: 'mantis-quiet mantis-editor-language' });
  const errors = el('div', { class: 'mantis-group' });
  const thenFocus = (action: () => void) => () => {
    action();
    code.view.focus();
  };
  const notice = el(
    'div',
    { class: 'mantis-bar mantis-editor-notice' },
    el('span', {}, 'Your text was replaced.'),
    button(
      { label: 'Restore my text' },
      thenFocus(() => history.restore()),
    ),
    button(
      { label: 'Dismiss', icon: 'close' },
      thenFocus(() => history.forget()),
    ),
  );
  const element = el(
    'div',
    { class: 'mantis-editor', 'data-jp-suppress-context-menu': true },
    el('div', { class: 'mantis-bar mantis-editor-bar' }, run, errors, standing, language),
    notice,
    code.view.dom,
  );

  let compiled = { shader: history.text, diagnostics: [] as readonly Diagnostic[] };

  function markErrors(): void {
    const diagnostics = code.holds(compiled.shader) ? compiled.diagnostics : [];
    code.underline(diagnostics);
    const links = diagnostics.slice(0, 1).map((found) => {
      const look = { label: `Error on line ${found.line}`, title: found.message };
      return button(look, () => code.goTo(found));
    });
    setChildren(errors, ...links);
    errors.hidden = links.length === 0;
  }

  function show(): void {
    const isReplaced = !code.holds(history.text);
    code.setText(history.text);
    // Underlines follow the user's edits, but are wrong once the whole text is replaced.
    if (isReplaced) markErrors();
    standing.textContent = history.isUnrun ? 'Edited, not run' : '';
    language.textContent = wordsOf(history.text).language;
    notice.hidden = history.replaced.length === 0;
  }

  history.onChange(show, signal);
  signal.addEventListener('abort', () => code.view.destroy());
  markErrors();
  show();
  return {
    element,
    showDiagnostics(shader, diagnostics) {
      const isNews =
        shader !== compiled.shader ||
        JSON.stringify(diagnostics) !== JSON.stringify(compiled.diagnostics);
      compiled = { shader, diagnostics };
      if (isNews) markErrors();
    },
    focus: () => code.view.focus(),
  };
}
