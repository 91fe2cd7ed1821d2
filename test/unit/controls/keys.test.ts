import { isSave } from '../../../src/widget/toolbar/containment';
import { cycled } from '../../../src/widget/ui/cycled';

test.each([
  ['a', 1, 'b'],
  ['c', 1, 'a'],
  ['a', -1, 'c'],
  [null, 1, 'a'],
  [null, -1, 'c'],
])('from the choice %s, a step of %d gives %s', (current, direction, expected) => {
  expect(cycled(['a', 'b', 'c'], current, direction)).toBe(expected);
});

test('a step can reach the choice null', () => {
  expect(cycled([null, 'a'], 'a', 1)).toBeNull();
});

test('with no choices, a step changes nothing', () => {
  expect(cycled([], null, -1)).toBeNull();
});

test.each([
  [{ key: 's', ctrlKey: true }, true],
  [{ key: 'S', ctrlKey: true }, true],
  [{ key: 'S', ctrlKey: true, shiftKey: true }, false],
  [{ key: 's' }, false],
])('whether %j saves the notebook is %s', (event, expected) => {
  expect(Boolean(isSave(event as KeyboardEvent))).toBe(expected);
});
