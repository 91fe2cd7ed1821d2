import type { Host } from './host';

/** Makes one `T` a widget, on first use, for all its views. It listens as long as the host lives. */
export function perHost<T>(create: (host: Host, signal: AbortSignal) => T): (host: Host) => T {
  const made = new WeakMap<Host, T>();
  return (host) => {
    const value = made.get(host) ?? create(host, new AbortController().signal);
    made.set(host, value);
    return value;
  };
}
