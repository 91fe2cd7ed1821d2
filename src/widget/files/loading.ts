/** Sends files to the kernel, which decodes them. */

import { historyOf } from '../editor/history';
import type { Host, Side } from '../host';
import type { Notify } from '../ui/controls';
import { reasonOf } from '../reason';

const SHADER_FILE = /\.(wgsl|metal)$/i;

const REFERENCE_NAME = /(^|[^a-z])(ref|reference|gt|(ground)?truth|golden|target)([^a-z]|$)/i;

type Target = Side | 'candidate';

export interface Incoming {
  name: string;
  read(): Promise<Uint8Array>;
}

export function incoming(file: File): Incoming {
  return { name: file.name, read: async () => new Uint8Array(await file.arrayBuffer()) };
}

/** The side for a file that was not dropped on a side. It is B, unless there is no A yet. */
export function defaultSide({ state }: Host): Side {
  return state.images.a ? 'b' : 'a';
}

/**
 * Where each image goes. With three or more, one that is named like a reference becomes A. If none
 * is, A stays as it is, or is the first image if there is no A yet.
 */
function targetsOf(host: Host, images: readonly Incoming[], side: Side): Target[] {
  if (images.length < 3) return images.length < 2 ? [side] : ['a', 'b'];
  const named = images.findIndex(({ name }) => REFERENCE_NAME.test(name));
  const reference = host.state.images.a ? named : Math.max(0, named);
  return images.map((_, index) => (index === reference ? 'a' : 'candidate'));
}

/** Returns a phrase that says what the file was loaded as. */
async function loadFile(host: Host, { name, read }: Incoming, side: Target): Promise<string> {
  const bytes = await read();
  if (SHADER_FILE.test(name)) {
    historyOf(host).open(new TextDecoder().decode(bytes));
    return `${name} as the shader`;
  }
  await host.call('load', { side, name }, { bytes });
  return `${name} as ${side === 'candidate' ? 'a candidate' : side.toUpperCase()}`;
}

/**
 * One image goes to `side`, two become A and B, and more become candidates. If one file fails, the
 * others still load.
 */
export async function loadFiles(
  host: Host,
  files: readonly Incoming[],
  side: Side,
  notify: Notify,
): Promise<void> {
  const images = files.filter(({ name }) => !SHADER_FILE.test(name));
  const targets = targetsOf(host, images, side);
  const listed = (words: readonly string[]) => new Intl.ListFormat('en-GB').format(words);
  const loaded: string[] = [];
  const failures: string[] = [];
  notify(`Loading ${listed(files.map(({ name }) => name))}…`, 'info');
  for (const file of files) {
    const own = targets[images.indexOf(file)] ?? side;
    try {
      loaded.push(await loadFile(host, file, own));
    } catch (error) {
      const reason = reasonOf(error);
      failures.push(reason.includes(file.name) ? reason : `Could not load ${file.name}. ${reason}`);
    }
  }
  const success = loaded.length > 0 ? [`Loaded ${listed(loaded)}.`] : [];
  notify([...failures, ...success].join(' '), failures.length > 0 ? 'error' : 'info');
}
