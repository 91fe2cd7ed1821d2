// Merged into JupyterLab's own webpack configuration. Types are checked by `npm run check`.
const { EsbuildPlugin } = require('esbuild-loader');
const { sharing } = require('webpack');

// We use the host's copy of these packages, or our own in Voilà, which shares none. We never offer
// our copy to the host, because the host's editors would use it whenever it is newer.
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
