// Runs in a page: VS Code's own widget manager, joined to a real kernel, with no editor around it.
import { KernelManager, ServerConnection, type KernelMessage } from '@jupyterlab/services';

const WIDGET_VIEW = 'application/vnd.jupyter.widget-view+json';

export interface Cell {
  token: string;
  kernel: string;
  code: string;
  metadata: Record<string, string>;
  /** As Colab does, lets a model hear custom messages only once an output shows it. */
  isLate?: boolean;
}

/** What came from the kernel, for the test to read. */
export const seen = {
  binaryBytes: 0,
  displayMetadata: {},
  modules: [] as string[],
  errors: [] as string[],
};

export async function runCell({ token, kernel: name, code, metadata, isLate }: Cell) {
  const serverSettings = ServerConnection.makeSettings({
    baseUrl: location.origin,
    token,
    appendToken: true,
  });
  const kernel = await new KernelManager({ serverSettings }).startNew({ name });
  await kernel.info;
  Object.defineProperty(kernel, 'supportsSubshells', { value: false });
  kernel.anyMessage.connect((_, { msg }) => {
    for (const buffer of msg.buffers ?? []) seen.binaryBytes += buffer.byteLength;
  });

  const scripts = '/scripts';
  (await import(`${scripts}/manager.js`)).activate();
  vscIPyWidgets8.load();
  const loader = {
    widgetsRegisteredInRequireJs: new Set(),
    async loadWidgetScript(module: string) {
      seen.modules.push(module);
      requirejs.config({ paths: { [module]: `${scripts}/${module}` } });
    },
  };
  const manager = new vscIPyWidgets.WidgetManager(kernel, document.body, loader, () => null);

  let isListening = !isLate;
  const openComm = manager.handle_comm_open.bind(manager);
  manager.handle_comm_open = (comm, opening) => {
    const listen = comm.on_msg.bind(comm);
    comm.on_msg = (handle) =>
      listen(
        (message) => (isListening || message.content.data.method !== 'custom') && handle(message),
      );
    return openComm(comm, opening);
  };

  const future = kernel.requestExecute({ code, allow_stdin: true }, true, metadata);
  future.onIOPub = async ({ content }) => {
    if ('traceback' in content) seen.errors.push(content.traceback.join('\n'));
    const { data, metadata } = content as KernelMessage.IDisplayDataMsg['content'];
    const shown = data?.[WIDGET_VIEW] as { model_id: string } | undefined;
    if (!shown) return;
    seen.displayMetadata = metadata;
    isListening = true;
    const view = await manager.create_view(await manager.get_model(shown.model_id));
    await manager.display_view(undefined, view, { node: document.body });
  };
}
