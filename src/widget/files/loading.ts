/** Hands files to the kernel, which decodes them. */

import { historyOf } from '../editor/history';
import type { Host, Side } from '../host';
import type { Notify } from '../ui/controls';
import { reasonOf } from '../reason';

const SHADER_FILE = /\.(wgsl|metal)$/i;

export interface Incoming {
  name: string;
  read(): Promise<Uint8Array>;
}

export function incoming(file: File): Incoming {
  return { name: file.name, read: async () => new Uint8Array(await file.arrayBuffer()) };
}

/** Where a file goes that was aimed at neither side: the reference is the last to be replaced. */
export function defaultSide({ state }: Host): Side {
  return state.images.a ? 'b' : 'a';
}

/** Gives the words for what the file became. */
async function loadFile(host: Host, { name, read }: Incoming, side: Side): Promise<string> {
  const bytes = await read();
  if (SHADER_FILE.test(name)) {
    historyOf(host).open(new TextDecoder().decode(bytes));
    return `${name} as the shader`;
  }
  await host.call('load', { side, name }, { bytes });
  return `${name} as ${side.toUpperCase()}`;
}

/** One image goes to `side`, and two fill both. A file that fails does not stop the others. */
export async function loadFiles(
  host: Host,
  files: readonly Incoming[],
  side: Side,
  notify: Notify,
): Promise<void> {
  const images = files.filter(({ name }) => !SHADER_FILE.test(name));
  if (images.length > 2) {
    return notify(`That is ${images.length} images. Give one, or two for A and B.`, 'error');
  }
  const loaded: string[] = [];
  const failures: string[] = [];
  notify(`Loading ${files.map(({ name }) => name).join(' and ')}…`, 'info');
  for (const file of files) {
    const own = images.length < 2 ? side : file === images[0] ? 'a' : 'b';
    try {
      loaded.push(await loadFile(host, file, own));
    } catch (error) {
      const reason = reasonOf(error);
      failures.push(reason.includes(file.name) ? reason : `Could not load ${file.name}. ${reason}`);
    }
  }
  const success = loaded.length > 0 ? [`Loaded ${loaded.join(' and ')}.`] : [];
  notify([...failures, ...success].join(' '), failures.length > 0 ? 'error' : 'info');
}
