import type { Host } from './host';

const PATIENCE_MS = 5000;

/** Resolves once the state is at that frame, or else has been moved on by somebody else. */
export async function showFrame(host: Host, index: number, signal: AbortSignal): Promise<void> {
  if (host.state.frame === index) return;
  const done = new AbortController();
  const moved = new Promise<void>((resolve) => {
    host.onChange((changed) => changed.has('frame') && resolve(), done.signal);
  });
  try {
    await host.call('showFrame', { index }, { signal });
    // The update can be dropped where the reply is not, and then comes again a little later.
    await Promise.race([moved, new Promise((resolve) => setTimeout(resolve, PATIENCE_MS))]);
  } finally {
    done.abort();
  }
}
