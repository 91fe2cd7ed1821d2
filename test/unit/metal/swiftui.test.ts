import { sizedParam } from '../../../src/shader/params';
import { paramsOf } from '../../../src/shader/program';

const effect = (args, body, above = '') => `${above}
[[stitchable]]
half4 f(float2 p, SwiftUI::Layer layer, float2 size, ${args}) { ${body} }`;

const defaults = (source) =>
  Object.fromEntries(
    paramsOf(source).map((param) => [
      param.name,
      sizedParam(param, { width: 1000, height: 600 }).default,
    ]),
  );

test("a comment gives an argument's description, and the value to start with", () => {
  const above = `/// Does a thing.
/// - Parameter levels: How many there are. Try
///   starting with 3.
/// - Returns: The colour.`;
  expect(paramsOf(effect('float levels', 'return 1;', above))).toMatchObject([
    { name: 'levels', default: 3, description: 'How many there are. Try starting with 3.' },
  ]);
});

test.each([
  ['float amount', { progress: 0.5 }],
  ['float amount = 0.25', { progress: 0.25 }],
  ['float amount = 12', { amount: 12 }],
  ['float amount, float progress', { amount: 0.5, progress: 0.5 }],
])('%s gives the parameters %j', (args, expected) => {
  expect(defaults(effect(args, 'return 1;'))).toEqual(expected);
});

test.each([
  ['return distance(p, center) < radius;', { center: [500, 300], radius: 180 }],
  ['return distance(p / size, center) < radius;', { center: [0.5, 0.5], radius: 0.3 }],
  ['return layer.sample(p + radius * cos(center));', { radius: 8 }],
  ['return layer.sample((p / size + radius / 100 * cos(center)) * size);', { radius: 2 }],
])('a guess is in the units of %s', (body, expected) => {
  expect(defaults(effect('float2 center, float radius', body))).toMatchObject(expected);
});

test('a line that only describes an argument is no declaration', () => {
  const above = '// @param p The pixel.\n// @param tint - A colour.\n// @param at vec2(1, 2)';
  expect(paramsOf(effect('half4 tint, float2 at', 'return tint;', above))).toMatchObject([
    { name: 'at', default: [1, 2] },
    { name: 'tint', kind: 'color', description: expect.stringContaining('A colour.') },
  ]);
});
