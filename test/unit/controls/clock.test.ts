import { Clock } from '../../../src/widget/time/clock';
import { memoryHost } from './memory-host';

const shaderOf = (value, head = '') =>
  `${head}\nfn main(frag: Fragment) -> vec4f { return vec4f(${value}); }`;
const ANIMATED = shaderOf('uni.time');
const TRANSITION = shaderOf('params.progress', '// @param progress 0 0 1\n// @param gain 1 0 2');

function openView(host) {
  const closing = new AbortController();
  const clock = new Clock(host, closing.signal);
  clock.setVisible(true);
  const tick = jest.fn();
  clock.onTick(tick, closing.signal);
  return { clock, tick, close: () => closing.abort() };
}

function start(settings) {
  const host = memoryHost(settings);
  return { host, ...openView(host) };
}

beforeEach(() => {
  jest.useFakeTimers();
  // A display of 100 Hz.
  globalThis.requestAnimationFrame = (callback) =>
    setTimeout(() => callback(performance.now()), 10);
  globalThis.cancelAnimationFrame = clearTimeout;
});
afterEach(() => jest.useRealTimers());

test.each([5, 24, 60])('ticks %i times a second, keeps real time and sends nothing', (fps) => {
  const { host, clock, tick } = start({ shader: ANIMATED, fps });
  jest.advanceTimersByTime(10_000);
  expect(Math.abs(tick.mock.calls.length - 10 * fps)).toBeLessThanOrEqual(1);
  expect(Math.abs(clock.overrides().time - 10)).toBeLessThanOrEqual(1 / fps);
  expect(host.sent).toEqual([]);
});

test.each([
  ['a still shader', { shader: shaderOf('1.0') }],
  ['a paused one', { shader: ANIMATED, playing: false }],
  ['one that cannot be read', { shader: `${ANIMATED} }` }],
])('nothing runs for %s', (_, settings) => {
  start(settings);
  expect(jest.getTimerCount()).toBe(0);
});

test('time stands still while no view is in sight', () => {
  const { host, clock, close } = start({ shader: ANIMATED });
  const other = openView(host);
  other.clock.setVisible(false);
  jest.advanceTimersByTime(1000);
  expect(other.tick).not.toHaveBeenCalled();
  expect(other.clock.time).toBe(clock.time);
  close();
  expect(jest.getTimerCount()).toBe(0);
  jest.advanceTimersByTime(5000);
  other.clock.setVisible(true);
  jest.advanceTimersByTime(1000);
  expect(other.clock.time).toBeCloseTo(2, 1);
});

test("Python's pause is answered once with the time reached", () => {
  const { host, clock } = start({ shader: ANIMATED });
  openView(host);
  jest.advanceTimersByTime(3000);
  host.python({ playing: false });
  jest.advanceTimersByTime(3000);
  expect(clock.time).toBeCloseTo(3, 1);
  expect(host.sent).toEqual([{ time: clock.time }]);
});

test.each([
  [{ playing: false }, { time: 7 }],
  [{ time: 7 }, { playing: false }],
])('a time that Python sets with its pause stands: %j, then %j', (first, second) => {
  const { host, clock } = start({ shader: ANIMATED });
  jest.advanceTimersByTime(3000);
  host.python(first);
  jest.advanceTimersByTime(50);
  host.python(second);
  jest.advanceTimersByTime(3000);
  expect(clock.time).toBe(7);
  expect(host.sent).toEqual([]);
});

test('a sweep overrides progress, and sends only where it ends', () => {
  const { host, clock } = start({ shader: TRANSITION, params: { gain: 2, progress: 1 } });
  clock.timeline.startSweep();
  jest.advanceTimersByTime(1000);
  expect(clock.overrides().params).toEqual({ gain: 2, progress: expect.closeTo(0.5, 1) });
  jest.advanceTimersByTime(2000);
  expect(host.sent).toEqual([{ params: { gain: 2, progress: 1 } }]);
  expect(clock.overrides()).toEqual({ time: 0 });
  expect(jest.getTimerCount()).toBe(0);
});

test('setting progress ends a sweep, and setting another parameter does not', () => {
  const { host, clock } = start({ shader: TRANSITION });
  clock.timeline.startSweep();
  host.python({ params: { gain: 2 } });
  expect(clock.overrides().params).toEqual({ gain: 2, progress: 0 });
  host.python({ params: { progress: 0.25 } });
  expect(clock.overrides().params).toBeUndefined();
  expect(host.sent).toEqual([]);
});
