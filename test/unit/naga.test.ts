import { readNagaReport } from '../../src/shader/naga';

// The reports are Firefox's, which places a validation error at the start of its function.
test('a validation error is placed at the faulty expression, in the terms of WGSL', () => {
  const vector = (size) => `Vector { size: ${size}, scalar: Scalar { kind: Float, width: 4 } }`;
  const message = `
Shader validation error: Function [0] 'f' is invalid
  ┌─ MantisDiff:1:1
  │
1 │ ╭ fn f() -> f32 {
2 │ │  let v = vec2f(1.0);
3 │ │   return (v + vec3f(1.0)).x;
  │ │           ^^^^^^^^^^^^^^ naga::ir::Expression [4]
4 │ │ }
  │ ╰─^ naga::ir::Function [0]
  │
  = Expression [4] is invalid
  = Operation Add can't work with [1] (of type ${vector('Bi')}) and [3] (of type ${vector('Tri')})
`;
  expect(readNagaReport({ line: 1, column: 1, message })).toEqual({
    line: 3,
    column: 11,
    message: "Operation Add can't work with vec2<f32> and vec3<f32>",
  });
});

test('a parsing error loses its drawing', () => {
  const message = `
Shader 'MantisDiff' parsing error: expected \`;\`, found "let"
  ┌─ wgsl:3:2
  │
3 │  let b=2;}
  │  ^^^ expected \`;\`
`;
  expect(readNagaReport({ line: 0, column: 0, message })).toEqual({
    line: 3,
    column: 2,
    message: 'expected `;`, found "let"',
  });
});

test("another compiler's message is left alone", () => {
  const found = { line: 4, column: 7, message: "no matching overload\n\n2 candidates: 'a + b'" };
  expect(readNagaReport(found)).toEqual(found);
});
