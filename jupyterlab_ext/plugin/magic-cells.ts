/** Highlights a `%%mantis` cell as a shader, and not as Python. */

import { Compartment, Prec, type Extension } from '@codemirror/state';
import { ViewPlugin, type EditorView } from '@codemirror/view';
import type { JupyterFrontEndPlugin } from '@jupyterlab/application';
import { EditorExtensionRegistry, IEditorExtensionRegistry } from '@jupyterlab/codemirror';

const MAGIC = /^\s*%%mantis(?!\S).*/;
const NO_LANGUAGE: Extension = [];

function followMagic(): Extension {
  const language = new Compartment();
  const hasMagic = ({ state }: EditorView) => MAGIC.test(state.sliceDoc(0, 200));

  async function follow(view: EditorView): Promise<void> {
    if (!hasMagic(view) && language.get(view.state) === NO_LANGUAGE) return;
    const { languageOf } = await import('../../src/widget/editor/language');
    const shader = view.state.doc.toString().replace(MAGIC, '');
    const wanted = hasMagic(view) ? languageOf(shader) : NO_LANGUAGE;
    if (wanted !== language.get(view.state)) {
      view.dispatch({ effects: language.reconfigure(wanted) });
    }
  }

  return [
    // If an editor has two languages, CodeMirror uses the first.
    Prec.highest(language.of(NO_LANGUAGE)),
    ViewPlugin.define((view) => {
      void follow(view);
      return { update: ({ docChanged }) => void (docChanged && follow(view)) };
    }),
  ];
}

export const magicCellsPlugin: JupyterFrontEndPlugin<void> = {
  id: 'mantis-diff:magic-cells',
  description: 'Highlights %%mantis cells as shaders.',
  autoStart: true,
  requires: [IEditorExtensionRegistry],
  activate(_, registry: IEditorExtensionRegistry) {
    registry.addExtension({
      name: 'mantis-diff:magic-cells',
      factory: ({ inline }) =>
        inline ? EditorExtensionRegistry.createImmutableExtension(followMagic()) : null,
    });
  },
};
