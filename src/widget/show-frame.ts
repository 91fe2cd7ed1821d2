import type { Host } from './host';

const PATIENCE_MS = 5000;

/**
 * Goes to a frame. Resolves when the state is at that frame, or something else has changed the
 * frame.
 */
export async function showFrame(host: Host, index: number, signal: AbortSignal): Promise<void> {
  if (host.state.frame === index) return;
  const done = new AbortController();
  const moved = new Promise<void>((resolve) => {
    host.onChange((changed) => changed.has('frame') && resolve(), done.signal);
  });
  try {
    await host.call('showFrame', { index }, { signal });
    // The state update can be dropped even though the reply arrives. The kernel then repeats it.
    await Promise.race([moved, new Promise((resolve) => setTimeout(resolve, PATIENCE_MS))]);
  } finally {
    done.abort();
  }
}
