// Merged into JupyterLab's own webpack configuration. Types are checked by `npm run check`.
const { EsbuildPlugin } = require('esbuild-loader');
const { sharing } = require('webpack');

// We take the host's copy of these, and fall back on our own in Voilà, which shares none. Ours is
// never offered to the host, whose editors would otherwise run on it whenever it is the newer.
const CODEMIRROR = [
  '@codemirror/language',
  '@codemirror/state',
  '@codemirror/view',
  '@lezer/common',
  '@lezer/highlight',
];
const consumes = Object.fromEntries(
  CODEMIRROR.map((name) => [name, { singleton: true, requiredVersion: false }]),
);

module.exports = {
  plugins: [new sharing.ConsumeSharedPlugin({ consumes })],
  resolve: { extensions: ['.ts', '.js', '.mjs'] },
  module: {
    rules: [
      { test: /\.ts$/, loader: 'esbuild-loader', options: { target: 'es2022' } },
      { test: /\.wgsl$/, type: 'asset/source' },
    ],
  },
  // With its default format, esbuild would hide the global through which JupyterLab finds us.
  optimization: { minimizer: [new EsbuildPlugin({ target: 'es2022', format: undefined })] },
  performance: { hints: false },
};
