/** The plugins that need an application in which notebooks are edited. */

import { commandsPlugin } from './commands';
import { magicCellsPlugin } from './magic-cells';
import { previewsPlugin } from './previews';

export const notebookPlugins = [commandsPlugin, previewsPlugin, magicCellsPlugin];
