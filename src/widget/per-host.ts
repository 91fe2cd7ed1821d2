import type { Host } from './host';

/**
 * Makes one `T` for each widget, on first use, and shares it between the widget's views. Its signal
 * never aborts, so it listens for as long as the host exists.
 */
export function perHost<T>(create: (host: Host, signal: AbortSignal) => T): (host: Host) => T {
  const made = new WeakMap<Host, T>();
  return (host) => {
    const value = made.get(host) ?? create(host, new AbortController().signal);
    made.set(host, value);
    return value;
  };
}
