import { translateMetal } from '../../../src/shader/metal';
import { positionAt, ShaderProblem } from '../../../src/shader/problem';

const MAIN = 'fragment half4 main() { return 0; }';
const inMain = (body) => `fragment half4 main() {\n  ${body}\n  return 0;\n}`;

function diagnose(source) {
  try {
    translateMetal(source, [{ name: 'gain', kind: 'scalar' }]);
  } catch (error) {
    if (error instanceof ShaderProblem) return error.diagnostic;
    throw error;
  }
  throw new Error('The shader was accepted.');
}

/** `§` marks where the error must be placed. */
function expectError(marked, message) {
  expect(diagnose(marked.replace('§', ''))).toEqual({
    ...positionAt(marked, marked.indexOf('§')),
    message: expect.stringContaining(message),
  });
}

test.each([
  ['float x = 1§\n  x++;', "expected ';' after '1'"],
  ['float x = §y;', "unknown name 'y'"],
  ['§vec3 p;', "unknown type 'vec3': use float3"],
  ['§mod(1., 2.);', "unknown function 'mod': use fmod"],
  ['float2 p = §float3(1);', 'cannot convert float3 to float2'],
  ['float2 p; p.§z;', "float2 has no member 'z'"],
  ['§float3(1, 2);', 'float3 takes 3 component(s), not 2'],
  ['1.5 §% 2;', "'%' cannot take float and int: use fmod"],
  ['float2(1) §+ float3(1);', "'+' cannot take float2 and float3"],
  ['const int n = 1; n§++;', "'n' is constant"],
  ['uni.time §= 0;', "'uni' is constant"],
  ['float2 p; p.xx §= 1;', 'repeats a component'],
  ['if (frag.uv §> 0) {}', 'use any() or all()'],
  ['int a[2] = {1, 2, §3};', 'too many initial values for int[2]'],
  ['int n = 2; int a[§n];', 'must be an integer constant'],
  ['int a[2]; a[§0.5];', 'an index must be an integer'],
  ['int n; int §n;', "'n' is already declared"],
  ['§break;', "'break' outside a loop"],
  ['switch (1) { case 1: §case 1:; }', 'already handled'],
  ['§cross(1, 2);', 'cannot call cross(int, int)'],
  ['texA.§sample(frag.uv);', "'sample' takes (sampler, float2)"],
  ['params.§loss;', "no parameter 'loss'"],
  ['§as_type<float2>(1);', 'two number types of one size'],
  ['§long(frag.uv, 1);', 'long takes one value, not 2'],
  ['int n = §09;', "'09' is not a number"],
  ['int n = §@;', "stray '@'"],
  ['§/* ', 'never closed'],
])('%s', (body, message) => expectError(inMain(body), message));

test.each([
  ['§template <typename T> T f(T x) { return x; }', 'templates are not supported'],
  ['float f(constant float* p) { return *(p §+ 1); }', 'pointer arithmetic is not supported'],
  ['void f(thread int* p) { p§++; }', 'pointer arithmetic is not supported'],
  ['int f(int n) { return n ? §f(n - 1) : 0; }', 'recursion is not supported'],
  ['int g(); int f() { return §g(); } int g() { return f(); }', 'recursion is not supported'],
  ['void f() { threadgroup §atomic_uint n; }', 'atomics are not supported'],
  ['void f() { §atomic<int> n; }', 'atomics are not supported'],
  ['void f(device §atomic_int* n) {}', 'atomics are not supported'],
  ['void f() { §[](int) {}(1); }', 'lambdas without a name are not supported'],
  ['void f() { auto g = [] {}; auto h = §g; }', 'passing a lambda as an argument is not supported'],
  ['void f() { auto §[a, b] = float3(); }', 'float3 does not have 2 parts'],
  ['void f(int a) { thread int* §p[] = {&a}; }', 'arrays of pointers are not supported'],
  ['struct S { §S(const thread S& other) {} };', 'copy constructors are not supported'],
  ['int f() { return 1; } constant int a[§f()] = {};', 'only a short constexpr function'],
  ['constexpr int f() { for (;;); } constant int a[§f()] = {};', 'only a short constexpr function'],
  ['void f() { §goto end; }', "'goto' is not supported"],
  ['struct A {}; struct B §: A {};', 'inheritance is not supported'],
  ['float f(§texture3d<float> t);', 'this kind of texture is not supported'],
  [
    'thread int& f(thread int& a, thread int& b) { return a ? a : b; } void g(int n) { f(n, n) §= 1; }',
    'returned reference',
  ],
  ['#§include "noise.h"', '#include of your own files is not supported'],
  ['#§error too slow', '#error too slow'],
  ['#§if 1', 'has no #endif'],
  [
    '#define BAD(x) (x + oops)\nfloat f() {\n  return §BAD(1); }',
    "unknown name 'oops' (in macro 'BAD')",
  ],
  ['#define TWICE(x) (x + x)\nfloat f() { return TWICE(\n  §oops); }', "unknown name 'oops'"],
  ['#define TWICE(x) (x + x)\nfloat f() { return §TWICE(1, 2); }', 'takes 1 argument(s), not 2'],
  ['float f() { return §frag.uv.x; }', "'frag' is in scope only in main()"],
  ['void f(thread float& x) {} void g() { §f(1.0); }', 'there is f(float&)'],
  ['\ufeff// é\r\nfloat\u00a0f() {\r\n\treturn §y; }', "unknown name 'y'"],
])('%s', (text, message) => expectError(`${text}\n${MAIN}`, message));

