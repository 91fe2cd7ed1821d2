module.exports = {
  roots: ['<rootDir>/test/unit'],
  transform: {
    '\\.ts$': ['@swc/jest', { jsc: { target: 'es2022' } }],
    '\\.wgsl$': '<rootDir>/test/unit/text-transform.cjs',
  },
};
