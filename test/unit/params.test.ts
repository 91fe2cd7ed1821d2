import { parseHexColor, parseParams, refusalOf, valueOf } from '../../src/shader/params';

test.each([
  ['gain 1.0 0.0 8.0', { kind: 'scalar', default: 1, min: 0, max: 8, description: '' }],
  ['gain -.5 -1 1e1  how much', { default: -0.5, min: -1, max: 10, description: 'how much' }],
  ['gain 3', { default: 3, min: 0, max: 6 }],
  ['at vec2(0.5, -1) -2 2', { kind: 'vec2', default: [0.5, -1], min: -2, max: 2 }],
  ['at float2(0, 1)', { kind: 'vec2', default: [0, 1], min: 0, max: 1 }],
  ['tint #f00 the ink', { kind: 'color', default: [1, 0, 0, 1], description: 'the ink' }],
  ['tint vec3(0, 0.5, 1)', { kind: 'color', default: [0, 0.5, 1, 1] }],
])('@param %s', (fields, expected) => {
  expect(parseParams(`\r\n  // @param ${fields}\r\n`)).toMatchObject([
    { ...expected, position: { line: 2, column: 6 } },
  ]);
});

test.each([
  ['gain', 'cannot be read'],
  ['gain 1 0', 'cannot be read'],
  ['gain 1e99', 'cannot be read'],
  ['at vec2(1, )', 'cannot be read'],
  ['tint #ff', 'cannot be read'],
  ['gain 1 2 0', 'above its max'],
  ['gain 1\n// @param gain 2', 'declared twice'],
])('@param %s is refused', (fields, words) => {
  expect(() => parseParams(`// @param ${fields}`)).toThrow(words);
});

test('a value of the wrong kind is refused, and never reaches the shader', () => {
  const params = parseParams('// @param constructor vec2(1, 2)');
  expect(refusalOf(params, 'constructor', 1)).toBe('"constructor" takes two finite numbers');
  expect(valueOf(params[0], {})).toEqual([1, 2]);
});

test('hex colours may be short and have alpha', () => {
  expect(parseHexColor('#0F03')).toEqual([0, 1, 0, 0.2]);
  expect(parseHexColor('#ff000033')).toEqual([1, 0, 0, 0.2]);
  expect(parseHexColor('ff0000')).toBeNull();
});
