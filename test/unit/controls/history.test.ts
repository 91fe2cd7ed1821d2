import { presetNamed } from '../../../src/presets/catalogue';
import { historyOf, selectPreset } from '../../../src/widget/editor/history';
import { memoryHost } from './memory-host';

const OWN = { preset: null, shader: '// @param gain 1\n// mine', params: { gain: 3 }, scale: 4 };

test('browsing presets over an own shader can be undone, values and all', () => {
  const host = memoryHost(OWN);
  const undo = selectPreset(host, presetNamed('side-by-side'));
  expect(host.state).toMatchObject({ preset: 'side-by-side', params: {}, scale: 5 });
  expect(selectPreset(host, presetNamed('lightness'))).toBeNull();
  undo();
  expect(host.state).toMatchObject(OWN);
  expect(historyOf(host).replaced).toEqual([]);
});

test('choosing the running preset again keeps the unrun text', () => {
  const host = memoryHost();
  const history = historyOf(host);
  history.type('half a thought');
  selectPreset(host, presetNamed('rgb-diff'));
  expect(history.text).toBe(host.state.shader);
  history.restore();
  expect(history).toMatchObject({ text: 'half a thought', isUnrun: true });
  expect(host.state.preset).toBe('rgb-diff');
});

test('typed text outlasts a loop in Python, whose own texts are not kept', () => {
  const host = memoryHost();
  const history = historyOf(host);
  history.type('typed');
  for (const shader of ['one', 'two', 'three']) host.python({ preset: null, shader });
  expect(history.text).toBe('three');
  expect(history.replaced).toEqual(['typed']);
});

test('restoring keeps what was typed meanwhile', () => {
  const host = memoryHost(OWN);
  const history = historyOf(host);
  selectPreset(host, presetNamed('lightness'));
  history.type('newer');
  history.restore();
  expect(history.text).toBe(OWN.shader);
  history.restore();
  expect(history.text).toBe('newer');
  expect(history.replaced).toEqual([OWN.shader]);
});

test("running a preset's own text selects that preset", () => {
  const host = memoryHost(OWN);
  const history = historyOf(host);
  history.type(presetNamed('lightness').source);
  history.run();
  expect(host.state).toMatchObject({ preset: 'lightness', params: {} });
});
