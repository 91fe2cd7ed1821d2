/** The entry of the self-contained bundle, which serves every host but JupyterLab's extension. */

export { showPage } from './page/page';
export { mountThemedView, notebookTheme, systemTheme } from './themed-view';
export { openAnywidget } from './anywidget';
