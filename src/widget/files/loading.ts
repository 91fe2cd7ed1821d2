/** Hands files to the kernel, which decodes them. */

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

/** Where a file goes that was aimed at neither side: the reference is the last to be replaced. */
export function defaultSide({ state }: Host): Side {
  return state.images.a ? 'b' : 'a';
}

/** Of more than two images, A is the one that is named like a reference, or else stays as it is. */
function targetsOf(host: Host, images: readonly Incoming[], side: Side): Target[] {
  if (images.length < 3) return images.length < 2 ? [side] : ['a', 'b'];
  const named = images.findIndex(({ name }) => REFERENCE_NAME.test(name));
  const reference = host.state.images.a ? named : Math.max(0, named);
  return images.map((_, index) => (index === reference ? 'a' : 'candidate'));
}

/** Gives the words for what the file became. */
async function loadFile(host: Host, { name, read }: Incoming, side: Target): Promise<string> {
  const bytes = await read();
  if (SHADER_FILE.test(name)) {
    historyOf(host).open(new TextDecoder().decode(bytes));
    return `${name} as the shader`;
  }
  await host.call('load', { side, name }, { bytes });
  return `${name} as ${side === 'candidate' ? 'a candidate' : side.toUpperCase()}`;
}

/** One image goes to `side`, two fill both, and more make candidates. Each can fail alone. */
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
