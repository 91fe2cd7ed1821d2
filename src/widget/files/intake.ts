/** Accepts files that are dropped, pasted or picked in a dialog. */

import type { Drag } from '@lumino/dragdrop';
import type { Host, Side } from '../host';
import type { Notify } from '../ui/controls';
import { el, focusNear, setAttributes } from '../ui/dom';
import { defaultSide, incoming, loadFiles, type Incoming } from './loading';

/** A drag from JupyterLab's file browser holds a list of paths under this MIME type. */
const WORKSPACE_PATHS = 'application/x-jupyter-icontents';

/** One kind of drag. Lumino's events have the same names as the browser's, with a prefix. */
interface DragKind {
  prefix: '' | 'lm-';
  /** The number of files in the drag. It is known before the files can be read. */
  count(event: DragEvent): number;
  allow(event: DragEvent): void;
  files(event: DragEvent): Incoming[];
}

const DESKTOP: DragKind = {
  prefix: '',
  count({ dataTransfer }) {
    if (!dataTransfer?.types.includes('Files')) return 0;
    // Safari lists no items until the drop.
    return [...dataTransfer.items].filter(({ kind }) => kind === 'file').length || 1;
  },
  allow({ dataTransfer }) {
    if (dataTransfer) dataTransfer.dropEffect = 'copy';
  },
  files: ({ dataTransfer }) => [...(dataTransfer?.files ?? [])].map(incoming),
};

function workspaceDrag(read: (path: string) => Promise<Uint8Array>): DragKind {
  const pathsOf = (event: DragEvent) =>
    ((event as Drag.Event).mimeData.getData(WORKSPACE_PATHS) ?? []) as string[];
  return {
    prefix: 'lm-',
    count: (event) => pathsOf(event).length,
    allow(event) {
      const drag = event as Drag.Event;
      drag.dropAction = drag.proposedAction;
    },
    files: (event) =>
      pathsOf(event).map((path) => ({ name: path.replace(/^.*\//s, ''), read: () => read(path) })),
  };
}

export function acceptFiles(
  host: Host,
  root: HTMLElement,
  sideAt: (event: MouseEvent) => Side | null,
  notify: Notify,
  signal: AbortSignal,
): void {
  const aim = (event: MouseEvent | null) => (event && sideAt(event)) ?? defaultSide(host);
  const highlight = (target: Side | 'both' | null) => setAttributes(root, { 'data-drop': target });

  function acceptDrags(kind: DragKind): void {
    const on = (type: string, handle: (event: DragEvent) => void) => {
      const listener = (event: Event) => {
        if (kind.count(event as DragEvent) === 0) return;
        event.preventDefault();
        event.stopPropagation();
        handle(event as DragEvent);
      };
      // Listen in the capture phase, or the editor would insert a dropped image as text.
      root.addEventListener(kind.prefix + type, listener, { signal, capture: true });
    };
    const hover = (event: DragEvent) => {
      kind.allow(event);
      highlight(kind.count(event) > 1 ? 'both' : aim(event));
    };
    on('dragenter', hover);
    on('dragover', hover);
    on('dragleave', ({ relatedTarget }) => {
      if (!(relatedTarget instanceof Node && root.contains(relatedTarget))) highlight(null);
    });
    on('drop', (event) => {
      kind.allow(event);
      highlight(null);
      void loadFiles(host, kind.files(event), aim(event), notify);
    });
  }

  acceptDrags(DESKTOP);
  if (host.readWorkspaceFile) acceptDrags(workspaceDrag(host.readWorkspaceFile));

  let pointer: MouseEvent | null = null;
  root.addEventListener('pointermove', (event) => (pointer = event), { signal });
  root.addEventListener('pointerleave', () => (pointer = null), { signal });
  const paste = (event: ClipboardEvent) => {
    const focused = focusNear(root);
    const files = [...(event.clipboardData?.files ?? [])];
    if (files.length === 0 || !root.contains(focused)) return;
    // Word processors put an image of copied text on the clipboard, together with the text.
    if (focused?.matches(':read-write') && event.clipboardData?.getData('text/plain')) return;
    event.preventDefault();
    event.stopPropagation();
    void loadFiles(host, files.map(incoming), aim(pointer), notify);
  };
  // Listen on the document, since a browser may send a paste to the selection instead of the focus.
  document.addEventListener('paste', paste, { signal, capture: true });
}

/** Opens the browser's file dialog. */
export function pickFile(host: Host, side: Side, notify: Notify): void {
  const input = el('input', { type: 'file', multiple: true });
  input.addEventListener('change', () => {
    const files = [...(input.files ?? [])].map(incoming);
    if (files.length > 0) void loadFiles(host, files, side, notify);
  });
  input.click();
}
