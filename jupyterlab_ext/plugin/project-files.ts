/** Makes a .mantis file open as a running widget. */

import type { JupyterFrontEnd } from '@jupyterlab/application';
import { PathExt } from '@jupyterlab/coreutils';
import {
  ABCWidgetFactory,
  Base64ModelFactory,
  DocumentWidget,
  type DocumentRegistry,
} from '@jupyterlab/docregistry';
import type { LabIcon } from '@jupyterlab/ui-components';
import { Widget } from '@lumino/widgets';
import { projectCell } from './cells';
import { launchNotebook } from './notebooks';

const FILE_TYPE = 'mantis-project';

/** Has no format, so the browser does not fetch the file. Only the kernel needs to read it. */
class UnreadModelFactory extends Base64ModelFactory {
  override get name(): string {
    return FILE_TYPE;
  }

  override get fileFormat(): null {
    return null;
  }
}

/** JupyterLab can only open a file as a document. This empty one is replaced by a notebook. */
class StandIn extends DocumentWidget {
  constructor(
    private readonly app: JupyterFrontEnd,
    context: DocumentRegistry.Context,
  ) {
    super({ context, content: new Widget() });
  }

  private hasLaunched = false;

  protected override onAfterAttach(): void {
    if (this.hasLaunched) return;
    this.hasLaunched = true;
    const { contents } = this.app.serviceManager;
    const { path, ready } = this.context;
    const cell = projectCell(PathExt.basename(contents.localPath(path)));
    const drive = contents.driveName(path);
    const folder = (drive && `${drive}:`) + PathExt.dirname(contents.localPath(path));
    void ready.then(() => {
      this.dispose();
      return launchNotebook(this.app, folder, cell);
    });
  }
}

export function registerProjectFiles(app: JupyterFrontEnd, icon: LabIcon): void {
  class Factory extends ABCWidgetFactory<StandIn> {
    protected createNewWidget(context: DocumentRegistry.Context): StandIn {
      return new StandIn(app, context);
    }
  }
  const { docRegistry } = app;
  const fileTypes = [FILE_TYPE];
  docRegistry.addFileType({
    name: FILE_TYPE,
    displayName: 'MantisDiff project',
    extensions: ['.mantis'],
    mimeTypes: ['application/zip'],
    fileFormat: 'base64',
    icon,
  });
  docRegistry.addModelFactory(new UnreadModelFactory());
  docRegistry.addWidgetFactory(
    new Factory({
      name: 'MantisDiff',
      modelName: FILE_TYPE,
      fileTypes,
      defaultFor: fileTypes,
      readOnly: true,
    }),
  );
}
