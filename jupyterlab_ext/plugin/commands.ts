/** Commands that start a widget from JupyterLab's menus, launcher and command palette. */

import type { JupyterFrontEnd, JupyterFrontEndPlugin } from '@jupyterlab/application';
import { ICommandPalette } from '@jupyterlab/apputils';
import { IFileBrowserFactory } from '@jupyterlab/filebrowser';
import { ILauncher } from '@jupyterlab/launcher';
import { INotebookTracker } from '@jupyterlab/notebook';
import { LabIcon } from '@jupyterlab/ui-components';
import { comparisonCell } from './cells';
import { launchNotebook, runIfLaunched } from './notebooks';
import { registerProjectFiles } from './project-files';

const NEW_COMPARISON = 'mantis-diff:new';
const COMPARE_SELECTED = 'mantis-diff:compare-selected';
const IMAGE_FILE =
  /\.(a?png|jpe?g|jfif|mpo|tiff?|tx|exr|hdr|p[npgbf]m|webp|bmp|gif|npy|tga|dds|dpx|jp2|j2[kc]|jxl|avif|qoi)$/i;

const icon = new LabIcon({
  name: 'mantis-diff:icon',
  svgstr: `<svg xmlns="http://www.w3.org/2000/svg" width="16" viewBox="0 0 16 16">
    <path fill="#1e9e8a" d="M1.5 2h9v3.5h-5V11h-4z"/>
    <path fill="#e8833a" d="M14.5 14h-9v-3h5V5.5h4z"/>
  </svg>`,
});

function addCompareSelected(app: JupyterFrontEnd, { tracker }: IFileBrowserFactory): void {
  const selectedPair = () => {
    const items = [...(tracker.currentWidget?.selectedItems() ?? [])];
    const areImages = items.every(({ type, name }) => type === 'file' && IMAGE_FILE.test(name));
    const areFolders = items.every(({ type }) => type === 'directory');
    return items.length === 2 && (areImages || areFolders) ? items.map(({ name }) => name) : null;
  };
  app.commands.addCommand(COMPARE_SELECTED, {
    label: 'Compare with MantisDiff',
    icon,
    describedBy: { args: { type: 'object', properties: {} } },
    isVisible: () => selectedPair() !== null,
    async execute() {
      const names = selectedPair();
      const folder = tracker.currentWidget?.model.path ?? '';
      if (names) await launchNotebook(app, folder, comparisonCell(names));
    },
  });
  const selector = '.jp-DirListing-item';
  app.contextMenu.addItem({ command: COMPARE_SELECTED, selector, rank: 2 });
}

function addNewComparison(app: JupyterFrontEnd, browsers: IFileBrowserFactory | null): void {
  app.commands.addCommand(NEW_COMPARISON, {
    label: ({ isLauncher }) => (isLauncher ? 'MantisDiff' : 'New MantisDiff Comparison'),
    caption: 'Compare two images in a new notebook',
    icon: ({ isLauncher }) => (isLauncher ? icon : undefined),
    describedBy: { args: { type: 'object', properties: { cwd: { type: 'string' } } } },
    execute({ cwd }) {
      const folder = typeof cwd === 'string' ? cwd : browsers?.tracker.currentWidget?.model.path;
      return launchNotebook(app, folder ?? '', comparisonCell([]));
    },
  });
}

export const commandsPlugin: JupyterFrontEndPlugin<void> = {
  id: 'mantis-diff:commands',
  description: 'Starts MantisDiff from the file browser, the launcher and the command palette.',
  autoStart: true,
  optional: [INotebookTracker, IFileBrowserFactory, ILauncher, ICommandPalette],
  activate(
    app: JupyterFrontEnd,
    notebooks: INotebookTracker | null,
    browsers: IFileBrowserFactory | null,
    launcher: ILauncher | null,
    palette: ICommandPalette | null,
  ) {
    if (!notebooks) return;
    notebooks.forEach((panel) => void runIfLaunched(panel));
    notebooks.widgetAdded.connect((_, panel) => void runIfLaunched(panel));
    registerProjectFiles(app, icon);
    addNewComparison(app, browsers);
    if (browsers) addCompareSelected(app, browsers);
    launcher?.add({ command: NEW_COMPARISON, args: { isLauncher: true }, category: 'Other' });
    palette?.addItem({ command: NEW_COMPARISON, category: 'MantisDiff' });
  },
};
