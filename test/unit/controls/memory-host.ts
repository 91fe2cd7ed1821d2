import { presetNamed } from '../../../src/presets/catalogue';

/** The state half of a Host. `sent` is what a view told the kernel; `python` is the other way. */
export function memoryHost(settings = {}) {
  const { name: preset, source: shader } = presetNamed('rgb-diff');
  const listeners = new Set();
  const host = {
    state: { preset, shader, params: {}, scale: 1, time: 0, playing: true, fps: 60, ...settings },
    sent: [],
    python(changes) {
      const changed = new Set(Object.keys(changes));
      host.state = { ...host.state, ...changes };
      for (const listener of listeners) listener(changed);
    },
    set(changes) {
      host.sent.push(changes);
      const news = Object.entries(changes).filter(([key, value]) => host.state[key] !== value);
      host.python(Object.fromEntries(news));
    },
    onChange: (listener) => listeners.add(listener),
  };
  return host;
}
