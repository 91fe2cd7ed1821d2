/** In a reopened notebook, shows a widget's saved preview in place of "model not found". */

import type { JupyterFrontEndPlugin } from '@jupyterlab/application';
import { INotebookTracker, type NotebookPanel } from '@jupyterlab/notebook';
import { el } from '../../src/widget/ui/dom';
import { MARK, pngUrl, refreshPreviewsOnSave, WIDGET_VIEW } from './fresh-previews';
import type { PreviewMark } from './fresh-previews';

type Bundle = Readonly<Record<string, unknown>>;

function previewOf({ data, metadata }: { data: Bundle; metadata: Bundle }): HTMLElement | null {
  const [png, text] = [data['image/png'], data['text/plain']];
  const mark = metadata[MARK] as Partial<PreviewMark> | undefined;
  if (typeof png !== 'string' || typeof text !== 'string') return null;
  if (!mark && !text.startsWith('MantisDiff(')) return null;
  const picture = { src: pngUrl(png), alt: String(mark?.text || text), style: 'max-width: 100%' };
  const age = mark?.isOutdated ? ', from before the last changes to the widget' : '';
  const note = `A saved preview${age}. Run the cell for the live view.`;
  return el(
    'figure',
    { class: 'mantis-preview', style: 'margin: 0' },
    el('img', picture),
    el('figcaption', { style: 'color: var(--jp-ui-font-color2)' }, note),
  );
}

/**
 * JupyterLab never falls back on an output's next MIME type, and the widget manager finds its own
 * renderers by their class. So we keep each renderer, and add the preview if it showed no view.
 */
function fallBackToPreviews({ content: { rendermime } }: NotebookPanel): void {
  const createRenderer = rendermime.createRenderer.bind(rendermime);
  rendermime.createRenderer = (mimeType) => {
    const renderer = createRenderer(mimeType);
    if (mimeType !== WIDGET_VIEW) return renderer;
    const renderModel = renderer.renderModel.bind(renderer);
    renderer.renderModel = async (model) => {
      await renderModel(model);
      const preview = renderer.node.childElementCount === 0 && previewOf(model);
      if (preview && !renderer.isHidden) renderer.node.replaceChildren(preview);
    };
    return renderer;
  };
}

export const previewsPlugin: JupyterFrontEndPlugin<void> = {
  id: 'mantis-diff:previews',
  description: "Saves a MantisDiff widget's preview, and shows it when the kernel is gone.",
  autoStart: true,
  optional: [INotebookTracker],
  activate(app, notebooks: INotebookTracker | null) {
    refreshPreviewsOnSave(app.serviceManager.contents);
    notebooks?.forEach(fallBackToPreviews);
    notebooks?.widgetAdded.connect((_, panel) => fallBackToPreviews(panel));
  },
};