test.each([
  ['float §f() { return 1; }', "needs 'fragment half4 main()'"],
  ['fragment float3 §main() { return 1; }', 'must return half4 or float4'],
  ['fragment half4 main(uint §id [[sample_id]]) { return 1; }', '[[stage_in]], [[position]]'],
  ['fragment half4 f(constant float& §k [[buffer(0)]]) { return k; }', 'declare it with // @param'],
  [
    'struct V { float3 normal; }; fragment half4 f(V §in [[stage_in]]) { return 1; }',
    "V cannot have 'normal'",
  ],
  ['float f(); fragment half4 main() { return §f(); }', 'declared but never defined'],
  [
    'int f(thread int* p) { return p§[1]; } fragment half4 main() { int a[4]; return f(&a[2]); }',
    'pointer arithmetic',
  ],
  ['fragment half4 main() §{', 'never closed'],
])('%s', expectError);

const chain = (count, link) => Array.from({ length: count }, (_, i) => link(i, i + 1)).join('\n');

test.each([
  ['a long text', ' '.repeat(1_000_001), 'too long'],
  ['many tokens', ';'.repeat(400_000), 'too long'],
  ['deep blocks', inMain('{'.repeat(5000)), 'nesting is too deep'],
  ['a long run of suffixes', inMain(`frag.uv${'.xy'.repeat(5000)};`), 'nesting is too deep'],
  [
    'a doubling macro',
    `${chain(40, (i, j) => `#define M${j} M${i} M${i}`)}\nM40`,
    'expansion is too large',
  ],
  [
    'a doubling of nothing',
    `#define M0\n${chain(40, (i, j) => `#define M${j} M${i} M${i}`)}\nM40`,
    'expansion is too large',
  ],
  [
    'a doubling name',
    `#define J(a) a##a\n#define D(a) J(a)\n${'D('.repeat(40)}x${')'.repeat(40)}`,
    'expansion is too large',
  ],
  ['many open quotes', inMain(`'${"\\'".repeat(100_000)}`), 'never closed'],
  ['many padded arrays', inMain(chain(99, (i) => `int a${i}[30000] = {1};`)), 'would be too large'],
  ['a huge array', inMain('float a[30000][30000];'), 'too large'],
  [
    'deep structs',
    `struct S0 {};${chain(40, (i, j) => `struct S${j} { S${i} a; };`)}`,
    'nest too deeply',
  ],
  [
    'doubling default arguments',
    `int f0() { return 1; }${chain(40, (i, j) => `int f${j}(int a = f${i}() + f${i}()) { return a; }`)}${inMain('return f40();')}`,
    'would be too large',
  ],
])('refuses %s', (_, source, message) => expect(diagnose(source).message).toContain(message));

test('origin leads from a line of WGSL to its statement', () => {
  const { wgsl, origin } = translateMetal(inMain('float a = uni.time;\n    float marked = a;'), []);
  expect(origin(positionAt(wgsl, wgsl.indexOf('marked')))).toEqual({ line: 3, column: 11 });
});

test('the mesh stage reads the payload itself for a copy that it never changes', () => {
  const source = `void objectStage() { payload.vertexCount = 1; }
    void meshStage() { auto p = payload; output.set_index(0, p.vertices[lid].uv.x); }
    fragment float4 fragmentMesh() { return 1; }`;
  expect(translateMetal(source, []).wgsl).toContain('payload.vertices[lid]');
});

test("only the user's own uni.time animates a shader", () => {
  const source = `struct S { float time; };${inMain('S s = {uni.scale}; return s.time;')}`;
  expect(translateMetal(source, []).wgsl).not.toMatch(/\.time\b/);
});
