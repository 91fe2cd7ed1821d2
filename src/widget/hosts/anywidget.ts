/** The adapter for anywidget, which VS Code, Colab and marimo can load. */

import { fromBase64, toBase64 } from './link/base64';
import { LinkedHost, type Message, type Traits } from './link/linked-host';
import { mountThemedView, notebookTheme } from './themed-view';

export type CustomMessage = [
  content: { link?: Message & { base64?: string } },
  buffers?: readonly (ArrayBufferView | ArrayBuffer)[],
];

/** The part of anywidget's model that all of those hosts provide. */
export interface AnyModel {
  get(name: string): unknown;
  set(name: string, value: unknown): void;
  save_changes(): void;
  send(content: unknown, callbacks?: undefined, buffers?: ArrayBufferView[]): unknown;
  on(event: string, listener: (...message: CustomMessage) => void): void;
  off(event: string, listener: (...message: CustomMessage) => void): void;
}

interface LinkOptions {
  /** The names of the synced traits, which the model does not list. */
  traits: readonly string[];
  sendsText: boolean;
}

function bytesOf(part: ArrayBufferView | ArrayBuffer): Uint8Array {
  return ArrayBuffer.isView(part)
    ? new Uint8Array(part.buffer, part.byteOffset, part.byteLength)
    : new Uint8Array(part);
}

/** `early` holds the messages that came while the bundle was loading. */
export function openAnywidget(model: AnyModel, early: readonly CustomMessage[]) {
  const { traits: names, sendsText } = model.get('_link') as LinkOptions;
  const read = () => Object.fromEntries(names.map((name) => [name, model.get(name)]));
  let traits = read();

  function takeChanges(): void {
    const before = traits;
    traits = read();
    // marimo reports an equal list or object as a change.
    const differs = (name: string) =>
      before[name] !== traits[name] &&
      JSON.stringify(before[name]) !== JSON.stringify(traits[name]);
    const changed = names.filter(differs);
    if (changed.length > 0) host.takeChanges(changed);
  }

  function takeMessage(...[{ link: message }, buffers]: CustomMessage): void {
    if (!message) return;
    const { base64, ...rest } = message;
    const part = buffers?.[0];
    const chunk = base64 ? fromBase64(base64) : part && bytesOf(part);
    if (rest.kind === 'push') host.takeMessage(rest, chunk);
    // Wait for one task, because Jupyter's model lets a message overtake the updates sent before
    // it.
    else setTimeout(() => host.takeMessage(rest, chunk));
  }

  const host = new LinkedHost({
    traits: () => traits as unknown as Traits,
    set(changes, options) {
      for (const [name, value] of Object.entries(changes)) model.set(name, value);
      takeChanges();
      if (!options?.isDraft) model.save_changes();
    },
    async send(content, chunk) {
      const json: object = JSON.parse(JSON.stringify(content));
      if (chunk && sendsText) model.send({ ...json, base64: toBase64(chunk) });
      else model.send(json, undefined, chunk && [chunk]);
    },
  });

  // Hosts report an update one trait at a time, but the view must see all of it at once.
  for (const name of names) model.on(`change:${name}`, () => queueMicrotask(takeChanges));
  model.on('msg:custom', takeMessage);
  for (const message of early) takeMessage(...message);

  return {
    mount: (element: HTMLElement, signal: AbortSignal) =>
      mountThemedView(element, host, notebookTheme, signal),
    dispose: () => host.dispose(),
  };
}
