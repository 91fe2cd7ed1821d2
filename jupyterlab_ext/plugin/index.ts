/** The labextension's entry. It stays small: the widget's code loads when a widget first shows. */

import { IJupyterWidgetRegistry } from '@jupyter-widgets/base';
import type { JupyterFrontEnd, JupyterFrontEndPlugin } from '@jupyterlab/application';
import manifest from '../../package.json';

async function readFile({ serviceManager }: JupyterFrontEnd, path: string): Promise<Uint8Array> {
  const response = await fetch(await serviceManager.contents.getDownloadUrl(path));
  if (!response.ok) {
    const cause = `the server answered with status ${response.status}`;
    throw new Error(`${path} cannot be read: ${cause}. Check that it exists and is a file.`);
  }
  return new Uint8Array(await response.arrayBuffer());
}

const widgetPlugin: JupyterFrontEndPlugin<void> = {
  id: 'mantis-diff:widget',
  description: 'Registers the MantisDiff widget.',
  autoStart: true,
  requires: [IJupyterWidgetRegistry],
  activate(app, registry: IJupyterWidgetRegistry) {
    const load = async () => {
      const { widgetClasses } = await import('../../src/widget/hosts/jupyter');
      return widgetClasses((path) => readFile(app, path));
    };
    let classes: ReturnType<typeof load> | undefined;
    registry.registerWidget({
      name: manifest.name,
      version: manifest.version,
      exports: () => (classes ??= load()),
    });
  },
};

// Voilà has no file browser or launcher to import, and must still get the widget.
const { notebookPlugins } = await import('./notebook-plugins').catch((error: unknown) => {
  console.info("MantisDiff's commands are off, because this application cannot run them.", error);
  return { notebookPlugins: [] };
});

export default [widgetPlugin, ...notebookPlugins];
