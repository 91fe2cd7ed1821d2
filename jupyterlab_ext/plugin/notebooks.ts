/**
 * Starts a widget in a new notebook, so that the kernel's folder is known and none of the user's
 * notebooks is changed.
 */

import type { JupyterFrontEnd } from '@jupyterlab/application';
import { showErrorMessage } from '@jupyterlab/apputils';
import { PageConfig, URLExt } from '@jupyterlab/coreutils';
import { NotebookActions, type NotebookPanel } from '@jupyterlab/notebook';

/**
 * Notebook 7 opens a notebook in another browser tab, so the request to run its cell goes through
 * the browser's storage. A file cannot make this request, so opening a notebook never runs code.
 */
const pendingKey = (path: string) => `mantis-diff:run:${path}`;

async function pythonKernel({ serviceManager: { kernelspecs } }: JupyterFrontEnd) {
  await kernelspecs.ready;
  const all = kernelspecs.specs?.kernelspecs ?? {};
  const candidates = [all[kernelspecs.specs?.default ?? ''], ...Object.values(all)];
  const spec = candidates.find((candidate) => candidate?.language.toLowerCase() === 'python');
  if (!spec) throw new Error('This server has no Python kernel. Install ipykernel.');
  return { name: spec.name, display_name: spec.display_name, language: spec.language };
}

async function open(app: JupyterFrontEnd, path: string): Promise<void> {
  // Notebook 7 opened this tab for the project file. Reuse it, since a browser would block another.
  if (PageConfig.getOption('notebookPage') === 'edit') {
    location.replace(URLExt.join(PageConfig.getBaseUrl(), 'notebooks', URLExt.encodeParts(path)));
  } else await app.commands.execute('docmanager:open', { path, factory: 'Notebook' });
}

/** Writes a new notebook of one cell in `folder`, and opens it. Failures are shown, not thrown. */
export async function launchNotebook(app: JupyterFrontEnd, folder: string, source: string) {
  const { contents } = app.serviceManager;
  try {
    const kernelspec = await pythonKernel(app);
    const { path } = await contents.newUntitled({ path: folder, type: 'notebook' });
    const cell = { id: 'mantis-diff', cell_type: 'code', source, metadata: {} };
    const cells = [{ ...cell, outputs: [], execution_count: null }];
    const content = { nbformat: 4, nbformat_minor: 5, metadata: { kernelspec }, cells };
    await contents.save(path, { type: 'notebook', format: 'json', content });
    localStorage.setItem(pendingKey(path), source);
    await open(app, path);
  } catch (error) {
    const reason = error instanceof Error ? error.message : String(error);
    await showErrorMessage('MantisDiff could not make a notebook', reason);
  }
}

/** Runs the cell of a notebook that `launchNotebook` has just written, once. */
export async function runIfLaunched(panel: NotebookPanel): Promise<void> {
  const { context, sessionContext, content } = panel;
  const key = pendingKey(context.path);
  const source = localStorage.getItem(key);
  if (source === null) return;
  await Promise.all([context.ready, panel.revealed, sessionContext.ready]);
  if (panel.isDisposed || !panel.isAttached) return;
  localStorage.removeItem(key);
  const cells = content.widgets.filter(({ model }) => model.sharedModel.getSource() === source);
  await NotebookActions.runCells(content, cells.slice(0, 1), sessionContext);
}
