/** In a reopened notebook, shows a widget's saved preview in place of "model not found". */

import type { JupyterFrontEndPlugin } from '@jupyterlab/application';
import { INotebookTracker, type NotebookPanel } from '@jupyterlab/notebook';
import { el } from '../../src/widget/ui/dom';

const WIDGET_VIEW = 'application/vnd.jupyter.widget-view+json';
const NOTE = 'A saved preview. Run the cell for the live view.';

function previewOf(data: Readonly<Record<string, unknown>>): HTMLElement | null {
  const [png, text] = [data['image/png'], data['text/plain']];
  if (typeof png !== 'string' || typeof text !== 'string') return null;
  if (!text.startsWith('MantisDiff(')) return null;
  const picture = { src: `data:image/png;base64,${png}`, alt: text, style: 'max-width: 100%' };
  return el(
    'figure',
    { class: 'mantis-preview', style: 'margin: 0' },
    el('img', picture),
    el('figcaption', { style: 'color: var(--jp-ui-font-color2)' }, NOTE),
  );
}

/**
 * JupyterLab never tries an output's next type, and the widget manager looks for its own renderers
 * by class. So each is kept, and only followed up when it has shown no view.
 */
function fallBackToPreviews({ content: { rendermime } }: NotebookPanel): void {
  const createRenderer = rendermime.createRenderer.bind(rendermime);
  rendermime.createRenderer = (mimeType) => {
    const renderer = createRenderer(mimeType);
    if (mimeType !== WIDGET_VIEW) return renderer;
    const renderModel = renderer.renderModel.bind(renderer);
    renderer.renderModel = async (model) => {
      await renderModel(model);
      const preview = renderer.node.childElementCount === 0 && previewOf(model.data);
      if (preview && !renderer.isHidden) renderer.node.replaceChildren(preview);
    };
    return renderer;
  };
}

export const previewsPlugin: JupyterFrontEndPlugin<void> = {
  id: 'mantis-diff:previews',
  description: "Shows a MantisDiff widget's saved preview when its kernel is gone.",
  autoStart: true,
  optional: [INotebookTracker],
  activate(_, notebooks: INotebookTracker | null) {
    notebooks?.forEach(fallBackToPreviews);
    notebooks?.widgetAdded.connect((_, panel) => fallBackToPreviews(panel));
  },
};
